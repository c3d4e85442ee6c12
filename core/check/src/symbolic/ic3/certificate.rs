//! Checks a proof again, in a solver that has had no part in finding it.

use mutact_ir::{Deadline, Term};

use super::frames::Frames;
use crate::solver::{Solver, Solvers};
use crate::symbolic::Valuation;
use crate::verdict::Attempt;
use crate::{Cause, Undecided};

/// A solver that holds the first lemmas of the invariant, and has shown them inductive.
#[derive(Default)]
pub(super) struct Certificate(Option<(Solver, usize)>);

impl Certificate {
    /// Confirms that the invariant holds initially, is kept by every step, and excludes `condition`.
    pub fn confirm(
        &mut self,
        frames: &mut Frames,
        condition: Term,
        solvers: &Solvers,
        deadline: &Deadline,
    ) -> Attempt<()> {
        let (mut solver, checked) = self
            .0
            .take()
            .map_or_else(|| solvers.create().map(|solver| (solver, 0)), Ok)?;
        let (system, terms) = (frames.system, &mut frames.terms);
        let new = terms.all(frames.invariant[checked..].iter().copied());
        if new != Term::TRUE {
            let stays = system.priming(terms).apply(terms, new);
            let breaks = terms.and_not(system.enabled, stays);
            solver.assert(terms, new)?;
            let initial = Valuation::default().with(&system.state, &system.initial);
            if !initial.satisfies(terms, new) || solver.is_sat(terms, &[breaks], deadline)? {
                return Err(inconsistent());
            }
        }
        if solver.is_sat(terms, &[condition], deadline)? {
            return Err(inconsistent());
        }
        self.0 = Some((solver, frames.invariant.len()));
        Ok(())
    }
}

pub(super) fn inconsistent() -> Undecided {
    Undecided::new(
        Cause::Internal,
        "the solver's answers contradict each other, so the proof was dropped",
    )
}
