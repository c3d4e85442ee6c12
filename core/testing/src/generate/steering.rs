//! Turns one way to a fault into a test that also copes with every other allowed output on that way.

use std::rc::Rc;

use indexmap::IndexSet;
use mutact_check::ioco::{EventId, Explorer, Reaction, Situation, Space, Variant};
use mutact_model::EventRange;
use mutact_model::interpreter::{Exhausted, Role};
use rustc_hash::FxHashMap;

use crate::{Branch, Next, TestStep};

/// How often a test starts over after the system has turned away from the fault.
const RETRIES: usize = 3;
/// How many other ways to the fault one test may search for, and the moves for each search.
const REPLANS: usize = 200;
const REPLAN_BUDGET: usize = 20_000;

/// The steps of a test that follows `plan`, whose last event is a forbidden output of `variant`.
pub(super) fn steps(
    explorer: &mut Explorer,
    variant: &mut Variant,
    plan: &[EventId],
) -> Result<Vec<TestStep>, Exhausted> {
    let start = (Space::START, Rc::from([variant.start()]));
    let mut steering = Steering {
        explorer,
        variant,
        steps: IndexSet::new(),
        built: FxHashMap::default(),
        plans: FxHashMap::default(),
        turns: Vec::new(),
    };
    steering.steer(&start, plan)?;
    // Each step was made after those that it leads to, and the first one last.
    let mut steps: Vec<_> = steering.steps.into_iter().rev().collect();
    let last = steps.len() - 1;
    for step in &mut steps {
        step.redirect(|next| {
            if let Next::Step(index) = next {
                Next::Step(last - index)
            } else {
                next
            }
        });
    }
    Ok(steps)
}

struct Steering<'s, 'a> {
    explorer: &'s mut Explorer<'a>,
    variant: &'s mut Variant,
    steps: IndexSet<TestStep>,
    built: FxHashMap<(Situation, usize), Next>,
    plans: FxHashMap<Situation, Option<Rc<[EventId]>>>,
    /// Where the system has turned away from the fault, on the way to the present step.
    turns: Vec<Situation>,
}

impl Steering<'_, '_> {
    fn steer(&mut self, here: &Situation, plan: &[EventId]) -> Result<Next, Exhausted> {
        let key = (here.clone(), self.turns.len());
        if let Some(&known) = self.built.get(&key) {
            return Ok(known);
        }
        let step = match *plan {
            [event, ref rest @ ..] if !rest.is_empty() => {
                let next = match self.after(here, event)? {
                    Some(there) => self.steer(&there, rest)?,
                    None => Next::Inconclusive,
                };
                match &self.explorer.space {
                    space if space.is_input(event) => TestStep::Send {
                        input: space.event(event).clone(),
                        next,
                    },
                    _ => TestStep::Observe {
                        branches: self.branches(here, plan, next)?,
                        otherwise: Next::Inconclusive,
                    },
                }
            }
            // This is where the fault would show.
            _ => {
                let branches = self
                    .explorer
                    .space
                    .outputs(here.0)?
                    .into_iter()
                    .map(|outputs| Branch::new(outputs, Next::Pass));
                TestStep::Observe {
                    branches: branches.collect(),
                    otherwise: Next::Pass,
                }
            }
        };
        let next = Next::Step(self.steps.insert_full(step).0);
        self.built.insert(key, next);
        Ok(next)
    }

    /// A branch for the first event of `plan`, which leads to `planned`, and for each other allowed output.
    fn branches(
        &mut self,
        here: &Situation,
        plan: &[EventId],
        planned: Next,
    ) -> Result<Vec<Branch>, Exhausted> {
        let expected = self.explorer.space.event(plan[0]).clone();
        let mut branches = vec![Branch::new(EventRange::from(&expected), planned)];
        for outputs in self.explorer.space.outputs(here.0)? {
            if outputs == branches[0].outputs {
                continue;
            }
            let sample = self.explorer.space.id(&outputs.first());
            let next = match self.after(here, sample)? {
                // The rest of a range is too many outputs to plan for, and likely to go on alike.
                _ if outputs.contains(&expected) => planned,
                // The system has done what the mutant cannot.
                Some((_, nodes)) if nodes.is_empty() => Next::Pass,
                Some(there) => self.detour(here, &there, plan)?,
                None => Next::Inconclusive,
            };
            branches.push(Branch::new(outputs, next));
        }
        Ok(branches)
    }

    /// Goes on from `there`, where the system has gone instead of following `plan` from `here`.
    fn detour(
        &mut self,
        here: &Situation,
        there: &Situation,
        plan: &[EventId],
    ) -> Result<Next, Exhausted> {
        if !self.plans.contains_key(there) && self.plans.len() < REPLANS {
            let mut hints: IndexSet<_> = plan.iter().copied().collect();
            hints.retain(|&event| !self.explorer.space.event(event).args.is_empty());
            let found = self.explorer.plan(
                self.variant,
                there.0,
                &there.1,
                &Vec::from_iter(hints),
                REPLAN_BUDGET,
            );
            self.plans.insert(there.clone(), found.map(Rc::from));
        }
        let Some(other) = self.plans.get(there).cloned().flatten() else {
            return Ok(Next::Inconclusive);
        };
        if other.len() < plan.len() {
            return self.steer(there, &other);
        }
        if self.turns.len() >= RETRIES {
            // A system that keeps making the same allowed choice does not show the fault at all.
            return Ok(if self.turns.contains(here) {
                Next::Pass
            } else {
                Next::Inconclusive
            });
        }
        self.turns.push(here.clone());
        let next = self.steer(there, &other);
        self.turns.pop();
        next
    }

    fn after(
        &mut self,
        (belief, nodes): &Situation,
        event: EventId,
    ) -> Result<Option<Situation>, Exhausted> {
        let Reaction::Allowed(belief) = self.explorer.space.react(*belief, event)? else {
            return Ok(None);
        };
        Ok(Some((
            belief,
            self.explorer
                .space
                .all_after(self.variant, nodes, event, Role::Implementation)?,
        )))
    }
}
