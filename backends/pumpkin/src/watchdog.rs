//! Stopping Pumpkin, also in the middle of propagation.
//!
//! Pumpkin looks at the time only between decisions. But `x < y` and `y < x` narrow each other one
//! value at a time, which on wide domains fills the memory before the next decision comes.

use std::cell::{Cell, RefCell};
use std::panic::resume_unwind;
use std::rc::Rc;

use mutact_ir::{Answer, Deadline};
use pumpkin_core::propagation::{
    DomainEvents, EnqueueDecision, EventsToRegister, LocalId, NotificationContext,
    OpaqueDomainEvent, PropagationContext, Propagator, PropagatorConstructor,
    PropagatorConstructorContext, PropagatorSpec, RuntimeCheckers,
};
use pumpkin_core::state::PropagationStatusCP;
use pumpkin_core::termination::TerminationCondition;
use pumpkin_core::variables::DomainId;

const NARROWINGS_PER_POLL: u32 = 1 << 10;
const MOST_NARROWINGS: u32 = 1 << 20;

/// What a search that was cut short unwinds with. The solver is of no more use.
pub(crate) struct Abandoned(pub Answer);

/// The deadline of the current search. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct Watchdog(Rc<State>);

#[derive(Default)]
struct State {
    deadline: RefCell<Deadline>,
    /// How often a watched domain has narrowed since the last decision.
    narrowings: Cell<u32>,
}

impl Watchdog {
    pub fn set(&self, deadline: &Deadline) {
        self.0.deadline.replace(deadline.clone());
    }

    /// A propagator that does nothing but count how often `domain` narrows.
    pub fn watch(&self, domain: DomainId) -> Watch {
        Watch {
            watchdog: self.clone(),
            domain,
        }
    }

    fn count_narrowing(&self) {
        let count = self.0.narrowings.get() + 1;
        self.0.narrowings.set(count);
        let answer = if count == MOST_NARROWINGS {
            Answer::Unknown("pumpkin makes no headway on such wide ranges".to_owned())
        } else if count.is_multiple_of(NARROWINGS_PER_POLL) && self.0.deadline.borrow().expired() {
            Answer::out_of_time()
        } else {
            return;
        };
        // Unlike a panic, this prints nothing.
        resume_unwind(Box::new(Abandoned(answer)));
    }
}

impl TerminationCondition for Watchdog {
    fn should_stop(&mut self) -> bool {
        self.0.narrowings.set(0);
        self.0.deadline.borrow().expired()
    }
}

#[derive(Clone)]
pub(crate) struct Watch {
    watchdog: Watchdog,
    domain: DomainId,
}

impl PropagatorConstructor for Watch {
    type PropagatorImpl = Self;

    fn create(self, _: PropagatorConstructorContext) -> PropagatorSpec<Self> {
        PropagatorSpec {
            registration: EventsToRegister::builder()
                .add(&self.domain, DomainEvents::BOUNDS, LocalId::from(0))
                .build(),
            checkers: RuntimeCheckers::empty(),
            propagator: self,
        }
    }
}

impl Propagator for Watch {
    fn name(&self) -> &'static str {
        "Watch"
    }

    fn propagate_from_scratch(&self, _: PropagationContext) -> PropagationStatusCP {
        Ok(())
    }

    fn notify(
        &mut self,
        _: NotificationContext,
        _: LocalId,
        _: OpaqueDomainEvent,
    ) -> EnqueueDecision {
        self.watchdog.count_narrowing();
        EnqueueDecision::Skip
    }
}
