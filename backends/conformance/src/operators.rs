//! Every operator, at the edges of its operands' ranges, against the evaluator.

use mutact_ir::{BackendError, BackendFactory, Interval, Term, Terms};

use crate::subject::Subject;

type Operator = fn(&mut Terms, Term, Term) -> Term;

pub(crate) const OPERATORS: [(&str, Operator); 13] = [
    ("+", Terms::add),
    ("-", Terms::sub),
    ("*", Terms::mul),
    ("quot", Terms::quot),
    ("rem", Terms::rem),
    ("div", Terms::div),
    ("mod", Terms::modulo),
    ("min", Terms::min),
    ("max", Terms::max),
    ("distance", |terms, a, b| {
        let difference = terms.sub(a, b);
        terms.abs(difference)
    }),
    ("confined to", |terms, a, b| {
        terms.confine(a, terms.range(b))
    }),
    ("=", Terms::eq),
    ("<=", Terms::le),
];

/// Operators on variables of small ranges, with and without a sign, are exact.
pub fn narrow_operators(factory: &dyn BackendFactory) {
    for (left, right) in [
        ((-8, 7), (-4, 3)),
        ((0, 9), (0, 16)),
        ((-13, -2), (1, 5)),
        ((5, 300), (-3, -1)),
    ] {
        check_operators(factory, left, right);
    }
}

/// Operators with a constant on either side, which backends tend to treat specially, are exact.
pub fn constant_operands(factory: &dyn BackendFactory) {
    for constant in [-4, -3, 0, 2, 7] {
        let (variable, constant) = ((-9, 20), (constant, constant));
        check_operators(factory, variable, constant);
        check_operators(factory, constant, variable);
    }
}

/// Operators on values of up to ±2<sup>126</sup> are exact, or refused as unsupported.
pub fn wide_operators(factory: &dyn BackendFactory) {
    let signed = |bits: u32| (-(1 << bits), (1 << bits) - 1);
    // Wide dividers and multipliers take some solvers seconds each, so they get fewer turns.
    for (names, left, right) in [
        (&["*", "quot", "rem"][..], signed(14), signed(14)),
        (&["+", "-", "=", "<="], signed(31), signed(31)),
        (&["*", "quot"], signed(31), (-1, 1)),
        (&["*"], signed(63), (-3, 3)),
        (&["quot", "rem"], signed(65), (-4, -4)),
        (&["+", "-"], signed(125), (0, 1 << 124)),
        (&["=", "<=", "min"], signed(126), (0, 1 << 126)),
    ] {
        for &operator in OPERATORS.iter().filter(|(name, _)| names.contains(name)) {
            match check_operator(factory, operator, left, right) {
                Ok(()) | Err(BackendError::Unsupported(_)) => {}
                Err(error) => panic!("neither an answer nor a refusal: {error}"),
            }
        }
    }
}

fn check_operators(factory: &dyn BackendFactory, left: (i128, i128), right: (i128, i128)) {
    for operator in OPERATORS {
        check_operator(factory, operator, left, right).expect("support for small integers");
    }
}

fn check_operator(
    factory: &dyn BackendFactory,
    (name, operator): (&str, Operator),
    left: (i128, i128),
    right: (i128, i128),
) -> Result<(), BackendError> {
    let [left, right] = [left, right].map(|(lo, hi)| Interval::new(lo, hi));
    let mut terms = Terms::new();
    let (a, b) = (terms.int_var(left), terms.int_var(right));
    let result = operator(&mut terms, a, b);
    let mut subject = Subject::new(factory);
    for (x, y) in edge_pairs(left, right) {
        let expected = terms.evaluate(&[result], |variable| if variable == a { x } else { y });
        let pinned = [terms.eq_value(a, x), terms.eq_value(b, y)];
        let right_result = terms.eq_value(result, expected[0]);
        for (claim, holds) in [(right_result, true), (terms.not(right_result), false)] {
            assert_eq!(
                subject.try_solve(&terms, &[pinned[0], pinned[1], claim])?,
                holds,
                "{x} {name} {y} is {expected:?} and nothing else, in {left} and {right}"
            );
        }
    }
    Ok(())
}

fn edge_pairs(left: Interval, right: Interval) -> Vec<(i128, i128)> {
    let edges = |range: Interval| {
        let mut edges = vec![range.lo, -1, 0, range.hi];
        edges.retain(|&edge| range.contains(edge));
        edges.dedup();
        edges
    };
    let pairs_with = |x| edges(right).into_iter().map(move |y| (x, y));
    edges(left).into_iter().flat_map(pairs_with).collect()
}
