//! What tests do to models, by brute force. This shares nothing with the runner or the generator.

use std::collections::BTreeSet;

use fastrand::Rng;
use mutact_model::{Event, Model, Step};
use mutact_reference::moves;
use mutact_testing::{Branch, Next, SystemError, SystemUnderTest, Test, TestStep};

fn start(model: &Model) -> Step {
    Step {
        events: Vec::new(),
        state: model.initial_state(),
    }
}

fn after(model: &Model, states: &BTreeSet<Step>, event: &Event) -> BTreeSet<Step> {
    let successors = |state| moves(model, model, state).remove(event);
    states.iter().filter_map(successors).flatten().collect()
}

/// Whether `model` has `trace`.
pub fn has_trace<'a>(model: &Model, trace: impl IntoIterator<Item = &'a Event>) -> bool {
    let follow = |states, event| after(model, &states, event);
    let end = trace.into_iter().fold([start(model)].into(), follow);
    !end.is_empty()
}

/// Each output that `model` may show at `here`, or each reaction to `input`, and where it leads.
fn reactions(model: &Model, here: &Step, input: Option<&Event>) -> Vec<(Event, Step)> {
    let mut moves = moves(model, model, here);
    moves.retain(|event, _| input.map_or(!model.is_input(&event.label), |input| event == input));
    if let Some(input) = input.filter(|_| moves.is_empty()) {
        return vec![(input.clone(), here.clone())];
    }
    let pairs = |(event, states): (Event, BTreeSet<_>)| {
        states.into_iter().map(move |it| (event.clone(), it))
    };
    moves.into_iter().flat_map(pairs).collect()
}

/// The outputs of some run of `test` on `mutant` that ends in an output which `original` forbids.
pub fn fatal_run(original: &Model, mutant: &Model, test: &Test) -> Option<Vec<Event>> {
    let mut pending = vec![(0, BTreeSet::from([start(original)]), start(mutant), vec![])];
    let mut seen = BTreeSet::new();
    while let Some((index, possible, actual, outputs)) = pending.pop() {
        let step: &TestStep = &test.steps[index];
        let input = match step {
            TestStep::Send { input, .. } => Some(input),
            TestStep::Observe { .. } => None,
        };
        for (event, actual) in reactions(mutant, &actual, input) {
            let possible = after(original, &possible, &event);
            let mut outputs = outputs.clone();
            outputs.extend(input.is_none().then(|| event.clone()));
            let next = match step {
                TestStep::Send { .. } if possible.is_empty() => continue,
                TestStep::Observe { .. } if possible.is_empty() => return Some(outputs),
                TestStep::Send { next, .. } => *next,
                TestStep::Observe {
                    branches,
                    otherwise,
                } => Branch::select(branches, &event).map_or(*otherwise, |it| it.next),
            };
            if let Next::Step(next) = next
                && seen.insert((next, possible.clone(), actual.clone()))
            {
                pending.push((next, possible, actual, outputs));
            }
        }
    }
    None
}

/// A model as a system.
pub struct Player<'a> {
    model: &'a Model,
    here: Step,
    choose: Box<dyn FnMut(usize) -> usize>,
}

impl<'a> Player<'a> {
    /// `choose` picks one among so many choices.
    pub fn new(model: &'a Model, choose: impl FnMut(usize) -> usize + 'static) -> Self {
        Self {
            model,
            here: start(model),
            choose: Box::new(choose),
        }
    }

    pub fn random(model: &'a Model, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self::new(model, move |choices| random.usize(..choices))
    }

    fn take(&mut self, input: Option<&Event>) -> Event {
        let mut choices = reactions(self.model, &self.here, input);
        let (event, there) = choices.swap_remove((self.choose)(choices.len()));
        self.here = there;
        event
    }
}

impl SystemUnderTest for Player<'_> {
    fn reset(&mut self) -> Result<(), SystemError> {
        self.here = start(self.model);
        Ok(())
    }

    fn input(&mut self, input: &Event) -> Result<(), SystemError> {
        self.take(Some(input));
        Ok(())
    }

    fn observe(&mut self) -> Result<Option<Event>, SystemError> {
        Ok(Some(self.take(None)).filter(|output| !output.is_quiescence()))
    }
}
