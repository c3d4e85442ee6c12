//! The tests so far, filed so that each mutant is tried only on those that meet its change.

use std::collections::BTreeSet;

use mutact_check::ioco::{EventId, Explorer, Purpose, Reaction, Space, Variant};
use mutact_model::ast::Label;
use mutact_model::rules::{Pin, Rule, Rules};
use mutact_model::{EventRange, Model};
use rustc_hash::{FxHashMap, FxHashSet};

use super::runs::Numbered;
use crate::{Branch, Next, Test, TestStep};

/// A test is credited with a mutant that it was not made for only if one run has this chance to kill it.
const RELIABLE: f64 = 0.3;

/// Where a test can meet a rule: on sending this input, or on observing; in a state with this pin, or any.
type Occasion = (Option<Label>, Option<Pin>);

pub(super) struct Bench<'a> {
    pub explorer: Explorer<'a>,
    model: &'a Model,
    tests: Vec<Test>,
    numbered: Vec<Numbered>,
    occasions: FxHashMap<Occasion, Vec<usize>>,
    names: FxHashSet<String>,
}

impl<'a> Bench<'a> {
    pub fn new(model: &'a Model, rules: &'a Rules) -> Self {
        let explorer = Explorer::new(Space::new(model, rules, Purpose::Testing));
        Self {
            explorer,
            model,
            tests: Vec::new(),
            numbered: Vec::new(),
            occasions: FxHashMap::default(),
            names: FxHashSet::default(),
        }
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    pub fn unused_name(&self, wish: &str) -> String {
        let numbered = (2..=self.names.len() + 2).map(|number| format!("{wish}.{number}"));
        std::iter::once(wish.to_owned())
            .chain(numbered)
            .find(|name| !self.names.contains(name))
            .unwrap_or_default()
    }

    /// Adds `test`, or tells why it does not fit the model.
    pub fn add(&mut self, test: Test) -> Result<(), String> {
        let numbered = Numbered::new(&mut self.explorer.space, &test);
        for occasion in self.replay(&test, &numbered.events)? {
            self.occasions
                .entry(occasion)
                .or_default()
                .push(self.tests.len());
        }
        self.names.insert(test.name.clone());
        self.numbered.push(numbered);
        self.tests.push(test);
        Ok(())
    }

    /// Numbers the tests' events again, after the explorer may have cleared its space.
    pub fn renumber(&mut self) {
        self.numbered = self
            .tests
            .iter()
            .map(|test| Numbered::new(&mut self.explorer.space, test))
            .collect();
    }

    /// Follows `test` on the model, and gives the occasions on its way.
    fn replay(
        &mut self,
        test: &Test,
        events: &[Vec<EventId>],
    ) -> Result<FxHashSet<Occasion>, String> {
        let space = &mut self.explorer.space;
        let mut occasions = FxHashSet::default();
        let mut pending = vec![(0, Space::START, true)];
        let mut seen = FxHashSet::default();
        while let Some((index, belief, is_planned)) = pending.pop() {
            // After a range of outputs a test only approximately fits, so one way per step is enough.
            if !seen.insert((index, is_planned.then_some(belief))) {
                continue;
            }
            let step = &test.steps[index];
            let label = if let TestStep::Send { input, .. } = step {
                Some(&input.label)
            } else {
                None
            };
            for &node in space.members(belief).iter() {
                let pins = space
                    .position(node)
                    .state
                    .iter()
                    .copied()
                    .enumerate()
                    .map(Some);
                occasions.extend(pins.chain([None]).map(|pin| (label.cloned(), pin)));
            }
            if let (
                TestStep::Observe {
                    branches,
                    otherwise: Next::Inconclusive,
                },
                true,
            ) = (step, is_planned)
            {
                let is_new =
                    |outputs: &&EventRange| Branch::select(branches, &outputs.first()).is_none();
                if let Some(new) = space
                    .outputs(belief)
                    .map_err(|error| error.to_string())?
                    .iter()
                    .find(is_new)
                {
                    return Err(format!(
                        "the model allows `{new}` in step {index}, which the test does not expect"
                    ));
                }
            }
            for (place, (&event, next)) in events[index].iter().zip(step.successors()).enumerate() {
                let is_range = matches!(step, TestStep::Observe { branches, .. } if branches[place].outputs.size() > 1);
                let fits = space.is_input(event) == label.is_some();
                match (
                    space
                        .react(belief, event)
                        .map_err(|error| error.to_string())?,
                    next,
                ) {
                    (Reaction::Allowed(belief), Next::Step(next)) if fits => {
                        pending.push((next, belief, is_planned && !is_range));
                    }
                    (Reaction::Allowed(_), _) if fits => {}
                    _ if !is_planned => {}
                    _ if label.is_some() => {
                        return Err(format!(
                            "the model does not accept `{}` in step {index}",
                            space.event(event)
                        ));
                    }
                    _ => {
                        return Err(format!(
                            "the model does not allow `{}` in step {index}",
                            space.event(event)
                        ));
                    }
                }
            }
        }
        Ok(occasions)
    }

    /// The positions of the tests that kill `variant`, which is the mutant `id`.
    pub fn killers(&mut self, id: &str, variant: &mut Variant) -> impl Iterator<Item = usize> {
        let relevant: Vec<_> = match variant
            .changed_rules()
            .filter(|_| variant.start() == self.explorer.space.unchanged().start())
        {
            Some(rules) => rules
                .iter()
                .flat_map(|rule| self.meeting(rule))
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
            None => (0..self.tests.len()).collect(),
        };
        relevant.into_iter().filter(move |&test| {
            let chance = self.chance(test, variant);
            chance >= RELIABLE || (chance > 0.0 && self.tests[test].target == id)
        })
    }

    /// The tests that may make use of `rule`.
    fn meeting(&self, rule: &Rule) -> Vec<usize> {
        let mut labels = Vec::new();
        rule.process().for_each_call(&mut |action, _, _| {
            labels.push(Some(action.label.node.clone()).filter(|label| self.model.is_input(label)));
        });
        // Inside a step, any of its events can make the difference between speaking and silence.
        labels.extend((labels.len() > 1).then_some(None));
        let tests = |label: &Option<Label>| {
            let pins = rule.pins().iter().copied().map(Some).chain([None]);
            pins.map(|pin| {
                self.occasions
                    .get(&(label.clone(), pin))
                    .map_or(&[][..], Vec::as_slice)
            })
            .min_by_key(|tests| tests.len())
        };
        labels.iter().filter_map(tests).flatten().copied().collect()
    }

    /// The chance that one run of the test at `test` fails `variant`, as far as that can be computed.
    pub fn chance(&mut self, test: usize, variant: &mut Variant) -> f64 {
        self.numbered[test].chance(&mut self.explorer.space, &self.tests[test], variant)
    }
}
