//! Sees when the guards of a choice already choose, so that it needs no variable of its own.

use std::collections::BTreeMap;

use mutact_ir::{Interval, Node, Term, Terms};
use rustc_hash::FxHashSet;

/// More branches than this are not compared pairwise.
const MAX_BRANCHES: usize = 512;

/// Whether it is plain that no two of `conditions` hold together.
pub(super) fn are_exclusive(terms: &Terms, conditions: &[Term]) -> bool {
    if conditions.len() > MAX_BRANCHES {
        return false;
    }
    let mut earlier: Vec<Bounds> = Vec::new();
    let mut possible = conditions.iter().filter(|&&term| term != Term::FALSE);
    possible.all(|&condition| {
        let bounds = Bounds::of(terms, condition);
        let is_apart = earlier.iter().all(|other| other.exclude(&bounds));
        earlier.push(bounds);
        is_apart
    })
}

/// What a condition leaves of the values of some terms, with 0 and 1 for truth values.
struct Bounds(BTreeMap<Term, Interval>);

impl Bounds {
    fn of(terms: &Terms, condition: Term) -> Self {
        let (mut bounds, mut seen) = (Self(BTreeMap::new()), FxHashSet::default());
        let mut pending = vec![(condition, true)];
        while let Some((term, truth)) = pending.pop() {
            bounds.narrow(term, Interval::point(truth.into()));
            match *terms.node(term) {
                Node::Not(denied) => pending.push((denied, !truth)),
                Node::And(ref parts) if truth && seen.insert(term) => {
                    pending.extend(parts.iter().map(|&part| (part, true)));
                }
                Node::Eq(subject, value) if truth => bounds.narrow(subject, terms.range(value)),
                Node::Le(subject, most) => {
                    let (own, most) = (terms.range(subject), terms.range(most));
                    let (lo, hi) = if truth {
                        (own.lo, most.hi)
                    } else {
                        (most.lo + 1, own.hi)
                    };
                    if lo <= hi {
                        bounds.narrow(subject, Interval::new(lo, hi));
                    }
                }
                _ => {}
            }
        }
        bounds
    }

    fn narrow(&mut self, subject: Term, range: Interval) {
        let known = self.0.entry(subject).or_insert(range);
        *known = known.intersect(range).unwrap_or(range);
    }

    fn exclude(&self, other: &Self) -> bool {
        self.0.iter().any(|(subject, mine)| {
            (other.0.get(subject)).is_some_and(|&theirs| mine.intersect(theirs).is_none())
        })
    }
}
