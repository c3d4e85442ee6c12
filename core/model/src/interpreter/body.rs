//! Runs the body of an action.

use std::cell::Cell;
use std::sync::Arc;

use super::liveness::Rest;
use super::value::{Cut, Environment, Value, Writes};
use super::{Effort, Exhausted, Goal};
use crate::ast::{Body, BodyKind, Composition};

/// Fewer outcomes than this are cheaper to carry along than to sift.
const SIFT_FROM: usize = 16;

/// Why a run ended early.
pub(super) enum Halt {
    Cut(Cut),
    /// What was looked for is found.
    Found,
    Exhausted(Exhausted),
}

impl From<Cut> for Halt {
    fn from(cut: Cut) -> Self {
        Self::Cut(cut)
    }
}

impl From<Exhausted> for Halt {
    fn from(reason: Exhausted) -> Self {
        Self::Exhausted(reason)
    }
}

/// One call of an action.
pub(super) struct Call<'a> {
    pub state: &'a [i64],
    pub parameters: &'a [Value],
    pub goal: &'a Goal<'a>,
    pub effort: &'a Effort,
    /// Whether an outcome was dropped because it cannot end in the goal's state.
    pub sifted: Cell<bool>,
}

impl Call<'_> {
    pub fn environment<'a>(&'a self, writes: &'a Writes) -> Environment<'a> {
        Environment {
            state: self.state,
            writes,
            parameters: self.parameters,
        }
    }

    /// Adds to `outcomes` each way in which `body` runs through.
    pub fn run(
        &self,
        body: &Body,
        mut writes: Writes,
        rest: &Rest,
        outcomes: &mut Vec<Writes>,
    ) -> Result<(), Halt> {
        match &body.node {
            BodyKind::Skip => outcomes.push(writes),
            BodyKind::Assign {
                variable,
                range,
                value,
            } => {
                if let Some(value) = self.environment(&writes).value(value)?
                    && value.lies_in(*range)?
                {
                    self.write(&mut writes, variable.node, value);
                    outcomes.push(writes);
                }
            }
            BodyKind::Guarded(guard, inner) => {
                if self.environment(&writes).holds(guard)? {
                    self.run(inner, writes, rest, outcomes)?;
                }
            }
            BodyKind::Compose(Composition::Sequence, parts) => {
                outcomes.append(&mut self.sequence(parts, writes, rest)?);
            }
            BodyKind::Compose(Composition::Choice, parts) => {
                self.effort.spend(parts.len())?;
                for part in parts {
                    self.run(part, writes.clone(), rest, outcomes)?;
                }
            }
            BodyKind::Compose(Composition::Priority, parts) => {
                let before = outcomes.len();
                for part in parts {
                    self.effort.spend(1)?;
                    self.run(part, writes.clone(), rest, outcomes)?;
                    if outcomes.len() > before
                        || (self.sifted.get() && self.can_run(part, &writes)?)
                    {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn can_run(&self, body: &Body, writes: &Writes) -> Result<bool, Halt> {
        let mut outcomes = Vec::new();
        let probe = Call {
            sifted: Cell::new(false),
            ..*self
        };
        probe.run(body, writes.clone(), &Rest::Probe, &mut outcomes)?;
        Ok(!outcomes.is_empty())
    }

    fn sequence(
        &self,
        parts: &[Arc<Body>],
        writes: Writes,
        rest: &Rest,
    ) -> Result<Vec<Writes>, Halt> {
        let (mut current, mut next) = (vec![writes], Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let rest = Rest::Bodies(&parts[index + 1..], rest);
            for writes in current.drain(..) {
                self.effort.spend(1 + writes.len() / 4)?;
                self.run(part, writes, &rest, &mut next)?;
            }
            self.sift(&mut next, &rest);
            std::mem::swap(&mut current, &mut next);
        }
        Ok(current)
    }

    /// Drops the outcomes that cannot meet the goal, and merges those with the same future.
    pub fn sift(&self, outcomes: &mut Vec<Writes>, rest: &Rest) {
        if outcomes.len() >= SIFT_FROM {
            let observed = if self.goal.exact || self.goal.post.is_some() {
                self.state.len()
            } else {
                0
            };
            let future = rest.future(0..observed);
            if let Some(post) = self.goal.post.filter(|_| future.reaches_goal) {
                let settled =
                    || (0..post.len()).filter(|variable| !future.written.contains(variable));
                let before = outcomes.len();
                outcomes.retain(|writes| {
                    settled().all(|at| self.read(writes, at).range.contains(post[at].into()))
                });
                self.sifted
                    .set(self.sifted.get() || outcomes.len() < before);
            }
            for writes in outcomes.iter_mut() {
                writes.retain(|(variable, _)| future.live.contains(variable));
            }
        }
        outcomes.sort_unstable();
        outcomes.dedup();
    }

    fn read(&self, writes: &Writes, variable: usize) -> Value {
        self.environment(writes).variable(variable)
    }

    fn write(&self, writes: &mut Writes, variable: usize, value: Value) {
        let unchanged = value == Value::point(self.state[variable].into());
        match writes.binary_search_by_key(&variable, |write| write.0) {
            Ok(place) if unchanged => drop(writes.remove(place)),
            Ok(place) => writes[place].1 = value,
            Err(_) if unchanged => {}
            Err(place) => writes.insert(place, (variable, value)),
        }
    }
}
