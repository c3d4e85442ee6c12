//! Random series of calls, over so few variables that trying every value gives the truth.

use fastrand::Rng;
use mutact_ir::{BackendFactory, Interval, Term, Terms};

use crate::operators::OPERATORS;
use crate::subject::Subject;

/// Keeps every product within 32 bits, which any backend has to support.
const GREATEST_OPERAND: i128 = 1 << 10;

/// A seeded source of conditions over a few small variables, and their satisfiability.
pub struct Puzzle {
    /// The arena of all the conditions.
    pub terms: Terms,
    rng: Rng,
    variables: Vec<Term>,
    integers: Vec<Term>,
    truths: Vec<Term>,
}

impl Puzzle {
    /// The puzzle for `seed`.
    pub fn new(seed: u64) -> Self {
        let (mut terms, mut rng) = (Terms::new(), Rng::with_seed(seed));
        let integers = [(); 3].map(|()| {
            let lo = rng.i128(-6..=3);
            terms.int_var(Interval::new(lo, lo + rng.i128(1..=6)))
        });
        let flag = terms.bool_var();
        Self {
            terms,
            rng,
            variables: [&integers[..], &[flag]].concat(),
            integers: integers.to_vec(),
            truths: vec![flag],
        }
    }

    /// A new boolean term, which shares parts with earlier ones.
    pub fn condition(&mut self) -> Term {
        self.grow_integers();
        let (a, b) = (self.integer(), self.integer());
        let (p, q) = (self.truth(), self.truth());
        let atom = match self.rng.u8(..3) {
            0 => self.terms.eq(a, b),
            1 => self.terms.le(a, b),
            _ => self.terms.lt(a, b),
        };
        let condition = match self.rng.u8(..7) {
            0 => self.terms.and(atom, p),
            1 => self.terms.any([atom, p, q]),
            2 => self.terms.eq(atom, p),
            3 => self.terms.ite(p, atom, q),
            4 => self.terms.not(atom),
            _ => atom,
        };
        if self.terms.constant(condition).is_none() {
            self.truths.push(condition);
        }
        condition
    }

    /// Whether some values of the variables make all of `conditions` true.
    pub fn satisfiable(&self, conditions: &[Term]) -> bool {
        let order = self.terms.bottom_up(conditions, |_| false);
        let mut values = vec![0; self.terms.count()];
        let ranges = self.variables.iter().map(|&x| self.terms.range(x));
        let assignments: i128 = ranges.map(|range| range.hi - range.lo + 1).product();
        (0..assignments).any(|mut digits| {
            for &term in &order {
                let computed = self
                    .terms
                    .node(term)
                    .apply(|operand| values[operand.index()]);
                values[term.index()] = computed.unwrap_or_else(|| {
                    let Interval { lo, hi } = self.terms.range(term);
                    let digit = digits % (hi - lo + 1);
                    digits /= hi - lo + 1;
                    lo + digit
                });
            }
            conditions.iter().all(|term| values[term.index()] == 1)
        })
    }

    fn grow_integers(&mut self) {
        let (a, b) = (self.integer(), self.integer());
        let (_, operator) = OPERATORS[self.rng.usize(..OPERATORS.len())];
        let mut result = operator(&mut self.terms, a, b);
        if self.terms.is_bool(result) {
            let (then, otherwise) = (self.integer(), self.integer());
            result = self.terms.ite(result, then, otherwise);
        }
        if self.terms.range(result).magnitude() <= GREATEST_OPERAND {
            self.integers.push(result);
        }
    }

    fn integer(&mut self) -> Term {
        if self.rng.u8(..4) == 0 {
            return self.terms.int(self.rng.i128(-4..=4));
        }
        self.integers[self.rng.usize(..self.integers.len())]
    }

    fn truth(&mut self) -> Term {
        self.truths[self.rng.usize(..self.truths.len())]
    }
}

/// Answers, solutions and cores are right throughout random series of assertions and checks.
pub fn random_sessions(factory: &dyn BackendFactory) {
    for seed in 0..30 {
        let (mut puzzle, mut subject) = (Puzzle::new(seed), Subject::new(factory));
        let mut asserted = Vec::new();
        for round in 0..12 {
            let assumptions: Vec<_> = (0..round % 4).map(|_| puzzle.condition()).collect();
            let expected = puzzle.satisfiable(&[&asserted[..], &assumptions].concat());
            let answer = subject.solve(&puzzle.terms, &assumptions);
            assert_eq!(answer, expected, "seed {seed}, round {round}");
            if !answer {
                let core = subject.core(&puzzle.terms, &assumptions);
                assert!(
                    !puzzle.satisfiable(&[&asserted[..], &core].concat()),
                    "the core is satisfiable: seed {seed}, round {round}"
                );
            }
            // A contradiction would make the remaining rounds trivial, so it comes only at the end.
            let condition = puzzle.condition();
            if round > 9 || puzzle.satisfiable(&[&asserted[..], &[condition]].concat()) {
                subject.assert(&puzzle.terms, condition);
                asserted.push(condition);
            }
        }
    }
}
