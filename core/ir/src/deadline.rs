//! When work has to stop.

use std::sync::Arc;
use std::time::{Duration, Instant};

/// A point in time, and any number of conditions, that end a piece of work.
///
/// Poll [`Deadline::expired`] every few milliseconds: a condition can come true at any moment.
#[derive(Clone, Default)]
pub struct Deadline {
    at: Option<Instant>,
    conditions: Vec<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Deadline {
    /// A deadline that never expires.
    pub fn never() -> Self {
        Self::default()
    }

    /// A deadline `limit` from now.
    pub fn after(limit: Duration) -> Self {
        Self::never().or_after(limit)
    }

    /// This deadline, or `limit` from now if that is sooner.
    pub fn or_after(mut self, limit: Duration) -> Self {
        self.at = self
            .at
            .into_iter()
            .chain(Instant::now().checked_add(limit))
            .min();
        self
    }

    /// This deadline, or the moment that `condition` comes true.
    pub fn or_when(mut self, condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.conditions.push(Arc::new(condition));
        self
    }

    /// Whether the work has to stop now.
    pub fn expired(&self) -> bool {
        self.conditions.iter().any(|condition| condition())
            || self.at.is_some_and(|at| Instant::now() >= at)
    }
}

impl std::fmt::Debug for Deadline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Deadline")
            .field("at", &self.at)
            .finish_non_exhaustive()
    }
}
