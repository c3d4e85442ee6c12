//! Which events to try at a position: one for each way in which the two models can go on.

use std::rc::Rc;

use indexmap::IndexSet;
use mutact_model::interpreter::{Exhausted, Machine};
use mutact_model::{Event, EventRange};
use rustc_hash::FxBuildHasher;

use super::{Belief, EventId, Node, Purpose, Reaction, Space, WORK_TO_FOLLOW};
use crate::cells::representatives;
use crate::ioco::Variant;

/// How many ranges of events stand for all, where there are too many to tell apart.
const SAMPLED_RANGES: usize = 64;

/// The events that are enabled somewhere, without quiescence.
#[derive(Default)]
pub(in crate::ioco) struct Menu {
    single: Vec<EventId>,
    wide: Vec<EventRange>,
}

impl Space<'_> {
    /// Events, quiescence last, so that whatever the original allows at `belief` or `variant` shows at
    /// `node`, one of them has the same consequences for both.
    pub fn alphabet(
        &mut self,
        belief: Belief,
        variant: &mut Variant,
        node: Node,
    ) -> Result<Vec<EventId>, Exhausted> {
        let (allowed, shown) = (self.belief_menu(belief)?, self.menu(variant, node)?);
        let mut events = Vec::with_capacity(allowed.single.len() + 2);
        events.extend(&allowed.single);
        events.extend(
            shown
                .single
                .iter()
                .filter(|&&event| !self.is_input(event) && !allowed.single.contains(&event)),
        );
        if !(allowed.wide.is_empty() && shown.wide.is_empty()) {
            let single = allowed
                .single
                .iter()
                .chain(&shown.single)
                .map(|&event| EventRange::from(self.event(event)));
            let ranges: Vec<_> = single
                .chain(allowed.wide.iter().chain(&shown.wide).cloned())
                .collect();
            let mut distinct: IndexSet<_, FxBuildHasher> = events.into_iter().collect();
            self.effort.refill(self.work);
            for range in allowed.wide.iter().chain(&shown.wide) {
                let alike = ranges.iter().filter(|other| {
                    other.label == range.label && other.args.len() == range.args.len()
                });
                for point in representatives(
                    &range.args,
                    &alike.map(|other| &other.args[..]).collect::<Vec<_>>(),
                    &self.effort,
                )? {
                    let mut values = point.into_iter();
                    distinct
                        .insert(self.id(&range.pick(|whole| values.next().unwrap_or(whole.lo))));
                }
                if self.purpose == Purpose::Testing {
                    distinct.insert(self.id(&range.pick(|whole| whole.hi)));
                }
            }
            events = distinct.into_iter().collect();
        }
        events.push(EventId::QUIESCENCE);
        Ok(events)
    }

    /// The outputs that the original allows at `belief`, quiescence last.
    ///
    /// When testing, this may leave some out where there are many.
    pub fn outputs(&mut self, belief: Belief) -> Result<Vec<EventRange>, Exhausted> {
        let menu = self.belief_menu(belief)?;
        let single = menu
            .single
            .iter()
            .map(|&event| EventRange::from(self.event(event)));
        let mut outputs: Vec<_> = single
            .chain(menu.wide.iter().cloned())
            .filter(|range| !self.original.is_input(&range.label))
            .collect();
        if matches!(
            self.react(belief, EventId::QUIESCENCE)?,
            Reaction::Allowed(_)
        ) {
            outputs.push(EventRange::from(&Event::quiescence()));
        }
        Ok(outputs)
    }

    fn belief_menu(&mut self, belief: Belief) -> Result<Rc<Menu>, Exhausted> {
        if let Some(known) = self.belief_menus.get(&belief) {
            return Ok(Rc::clone(known));
        }
        let (members, mut original) = (
            Rc::clone(&self.beliefs[belief.0].specified),
            self.unchanged(),
        );
        let (mut single, mut wide) = (
            IndexSet::<_, FxBuildHasher>::default(),
            IndexSet::<_, FxBuildHasher>::default(),
        );
        for &node in members.iter() {
            let menu = self.menu(&mut original, node)?;
            single.extend(&menu.single);
            wide.extend(menu.wide.iter().cloned());
        }
        let menu = Rc::new(Menu {
            single: single.into_iter().collect(),
            wide: wide.into_iter().collect(),
        });
        self.belief_menus.insert(belief, Rc::clone(&menu));
        Ok(menu)
    }

    fn menu(&mut self, variant: &mut Variant, node: Node) -> Result<Rc<Menu>, Exhausted> {
        let is_own = self.may_differ(variant, node);
        if let Some(known) = (if is_own { &variant.memo } else { &self.memo })
            .menus
            .get(&node)
        {
            return Ok(Rc::clone(known));
        }
        let ranges = match self.ask(variant, node, self.work, distinctions) {
            Ok(ranges)
                if self.purpose == Purpose::Deciding
                    || ranges.len() <= SAMPLED_RANGES + self.rules.all().len() =>
            {
                ranges
            }
            Ok(_) | Err(Exhausted::Work) if self.purpose == Purpose::Testing => {
                self.ask(variant, node, WORK_TO_FOLLOW, sample)?
            }
            other => other?,
        };
        let (single, wide): (Vec<_>, _) = ranges.into_iter().partition(|range| range.size() == 1);
        let menu = Rc::new(Menu {
            single: single.iter().map(|range| self.id(&range.first())).collect(),
            wide,
        });
        (if is_own {
            &mut variant.memo
        } else {
            &mut self.memo
        })
        .menus
        .insert(node, Rc::clone(&menu));
        Ok(menu)
    }
}

/// Some ranges of events from each rule, so that no rule is crowded out.
fn sample(machine: &Machine) -> Result<Vec<EventRange>, Exhausted> {
    let mut ranges = Vec::new();
    for process in machine.processes {
        ranges.append(
            &mut Machine {
                processes: &[process],
                ..*machine
            }
            .offers(
                &|_| true,
                (SAMPLED_RANGES / machine.processes.len()).clamp(2, 4),
            )?,
        );
    }
    ranges.sort_unstable();
    ranges.dedup();
    Ok(ranges)
}

fn distinctions(machine: &Machine) -> Result<Vec<EventRange>, Exhausted> {
    machine.distinctions()
}
