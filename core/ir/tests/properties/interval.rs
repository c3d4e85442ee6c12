//! Interval arithmetic holds every result.

use fastrand::Rng;
use mutact_ir::Interval;

use crate::sample::{member, range};

#[test]
fn every_result_lies_in_the_range_of_results() {
    let mut rng = Rng::with_seed(0);
    for bits in [2, 4, 63, 126].into_iter().cycle().take(40_000) {
        let (a, b) = (range(&mut rng, bits), range(&mut rng, bits));
        let (x, y) = (member(&mut rng, a), member(&mut rng, b));
        for (range, value) in [
            (a.checked_add(b), x.checked_add(y)),
            (a.checked_sub(b), x.checked_sub(y)),
            (a.checked_mul(b), x.checked_mul(y)),
            (Some(a.quot(b)), x.checked_div(y).or(Some(0))),
            (Some(a.remainder(b)), x.checked_rem(y).or(Some(0))),
            (Some(a.abs()), Some(x.abs())),
            (Some(a.smaller(b)), Some(x.min(y))),
            (Some(a.larger(b)), Some(x.max(y))),
            (Some(a.hull(b)), Some(y)),
        ] {
            match range {
                Some(range) => assert!(range.contains(value.unwrap()), "{x} of {a}, {y} of {b}"),
                None => assert_eq!(bits, 126, "{a} and {b} are refused"),
            }
        }
        assert_eq!(
            a.intersect(b).is_some_and(|both| both.contains(x)),
            b.contains(x)
        );
    }
}

#[test]
fn results_beyond_the_limit_are_refused() {
    let (limit, one) = (Interval::point(Interval::LIMIT), Interval::point(1));
    assert_eq!(limit.checked_mul(one), Some(limit));
    assert_eq!(limit.checked_add(one), None);
    assert_eq!(Interval::point(-1).checked_sub(limit), None);
    assert_eq!(limit.checked_mul(limit), None);
}
