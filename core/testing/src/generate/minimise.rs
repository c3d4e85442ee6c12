//! Picks few tests that kill all the mutants which any test kills.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first `kept` tests, then others of which none is redundant. `kills` has each test's mutants.
pub(super) fn cover(kills: &[Vec<usize>], mutants: usize, kept: usize) -> Vec<usize> {
    let mut killers = vec![0_usize; mutants];
    let mut chosen: Vec<_> = (0..kept).collect();
    kills[..kept]
        .iter()
        .flatten()
        .for_each(|&mutant| killers[mutant] += 1);

    // A test's gain only ever falls, so a stale one is an upper bound.
    let mut gains: BinaryHeap<_> = (kept..kills.len())
        .map(|test| (kills[test].len(), Reverse(test)))
        .collect();
    while let Some((stale, Reverse(test))) = gains.pop() {
        match kills[test]
            .iter()
            .filter(|&&mutant| killers[mutant] == 0)
            .count()
        {
            0 => {}
            gain if gain < stale => gains.push((gain, Reverse(test))),
            _ => {
                kills[test].iter().for_each(|&mutant| killers[mutant] += 1);
                chosen.push(test);
            }
        }
    }
    chosen.retain(|&test| {
        let is_needed = test < kept || kills[test].iter().any(|&mutant| killers[mutant] == 1);
        if !is_needed {
            kills[test].iter().for_each(|&mutant| killers[mutant] -= 1);
        }
        is_needed
    });
    chosen
}

#[cfg(test)]
mod tests {
    use super::cover;

    #[test]
    fn a_test_that_later_choices_make_redundant_is_dropped() {
        let kills = [vec![0, 1, 2, 3], vec![0, 1, 4], vec![2, 3, 5], vec![]];
        assert_eq!(cover(&kills, 6, 0), [1, 2]);
        assert_eq!(cover(&kills, 6, 1), [0, 1, 2], "kept tests stay");
    }
}
