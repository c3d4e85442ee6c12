//! The events and positions of a model, numbered as they are met, with every move remembered.

use std::rc::Rc;

use indexmap::IndexSet;
use mutact_ir::Deadline;
use mutact_model::interpreter::{Effort, Exhausted, Machine, Position, Role};
use mutact_model::rules::Rules;
use mutact_model::{Event, EventRange, Model};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::variant::{Memo, Variant};
use crate::cells::representatives;

/// How many ranges of events stand for all, where there are too many to tell apart.
const SAMPLED_RANGES: usize = 64;
/// The work for one question about one position.
const WORK: u64 = 2_000;
const WORK_PER_RULE: u64 = 16;
/// The same for following one given event, which no test can do without.
const WORK_TO_FOLLOW: u64 = 20_000_000;

/// A position of the original or of a mutant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(usize);

/// An event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EventId(usize);

impl EventId {
    /// [`Event::quiescence`].
    pub const QUIESCENCE: Self = Self(0);
}

/// All the positions that the original may be in after one trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Belief(usize);

/// What the original says to an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reaction {
    /// The trace goes on.
    Allowed(Belief),
    /// It is an output that must not come.
    Forbidden,
    /// It is no fault, but the original says nothing about what follows.
    Unspecified,
}

/// What a [`Space`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Verdicts: every event counts, and where there are too many, that is an error.
    Deciding,
    /// Tests: where there are too many events, a few stand for them. And an output is not forbidden if
    /// the original itself could show it, having ignored an input that only some of its states enable.
    Testing,
}

/// The events that are enabled somewhere, without quiescence.
#[derive(Default)]
pub(super) struct Menu {
    single: Vec<EventId>,
    wide: Vec<EventRange>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Members {
    specified: Rc<[Node]>,
    /// With those reached by ignoring inputs, when testing.
    possible: Rc<[Node]>,
}

/// The behaviour of one original and its mutants, explored on demand.
pub struct Space<'a> {
    pub(super) original: &'a Model,
    pub(super) rules: &'a Rules,
    purpose: Purpose,
    pub(super) work: u64,
    pub(super) effort: Effort,
    positions: IndexSet<Position, FxBuildHasher>,
    events: IndexSet<Event, FxBuildHasher>,
    is_input: Vec<bool>,
    beliefs: IndexSet<Members, FxBuildHasher>,
    memo: Memo,
    reactions: FxHashMap<(Belief, EventId), Reaction>,
    belief_menus: FxHashMap<Belief, Rc<Menu>>,
    /// About how much memory all this holds.
    pub(super) bytes: usize,
}

impl<'a> Space<'a> {
    /// The belief before any event.
    pub const START: Belief = Belief(0);

