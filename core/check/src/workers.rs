//! Threads with room for deeply nested models.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{Builder, Scope, ScopedJoinHandle};

/// Only the pages that are touched take memory.
const STACK_BYTES: usize = 256 << 20;

pub(crate) fn builder() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
}

pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> ScopedJoinHandle<'scope, T> {
    builder()
        .spawn_scoped(scope, work)
        .expect("the system can start a thread")
}

/// Runs `work` on a stack that holds the most deeply nested model that loads.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| spawn(scope, work).join())
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Maps `items` on up to `jobs` threads, this one included, each with its own state from `prepare`.
pub fn in_parallel<I: Sync, S, T: Send>(
    jobs: usize,
    items: &[I],
    prepare: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &I) -> T + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let (mut state, mut done) = (None, Vec::new());
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else {
                return done;
            };
            done.push((index, work(state.get_or_insert_with(&prepare), item)));
        }
    };
    let mut done = std::thread::scope(|scope| {
        let others: Vec<_> = (1..jobs.min(items.len()))
            .map(|_| spawn(scope, worker))
            .collect();
        let mut done = worker();
        for other in others {
            done.append(
                &mut other
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
