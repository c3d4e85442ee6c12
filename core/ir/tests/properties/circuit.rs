//! Circuits compute what their terms do, in few gates.

use mutact_ir::circuit::{Circuit, Gate, Lit, decode, width};
use mutact_ir::{Interval, Terms};

use crate::sample::{ASSIGNMENTS, Sample};

/// The outputs of all gates, for up to 64 assignments at once.
struct Simulation(Vec<u64>);

impl Simulation {
    fn new(circuit: &Circuit, inputs: &[(Vec<Lit>, &[i128])]) -> Self {
        let mut outputs = Self(vec![0; circuit.gates().len()]);
        for (bits, values) in inputs {
            for (place, bit) in bits.iter().enumerate() {
                assert!(circuit.gates()[bit.gate()] == Gate::Input && !bit.is_negated());
                let set = values
                    .iter()
                    .enumerate()
                    .filter(|&(_, value)| value >> place & 1 == 1);
                outputs.0[bit.gate()] = set.map(|(assignment, _)| 1 << assignment).sum();
            }
        }
        for (index, &gate) in circuit.gates().iter().enumerate() {
            assert!(gate.operands().all(|lit| (1..index).contains(&lit.gate())));
            let of = |lit| outputs.of(lit);
            outputs.0[index] = match gate {
                Gate::False | Gate::Input => continue,
                Gate::And(a, b) => of(a) & of(b),
                Gate::Xor(a, b) => of(a) ^ of(b),
                Gate::Ite(condition, a, b) => of(condition) & of(a) | of(!condition) & of(b),
            };
        }
        outputs
    }

    fn of(&self, lit: Lit) -> u64 {
        self.0[lit.gate()] ^ if lit.is_negated() { u64::MAX } else { 0 }
    }

    fn holds(&self, lit: Lit, assignment: usize) -> bool {
        self.of(lit) >> assignment & 1 == 1
    }
}

#[test]
fn words_have_the_values_of_plain_arithmetic() {
    for (bits, seeds) in [(1, 200), (3, 600), (8, 300), (63, 40), (126, 40)] {
        for seed in 0..seeds {
            let sample = Sample::new(seed, bits).grown(40);
            let (terms, mut circuit) = (&sample.terms, Circuit::new());
            let inputs: Vec<_> = (sample.variables.iter())
                .map(|x| {
                    (
                        circuit.bits(terms, x.term, terms.range(x.term)),
                        &x.values[..],
                    )
                })
                .collect();
            let mut words = Vec::new();
            for known in sample.all() {
                let own = terms.range(known.term);
                for range in [own, own.hull(Interval::new(-300, 0))] {
                    words.push((circuit.bits(terms, known.term, range), range, known.values));
                }
            }
            let outputs = Simulation::new(&circuit, &inputs);
            for (word, range, expected) in words {
                let value = |i| decode(word.iter().map(|&bit| outputs.holds(bit, i)), range);
                let values: [_; ASSIGNMENTS] = std::array::from_fn(value);
                assert_eq!(values, expected, "seed {seed} with {bits} bits");
            }
        }
    }
}

#[test]
fn a_domain_holds_for_exactly_the_bits_in_range() {
    let patterns: Vec<i128> = (0..32).collect();
    for (lo, hi) in (-9..9).flat_map(|lo| (lo + 1..10).map(move |hi| (lo, hi))) {
        let (mut terms, mut circuit, range) = (Terms::new(), Circuit::new(), Interval::new(lo, hi));
        let x = terms.int_var(range);
        let (domain, bits) = (circuit.domain(&terms, x), circuit.bits(&terms, x, range));
        assert_eq!(domain == Lit::TRUE, range.size() == 1 << bits.len());
        let outputs = Simulation::new(&circuit, &[(bits.clone(), &patterns)]);
        for i in 0..patterns.len() {
            let value = decode(bits.iter().map(|&bit| outputs.holds(bit, i)), range);
            assert_eq!(
                outputs.holds(domain, i),
                range.contains(value),
                "{value} in {range}"
            );
        }
    }
}

#[test]
fn folded_gates_keep_their_truth_tables() {
    let (mut terms, mut circuit, range) = (Terms::new(), Circuit::new(), Interval::new(0, 7));
    let x = terms.int_var(range);
    let bits = circuit.bits(&terms, x, range);
    let lits: Vec<_> = bits
        .iter()
        .chain([&Lit::TRUE])
        .flat_map(|&lit| [lit, !lit])
        .collect();
    for index in 0..8 * 8 * 8 {
        let [a, b, c] = [index / 64, index / 8 % 8, index % 8].map(|digit| lits[digit]);
        let built = [
            circuit.and(a, b),
            circuit.or(a, b),
            circuit.xor(a, b),
            circuit.ite(a, b, c),
        ];
        let outputs = Simulation::new(&circuit, &[(bits.clone(), &[0, 1, 2, 3, 4, 5, 6, 7])]);
        let [a, b, c] = [a, b, c].map(|lit| outputs.of(lit));
        assert_eq!(
            built.map(|lit| outputs.of(lit)),
            [a & b, a | b, a ^ b, a & b | !a & c]
        );
    }
}

#[test]
fn widths_are_the_least_that_fit() {
    let limit = Interval::LIMIT;
    for (lo, hi, bits) in [
        (0, 0, 1),
        (0, 1, 1),
        (3, 8, 4),
        (-1, 0, 1),
        (-8, 7, 4),
        (-8, 8, 5),
        (-limit, limit, 128),
    ] {
        assert_eq!(width(Interval::new(lo, hi)), bits, "{lo}..{hi}");
    }
}

#[test]
fn powers_of_two_cost_no_gates() {
    let (mut terms, mut circuit) = (Terms::new(), Circuit::new());
    let (x, eight) = (terms.int_var(Interval::new(0, 255)), terms.int(8));
    for term in [
        terms.mul(x, eight),
        terms.quot(x, eight),
        terms.rem(x, eight),
        terms.at_most(x, 127),
    ] {
        circuit.bits(&terms, term, terms.range(term));
    }
    assert_eq!(circuit.gates().len(), 1 + 8);
}

#[test]
fn depth_needs_no_stack() {
    let (mut terms, mut circuit) = (Terms::new(), Circuit::new());
    let mut chain = terms.bool_var();
    for _ in 0..100_000 {
        let link = terms.bool_var();
        chain = terms.and_not(link, chain);
    }
    assert_eq!(circuit.lower(&terms, chain).gate(), 200_001);
}
