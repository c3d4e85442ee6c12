//! Constructors, ranges, substitution and copies of an arena.

use mutact_ir::{Interval, Substitution, Term, Terms};

use crate::sample::{ASSIGNMENTS, Sample, member};

fn samples() -> impl Iterator<Item = (u64, Sample)> {
    let widths = [2, 3, 5, 31, 63, 126].into_iter().cycle();
    (0..1200)
        .zip(widths)
        .map(|(seed, bits)| (seed, Sample::new(seed, bits).grown(50)))
}

fn roots(sample: &Sample) -> Vec<Term> {
    sample.all().iter().map(|known| known.term).collect()
}

/// Evaluates `roots`, and checks that every term under them stays in its range.
fn evaluate(terms: &Terms, roots: &[Term], variable: impl Fn(Term) -> i128) -> Vec<i128> {
    let cone = terms.bottom_up(roots, |_| false);
    let values = terms.evaluate(&cone, variable);
    for (&term, &value) in cone.iter().zip(&values) {
        let (node, range) = (terms.node(term), terms.range(term));
        assert!(range.contains(value), "{node:?} is {value}, not in {range}");
        assert!(range.magnitude() <= Interval::LIMIT);
    }
    roots
        .iter()
        .map(|root| values[cone.binary_search(root).unwrap()])
        .collect()
}

#[test]
fn simplified_terms_have_the_values_of_plain_arithmetic() {
    for (seed, sample) in samples() {
        for i in 0..ASSIGNMENTS {
            let values = evaluate(&sample.terms, &roots(&sample), |x| sample.value(x, i));
            let expected: Vec<_> = sample.all().iter().map(|known| known.values[i]).collect();
            assert_eq!(values, expected, "seed {seed}");
        }
    }
}

#[test]
fn substituting_and_then_evaluating_is_evaluating_twice() {
    for (seed, mut sample) in samples() {
        let (roots, mut pairs) = (roots(&sample), Vec::new());
        for variable in sample.variables.clone() {
            let (terms, rng) = (&mut sample.terms, &mut sample.rng);
            let range = terms.range(variable.term);
            let image = match rng.u8(..3) {
                0 => variable.term,
                _ if terms.is_bool(variable.term) => rng.choice(&sample.truths).unwrap().term,
                1 => terms.int(member(rng, range)),
                _ => terms.confine(rng.choice(&sample.integers).unwrap().term, range),
            };
            pairs.push((variable.term, image));
        }
        let mut substitution = Substitution::new(&sample.terms, pairs.iter().copied());
        let rewritten = substitution.apply_all(&mut sample.terms, &roots);
        let (terms, (from, to)): (_, (Vec<_>, Vec<_>)) = (&sample.terms, pairs.into_iter().unzip());
        for i in 0..ASSIGNMENTS / 4 {
            let images = evaluate(terms, &to, |x| sample.value(x, i));
            let expected = evaluate(terms, &roots, |x| images[from.binary_search(&x).unwrap()]);
            assert_eq!(
                evaluate(terms, &rewritten, |x| sample.value(x, i)),
                expected,
                "seed {seed}"
            );
        }
        for (&old, &new) in roots.iter().zip(&rewritten) {
            assert!(terms.range(old).covers(terms.range(new)), "seed {seed}");
        }
    }
}

#[test]
fn a_copy_that_has_caught_up_grows_as_the_original_does() {
    for seed in 0..200 {
        let mut sample = Sample::new(seed, 4).grown(20);
        let mut copy = sample.terms.clone();
        sample = sample.grown(20);
        copy.catch_up(&sample.terms);
        sample.terms = copy;
        let (copy, original) = (sample.grown(40), Sample::new(seed, 4).grown(80));
        assert_eq!(copy.terms.count(), original.terms.count(), "seed {seed}");
        assert_eq!(roots(&copy), roots(&original));
        for term in original.terms.bottom_up(&roots(&original), |_| false) {
            assert_eq!(copy.terms.node(term), original.terms.node(term));
            assert_eq!(copy.terms.range(term), original.terms.range(term));
        }
    }
}

#[test]
fn bounds_on_one_term_fold_to_false_exactly_where_they_leave_no_value() {
    let mut terms = Terms::new();
    let x = terms.int_var(Interval::new(-3, 3));
    let bounds: Vec<_> = (-3..=3)
        .flat_map(|c| {
            [
                terms.at_most(x, c),
                terms.at_least(x, c),
                terms.eq_value(x, c),
            ]
        })
        .collect();
    for &a in &bounds {
        for &b in &bounds {
            let can_hold = (-3..=3).any(|value| terms.evaluate(&[a, b], |_| value) == [1, 1]);
            assert_eq!(terms.and(a, b) != Term::FALSE, can_hold);
        }
    }
}
