//! Random terms, each with the values that plain arithmetic gives it under some assignments.

use fastrand::Rng;
use mutact_ir::{Interval, Term, Terms};

pub const ASSIGNMENTS: usize = 16;

#[derive(Clone, Copy)]
pub struct Known {
    pub term: Term,
    pub values: [i128; ASSIGNMENTS],
}

pub struct Sample {
    pub terms: Terms,
    pub variables: Vec<Known>,
    pub integers: Vec<Known>,
    pub truths: Vec<Known>,
    pub rng: Rng,
    /// The greatest width of a variable or a constant.
    bits: u32,
}

type Build = fn(&mut Terms, Term, Term) -> Term;
type Compute = fn(i128, i128) -> i128;
type Fits = fn(Interval, Interval) -> bool;

const ALWAYS: Fits = |_, _| true;
const WITH_ROOM: Fits = |a, b| a.hull(b).magnitude() <= Interval::LIMIT / 2;

const ON_INTEGERS: [(Build, Compute, Fits); 14] = [
    (Terms::add, |a, b| a + b, |a, b| a.checked_add(b).is_some()),
    (Terms::sub, |a, b| a - b, |a, b| a.checked_sub(b).is_some()),
    (Terms::mul, |a, b| a * b, |a, b| a.checked_mul(b).is_some()),
    (Terms::quot, |a, b| a.checked_div(b).unwrap_or(0), ALWAYS),
    (Terms::rem, |a, b| a.checked_rem(b).unwrap_or(0), ALWAYS),
    (Terms::div, floor, WITH_ROOM),
    (
        Terms::modulo,
        |a, b| if b == 0 { 0 } else { a - b * floor(a, b) },
        WITH_ROOM,
    ),
    (Terms::min, i128::min, ALWAYS),
    (Terms::max, i128::max, ALWAYS),
    (|terms, a, _| terms.neg(a), |a, _| -a, ALWAYS),
    (|terms, a, _| terms.abs(a), |a, _| a.abs(), ALWAYS),
    (Terms::eq, |a, b| (a == b).into(), ALWAYS),
    (Terms::le, |a, b| (a <= b).into(), ALWAYS),
    (Terms::lt, |a, b| (a < b).into(), ALWAYS),
];

const ON_TRUTHS: [(Build, Compute); 6] = [
    (Terms::and, |a, b| a & b),
    (Terms::or, |a, b| a | b),
    (Terms::and_not, |a, b| a & (1 - b)),
    (Terms::implies, |a, b| (1 - a) | b),
    (Terms::eq, |a, b| (a == b).into()),
    (|terms, a, _| terms.not(a), |a, _| 1 - a),
];

fn floor(a: i128, b: i128) -> i128 {
    (a * b.signum()).checked_div_euclid(b.abs()).unwrap_or(0)
}

/// A value of up to `bits` bits, often at or next to a power of two.
pub fn number(rng: &mut Rng, bits: u32) -> i128 {
    let most = 1 << bits;
    let power: i128 = 1 << if rng.bool() { bits } else { rng.u32(..=bits) };
    let magnitude = match rng.u8(..3) {
        0 => rng.i128(0..=3),
        1 => power + rng.i128(-1..=1),
        _ => rng.i128(0..=power),
    };
    magnitude.min(most) * if rng.bool() { 1 } else { -1 }
}

pub fn range(rng: &mut Rng, bits: u32) -> Interval {
    Interval::point(number(rng, bits)).hull(Interval::point(number(rng, bits)))
}

/// A value of `range`, often at an end or next to zero.
pub fn member(rng: &mut Rng, range: Interval) -> i128 {
    match rng.u8(..5) {
        0 => range.lo,
        1 => range.hi,
        2 => rng.i128(-1..=1).clamp(range.lo, range.hi),
        _ => rng.i128(range.lo..=range.hi),
    }
}

