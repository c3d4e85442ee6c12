//! The meaning of a model, computed directly from its tree with no solver and no terms.
//!
//! Parameters are carried as ranges, and a range is cut only where the model tells its values apart.
//! So `T #= 20` costs the same whether `T` has a hundred values or a billion.

mod body;
mod effort;
mod liveness;
mod position;
mod process;
mod value;

use std::ops::ControlFlow;

pub use effort::{Effort, Exhausted};
pub use liveness::mentioned_variables;
pub use position::{Machine, Position, Role};

use crate::ast::Process;
use crate::{EventRange, Step};

/// Steps that differ only in their arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepRange {
    /// The events. In an exact search every combination of their arguments is a step; in any other,
    /// each event is possible, but the arguments of two may depend on each other.
    pub events: Vec<EventRange>,
    /// The post-state, in an exact search; else empty.
    pub state: Vec<i64>,
}

impl StepRange {
    /// The step with the least arguments.
    pub fn first(&self) -> Step {
        Step {
            events: self.events.iter().map(EventRange::first).collect(),
            state: self.state.clone(),
        }
    }
}

/// Which steps a search is for. The default is all of them, without their post-states.
#[derive(Clone, Copy, Default)]
pub struct Goal<'a> {
    /// The steps begin with these events.
    pub prefix: &'a [EventRange],
    /// They have no further events.
    pub whole: bool,
    /// They have a further event, whose label passes this test.
    pub next: Option<&'a dyn Fn(&str) -> bool>,
    /// They end in this state.
    pub post: Option<&'a [i64]>,
    /// Post-states are wanted, so ranges are cut until each leads to one state.
    pub exact: bool,
}

impl Goal<'_> {
    /// Every step, with its post-state.
    pub fn exact() -> Self {
        Self {
            exact: true,
            ..Self::default()
        }
    }

    /// Visits these steps of `processes` from `state`, some perhaps twice, until `visit` breaks.
    pub fn search(
        &self,
        processes: &[&Process],
        state: &[i64],
        effort: &Effort,
        mut visit: impl FnMut(StepRange) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Exhausted> {
        process::search(processes, state, self, effort, &mut visit)
    }

    /// These steps of `processes` from `state`, sorted.
    pub fn steps(
        &self,
        processes: &[&Process],
        state: &[i64],
        effort: &Effort,
    ) -> Result<Vec<StepRange>, Exhausted> {
        let mut steps = Vec::new();
        let _ = self.search(processes, state, effort, |step| {
            steps.push(step);
            ControlFlow::Continue(())
        })?;
        steps.sort_unstable();
        steps.dedup();
        Ok(steps)
    }

    /// Whether `processes` have any of these steps from `state`.
    pub fn exists(
        &self,
        processes: &[&Process],
        state: &[i64],
        effort: &Effort,
    ) -> Result<bool, Exhausted> {
        Ok(self
            .search(processes, state, effort, |_| ControlFlow::Break(()))?
            .is_break())
    }
}

/// Whether `processes` can take `step` from `state`.
pub fn has_step(
    processes: &[&Process],
    state: &[i64],
    step: &Step,
    effort: &Effort,
) -> Result<bool, Exhausted> {
    let prefix: Vec<_> = step.events.iter().map(EventRange::from).collect();
    Goal {
        prefix: &prefix,
        whole: true,
        post: Some(&step.state),
        ..Goal::default()
    }
    .exists(processes, state, effort)
}