    /// The space of `original`, whose rules are `rules`.
    pub fn new(original: &'a Model, rules: &'a Rules, purpose: Purpose) -> Self {
        let start: Rc<[Node]> = Rc::new([Node(0)]);
        Self {
            original,
            rules,
            purpose,
            work: WORK + WORK_PER_RULE * rules.all().len() as u64,
            effort: Effort::of(0),
            positions: IndexSet::from_iter([Position::at(original.initial_state())]),
            events: IndexSet::from_iter([Event::quiescence()]),
            is_input: vec![false],
            beliefs: IndexSet::from_iter([Members {
                specified: Rc::clone(&start),
                possible: start,
            }]),
            memo: Memo::default(),
            reactions: FxHashMap::default(),
            belief_menus: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Lets all further work end at `deadline`.
    pub fn set_deadline(&mut self, deadline: Deadline) {
        self.effort = Effort::new(0, deadline);
    }

    /// Frees all that is known. Every number given out so far becomes void.
    pub(super) fn clear(&mut self) {
        let old = std::mem::replace(self, Self::new(self.original, self.rules, self.purpose));
        (self.work, self.effort) = (old.work, old.effort);
    }

    /// The belief that the original is at `node`.
    pub(super) fn belief_of(&mut self, node: Node) -> Belief {
        let only: Rc<[Node]> = Rc::new([node]);
        Belief(
            self.beliefs
                .insert_full(Members {
                    specified: Rc::clone(&only),
                    possible: only,
                })
                .0,
        )
    }

    /// `mutant` within this space.
    pub fn variant(&mut self, mutant: &Model) -> Variant {
        let start = self.node(Position::at(mutant.initial_state()));
        Variant::new(self.original, self.rules, mutant, start)
    }

    /// The original in the role of a mutant.
    pub fn unchanged(&self) -> Variant {
        Variant::unchanged(Node(0))
    }

    /// The number of `event`.
    pub fn id(&mut self, event: &Event) -> EventId {
        EventId(self.events.get_index_of(event).unwrap_or_else(|| {
            self.is_input.push(self.original.is_input(&event.label));
            self.events.insert_full(event.clone()).0
        }))
    }

    /// The event with this number.
    pub fn event(&self, id: EventId) -> &Event {
        &self.events[id.0]
    }

    /// Whether the event is an input.
    pub fn is_input(&self, id: EventId) -> bool {
        self.is_input[id.0]
    }

    /// The position with this number.
    pub fn position(&self, node: Node) -> &Position {
        &self.positions[node.0]
    }

    /// Whether `variant` may act otherwise than the original at `node`.
    pub fn may_differ(&self, variant: &Variant, node: Node) -> bool {
        variant.may_differ_in(&self.position(node).state)
    }

    /// The positions of `belief`.
    pub fn members(&self, belief: Belief) -> Rc<[Node]> {
        Rc::clone(&self.beliefs[belief.0].possible)
    }

    /// What the original says to `event` after a trace that led to `belief`.
    pub fn react(&mut self, belief: Belief, event: EventId) -> Result<Reaction, Exhausted> {
        if let Some(&known) = self.reactions.get(&(belief, event)) {
            return Ok(known);
        }
        let (members, mut original) = (self.beliefs[belief.0].clone(), self.unchanged());
        let specified = self.all_after(
            &mut original,
            &members.specified,
            event,
            Role::Specification,
        )?;
        let possible = match self.purpose {
            Purpose::Deciding => Rc::clone(&specified),
            Purpose::Testing => self.all_after(
                &mut original,
                &members.possible,
                event,
                Role::Implementation,
            )?,
        };
        self.bytes += 96 + 16 * possible.len();
        let reaction = match (
            specified.is_empty(),
            possible.is_empty() && !self.is_input(event),
        ) {
            (false, _) => Reaction::Allowed(Belief(
                self.beliefs
                    .insert_full(Members {
                        specified,
                        possible,
                    })
                    .0,
            )),
            (true, true) => Reaction::Forbidden,
            (true, false) => Reaction::Unspecified,
        };
        self.reactions.insert((belief, event), reaction);
        Ok(reaction)
    }

    /// Where `variant` may be after `event`, from any of `nodes`, in the order of the positions.
    pub fn all_after(
        &mut self,
        variant: &mut Variant,
        nodes: &[Node],
        event: EventId,
        role: Role,
    ) -> Result<Rc<[Node]>, Exhausted> {
        if let [node] = *nodes {
            return self.after(variant, node, event, role);
        }
        let mut all = Vec::new();
        for &node in nodes {
            all.extend_from_slice(&self.after(variant, node, event, role)?);
        }
        all.sort_unstable_by_key(|node| &self.positions[node.0]);
        all.dedup();
        Ok(all.into())
    }

    /// Where `variant` may be after `event` at `node`, in the order of the positions.
    pub fn after(
        &mut self,
        variant: &mut Variant,
        node: Node,
        event: EventId,
        role: Role,
    ) -> Result<Rc<[Node]>, Exhausted> {
        let position = self.position(node);
        let is_own = variant.may_differ_in(&position.state)
            && (event == EventId::QUIESCENCE
                || !position.begun.is_empty()
                || variant.may_differ_on(&self.event(event).label));
        let key = (
            node,
            event,
            role == Role::Implementation && self.is_input(event),
        );
        if let Some(known) = (if is_own { &variant.memo } else { &self.memo })
            .successors
            .get(&key)
        {
            return Ok(Rc::clone(known));
        }
        let work = if self.purpose == Purpose::Testing {
            WORK_TO_FOLLOW
        } else {
            self.work
        };
        let original = self.unchanged();
        let after = self.ask(
            if is_own { variant } else { &original },
            node,
            work,
            |machine| machine.after(self.event(event), role),
        )?;
        let after: Rc<[Node]> = after
            .into_iter()
            .map(|position| self.node(position))
            .collect();
        self.bytes += if is_own { 0 } else { 96 };
        (if is_own {
            &mut variant.memo
        } else {
            &mut self.memo
        })
        .successors
        .insert(key, Rc::clone(&after));
        Ok(after)
    }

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
        let ranges = match self.ask(variant, node, self.work, |machine| machine.distinctions()) {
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

    fn ask<T>(
        &self,
        variant: &Variant,
        node: Node,
        work: u64,
        question: impl FnOnce(&Machine) -> T,
    ) -> T {
        let position = self.position(node);
        let processes = variant
            .own_rules
            .as_ref()
            .unwrap_or(self.rules)
            .processes(&variant.delta, &position.state);
        self.effort.refill(work);
        question(&Machine {
            processes: &processes,
            inputs: &self.original.declarations().inputs,
            position,
            effort: &self.effort,
        })
    }

    fn node(&mut self, position: Position) -> Node {
        let bytes = 256 + 8 * position.state.len();
        let (index, is_new) = self.positions.insert_full(position);
        self.bytes += if is_new { bytes } else { 0 };
        Node(index)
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