impl Sample {
    pub fn new(seed: u64, bits: u32) -> Self {
        let mut sample = Self {
            terms: Terms::new(),
            variables: Vec::new(),
            integers: Vec::new(),
            truths: Vec::new(),
            rng: Rng::with_seed(seed),
            bits,
        };
        for index in 0..5 {
            let term = match index {
                0 | 1 => sample.terms.bool_var(),
                _ => sample.terms.int_var(range(&mut sample.rng, bits)),
            };
            let range = sample.terms.range(term);
            let values = std::array::from_fn(|_| member(&mut sample.rng, range));
            sample.record(term, |i| values[i]);
            if sample.terms.is_variable(term) {
                sample.variables.push(Known { term, values });
            }
        }
        sample
    }

    pub fn grown(mut self, steps: usize) -> Self {
        for _ in 0..steps {
            self.grow();
        }
        self
    }

    pub fn all(&self) -> Vec<Known> {
        [&self.integers[..], &self.truths].concat()
    }

    pub fn value(&self, variable: Term, assignment: usize) -> i128 {
        let known = self.variables.iter().find(|known| known.term == variable);
        known.unwrap().values[assignment]
    }

    fn grow(&mut self) {
        let [a, b] = [(); 2].map(|()| self.integer());
        let [p, q, third] = [(); 3].map(|()| self.truths[self.rng.usize(..self.truths.len())]);
        let bounds = range(&mut self.rng, self.bits);
        let choose =
            |a: Known, b: Known| move |i: usize| if p.values[i] == 1 { a } else { b }.values[i];
        match self.rng.u8(..16) {
            0 => self.build(|terms| terms.ite(p.term, a.term, b.term), choose(a, b)),
            1 => self.build(
                |terms| terms.ite(p.term, q.term, third.term),
                choose(q, third),
            ),
            2 => self.build(
                |terms| terms.any([p.term, q.term, third.term]),
                |i| p.values[i] | q.values[i] | third.values[i],
            ),
            3 => self.build(
                |terms| terms.within(a.term, bounds),
                |i| bounds.contains(a.values[i]).into(),
            ),
            4 => self.build(
                |terms| terms.eq_value(a.term, a.values[0]),
                |i| (a.values[i] == a.values[0]).into(),
            ),
            5 => {
                let common = self.terms.range(a.term).intersect(bounds).unwrap_or(bounds);
                let confined = |i: usize| Some(a.values[i]).filter(|&value| bounds.contains(value));
                self.build(
                    |terms| terms.confine(a.term, bounds),
                    |i| confined(i).unwrap_or(common.lo),
                );
            }
            6 | 7 => {
                let (build, compute) = ON_TRUTHS[self.rng.usize(..ON_TRUTHS.len())];
                self.build(
                    |terms| build(terms, p.term, q.term),
                    |i| compute(p.values[i], q.values[i]),
                );
            }
            _ => {
                let (build, compute, fits) = ON_INTEGERS[self.rng.usize(..ON_INTEGERS.len())];
                if fits(self.terms.range(a.term), self.terms.range(b.term)) {
                    self.build(
                        |terms| build(terms, a.term, b.term),
                        |i| compute(a.values[i], b.values[i]),
                    );
                }
            }
        }
    }

    fn integer(&mut self) -> Known {
        if self.rng.u8(..4) > 0 {
            return self.integers[self.rng.usize(..self.integers.len())];
        }
        let value = number(&mut self.rng, self.bits);
        Known {
            term: self.terms.int(value),
            values: [value; ASSIGNMENTS],
        }
    }

    fn build(&mut self, build: impl FnOnce(&mut Terms) -> Term, value: impl Fn(usize) -> i128) {
        let term = build(&mut self.terms);
        self.record(term, value);
    }

    fn record(&mut self, term: Term, value: impl Fn(usize) -> i128) {
        let values = std::array::from_fn(value);
        if self.terms.is_bool(term) {
            self.truths.push(Known { term, values });
        } else {
            self.integers.push(Known { term, values });
        }
    }
}
