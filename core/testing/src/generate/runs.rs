//! Follows every way in which one test can go on one mutant.

use mutact_check::ioco::{Belief, EventId, Node, Reaction, Space, Variant};
use mutact_model::interpreter::{Exhausted, Role};

use crate::{Branch, Next, Test, TestStep};

/// The step that a run is at, with where the original may be and where the system is.
type Place = (usize, Belief, Node);

/// A test with the numbers that its events have in one space.
pub(super) struct Numbered {
    /// For each step, the number of its input or those of its branches' first outputs.
    pub events: Vec<Vec<EventId>>,
    /// The run on the original, for as long as there is only one.
    trunk: Vec<Place>,
}

impl Numbered {
    pub fn new(space: &mut Space, test: &Test) -> Self {
        let events = |step: &TestStep| match step {
            TestStep::Send { input, .. } => vec![space.id(input)],
            TestStep::Observe { branches, .. } => branches
                .iter()
                .map(|branch| space.id(&branch.outputs.first()))
                .collect(),
        };
        let events: Vec<_> = test.steps.iter().map(events).collect();
        let (mut original, mut trunk) = (space.unchanged(), Vec::new());
        let mut runs = Runs::new(space, &original);
        while let [(place, chance)] = runs.pending[..]
            && chance >= 1.0
        {
            runs.pending.clear();
            trunk.push(place);
            if runs
                .take(
                    &test.steps[place.0],
                    &events[place.0],
                    &mut original,
                    place,
                    chance,
                )
                .is_err()
            {
                break;
            }
        }
        Self { events, trunk }
    }

    /// The chance that one run of `test` fails `variant`, as far as that can be computed.
    pub fn chance(&self, space: &mut Space, test: &Test, variant: &mut Variant) -> f64 {
        let mut runs = Runs::new(space, variant);
        while let Some((place, chance)) = runs.pending.pop() {
            let place = self.skip_ahead(runs.space, variant, place);
            // A run that cannot be followed is not counted as a kill.
            let _ = runs.take(
                &test.steps[place.0],
                &self.events[place.0],
                variant,
                place,
                chance,
            );
        }
        runs.failed
    }

    /// The first place from `place` on at which `variant` may leave the trunk.
    fn skip_ahead(&self, space: &Space, variant: &Variant, place: Place) -> Place {
        let rest = &self.trunk[self.trunk.partition_point(|other| other.0 < place.0)..];
        match rest {
            [first, .., last] if *first == place => {
                let differs = |place: &&Place| space.may_differ(variant, place.2);
                *rest.iter().find(differs).unwrap_or(last)
            }
            _ => place,
        }
    }
}

struct Runs<'s, 'a> {
    space: &'s mut Space<'a>,
    /// Latest step first, each with how likely it is.
    pending: Vec<(Place, f64)>,
    failed: f64,
}

#[expect(clippy::cast_precision_loss, reason = "counts of branches are small")]
impl<'s, 'a> Runs<'s, 'a> {
    fn new(space: &'s mut Space<'a>, variant: &Variant) -> Self {
        Self {
            space,
            pending: vec![((0, Space::START, variant.start()), 1.0)],
            failed: 0.0,
        }
    }

    fn take(
        &mut self,
        step: &TestStep,
        events: &[EventId],
        variant: &mut Variant,
        place: Place,
        chance: f64,
    ) -> Result<(), Exhausted> {
        let (branches, otherwise) = match step {
            TestStep::Send { next, .. } => {
                return self.go(variant, events[0], *next, place, chance);
            }
            TestStep::Observe {
                branches,
                otherwise,
            } => (branches, *otherwise),
        };
        let (_, belief, node) = place;
        let mut shown = Vec::new();
        for event in [&self.space.alphabet(belief, variant, node)?, events]
            .into_iter()
            .flatten()
            .copied()
        {
            if !self.space.is_input(event)
                && !shown.contains(&event)
                && !self
                    .space
                    .after(variant, node, event, Role::Implementation)?
                    .is_empty()
            {
                shown.push(event);
            }
        }
        for &output in &shown {
            let branch = match events.first() {
                Some(&planned) if planned == output => branches.first(),
                _ => Branch::select(branches, self.space.event(output)),
            };
            let next = branch.map_or(otherwise, |branch| branch.next);
            self.go(variant, output, next, place, chance / shown.len() as f64)?;
        }
        Ok(())
    }

    fn go(
        &mut self,
        variant: &mut Variant,
        event: EventId,
        next: Next,
        (_, belief, node): Place,
        chance: f64,
    ) -> Result<(), Exhausted> {
        match (self.space.react(belief, event)?, next) {
            (Reaction::Forbidden, _) => self.failed += chance,
            (Reaction::Allowed(belief), Next::Step(index)) => {
                let nodes = self
                    .space
                    .after(variant, node, event, Role::Implementation)?;
                for &node in nodes.iter() {
                    self.add((index, belief, node), chance / nodes.len() as f64);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, place: Place, chance: f64) {
        if let Some(run) = self.pending.iter_mut().find(|run| run.0 == place) {
            run.1 += chance;
        } else {
            let later = self
                .pending
                .partition_point(|((step, ..), _)| *step >= place.0);
            self.pending.insert(later, (place, chance));
        }
    }
}
