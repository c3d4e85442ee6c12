//! One run of one test, in which the model judges every event.

use std::ops::ControlFlow::{self, Break, Continue};

use mutact_check::ioco::{Belief, Purpose, Reaction, Space};
use mutact_model::Event;
use mutact_model::interpreter::{Exhausted, Role};

use super::system::contained;
use super::{Ending, Exchange, Failure, SystemError, SystemUnderTest};
use crate::{Branch, Next, Offers, Stepper, Test, TestStep};

/// The most ranges of allowed outputs that a failure lists.
const LISTED_OUTPUTS: usize = 12;

pub(super) struct Run {
    pub ending: Ending,
    pub events: Vec<Exchange>,
}

pub(super) struct Judge<'a> {
    stepper: &'a Stepper,
    space: Space<'a>,
    belief: Belief,
    events: Vec<Exchange>,
}

impl<'a> Judge<'a> {
    pub fn new(stepper: &'a Stepper) -> Self {
        Self {
            stepper,
            space: Space::new(stepper.model(), stepper.rules(), Purpose::Testing),
            belief: Space::START,
            events: Vec::new(),
        }
    }

    pub fn run(&mut self, test: &Test, system: &mut dyn SystemUnderTest) -> Run {
        self.belief = Space::START;
        let (Break(ending) | Continue(ending)) = self.follow(test, system);
        let events = std::mem::take(&mut self.events);
        Run { ending, events }
    }

    fn follow(
        &mut self,
        test: &Test,
        system: &mut dyn SystemUnderTest,
    ) -> ControlFlow<Ending, Ending> {
        ask(|| system.reset())?;
        let mut next = Next::Step(0);
        while let Next::Step(index) = next {
            next = match &test.steps[index] {
                TestStep::Send { input, next } => {
                    self.send(input, system)?;
                    *next
                }
                TestStep::Observe {
                    branches,
                    otherwise,
                } => {
                    let output = self.observe(system)?;
                    Branch::select(branches, &output).map_or(*otherwise, |branch| branch.next)
                }
            };
        }
        if next == Next::Pass {
            return Continue(Ending::Pass);
        }
        inconclusive("the last event is allowed, but leaves the test's goal out of reach")
    }

    fn send(&mut self, input: &Event, system: &mut dyn SystemUnderTest) -> ControlFlow<Ending> {
        match self.react(input)? {
            Reaction::Allowed(belief) if self.is_input(input) => self.belief = belief,
            _ => return inconclusive(format!("the model has not enabled the input `{input}`")),
        }
        self.events.push(Exchange::Input(input.clone()));
        ask(|| system.input(input))
    }

    fn observe(&mut self, system: &mut dyn SystemUnderTest) -> ControlFlow<Ending, Event> {
        let output = ask(|| system.observe())?.unwrap_or_else(Event::quiescence);
        // The space tells events apart by their label alone, and would take this one for an input.
        let reaction = if self.is_input(&output) {
            Reaction::Forbidden
        } else {
            self.react(&output)?
        };
        if reaction == Reaction::Forbidden {
            return Break(Ending::Fail(self.failure(output)));
        }
        self.events.push(Exchange::Output(output.clone()));
        let Reaction::Allowed(belief) = reaction else {
            return inconclusive(format!(
                "the model shows `{output}` only after ignoring an input, and says nothing of what follows"
            ));
        };
        self.belief = belief;
        Continue(output)
    }

    fn react(&mut self, event: &Event) -> ControlFlow<Ending, Reaction> {
        let id = self.space.id(event);
        match self.space.react(self.belief, id) {
            Ok(reaction) => Continue(reaction),
            Err(cause) => inconclusive(format!("the model cannot judge `{event}`: {cause}")),
        }
    }

    fn is_input(&self, event: &Event) -> bool {
        self.stepper.model().is_input(&event.label)
    }

    fn failure(&self, output: Event) -> Failure {
        // The verdict stands even if the alternatives are too hard to list.
        let mut allowed = self.allowed().unwrap_or_default();
        allowed.coalesce();
        allowed.truncate(LISTED_OUTPUTS);
        Failure {
            output,
            allows_more: !allowed.is_complete,
            allowed: allowed.ranges,
            suspects: Vec::new(),
        }
    }

    /// The outputs that may come next. The belief would add those that follow an ignored input.
    fn allowed(&self) -> Result<Offers, Exhausted> {
        let mut here = vec![self.stepper.start()];
        for exchange in &self.events {
            here = (self.stepper).after(&here, exchange.event(), Role::Specification)?;
        }
        self.stepper.outputs(&here)
    }
}

fn ask<T>(request: impl FnOnce() -> Result<T, SystemError>) -> ControlFlow<Ending, T> {
    contained(request).map_or_else(|error| Break(Ending::Broken(error)), Continue)
}

fn inconclusive<T>(reason: impl Into<String>) -> ControlFlow<Ending, T> {
    Break(Ending::Inconclusive(reason.into()))
}
