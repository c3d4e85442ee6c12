//! A bound on how much the interpreter may do.

use std::cell::Cell;

use mutact_ir::Deadline;

/// Why the interpreter stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exhausted {
    /// The work allowed is used up, or would be.
    #[error("there are too many cases to enumerate")]
    Work,
    /// The deadline expired.
    #[error("the time limit was reached")]
    Time,
}

/// Work that may still be done, in units of about one guarded command, and a deadline.
///
/// Unlike time, work runs out at the same point on every run.
#[derive(Debug)]
pub struct Effort {
    left: Cell<u64>,
    since_poll: Cell<u64>,
    deadline: Deadline,
}

const POLL_EVERY: u64 = 2048;

impl Effort {
    /// At most `work` units, until `deadline`.
    pub fn new(work: u64, deadline: Deadline) -> Self {
        Self {
            left: Cell::new(work),
            since_poll: Cell::new(0),
            deadline,
        }
    }

    /// At most `work` units, at any time.
    pub fn of(work: u64) -> Self {
        Self::new(work, Deadline::never())
    }

    /// Allows `work` units from now on.
    pub fn refill(&self, work: u64) {
        self.left.set(work);
    }

    /// The units not yet spent.
    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Fails unless `work` units are left, without spending them.
    pub fn afford(&self, work: u128) -> Result<(), Exhausted> {
        if work <= self.left.get().into() {
            Ok(())
        } else {
            Err(Exhausted::Work)
        }
    }

    /// Spends `work` units.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Exhausted> {
        self.left.set(
            self.left
                .get()
                .checked_sub(work as u64)
                .ok_or(Exhausted::Work)?,
        );
        self.since_poll.set(self.since_poll.get() + work as u64);
        if self.since_poll.get() >= POLL_EVERY {
            self.since_poll.set(0);
            if self.deadline.expired() {
                return Err(Exhausted::Time);
            }
        }
        Ok(())
    }
}
