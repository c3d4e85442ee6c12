//! Variables for parameters and choices, shared so that common arithmetic is built once.

use mutact_ir::{Interval, Substitution, Term, Terms};
use rustc_hash::FxHashMap;

use super::Transition;

/// For each range, as many variables as one transition has needed.
#[derive(Default)]
pub struct Choices {
    variables: FxHashMap<(Interval, usize), Term>,
    taken: FxHashMap<Interval, usize>,
}

impl Choices {
    /// Distinct variables with these ranges.
    pub fn variables(&mut self, terms: &mut Terms, ranges: Vec<Interval>) -> Vec<Term> {
        self.release();
        let take = |range| self.take(terms, range);
        ranges.into_iter().map(take).collect()
    }

    /// `transition` on the shared variables.
    pub fn share(&mut self, terms: &mut Terms, transition: Transition) -> Transition {
        let ranges = transition.choices.iter().map(|&old| terms.range(old));
        let choices = self.variables(terms, ranges.collect());
        if choices == transition.choices {
            return transition;
        }
        let pairs = std::iter::zip(&transition.choices, &choices).map(|(&old, &new)| (old, new));
        let mut renaming = Substitution::new(terms, pairs);
        Transition {
            choices,
            ..transition.substituted(terms, &mut renaming)
        }
    }

    pub(super) fn release(&mut self) {
        self.taken.clear();
    }

    /// A variable that has not been given out since the last release.
    pub(super) fn take(&mut self, terms: &mut Terms, range: Interval) -> Term {
        let count = self.taken.entry(range).or_default();
        *count += 1;
        let variable = self.variables.entry((range, *count));
        *variable.or_insert_with(|| terms.int_var(range))
    }
}
