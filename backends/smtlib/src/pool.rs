//! Idle solver processes, kept for the thread's next instance: a reset is cheaper than a start.

use std::cell::RefCell;

use crate::child::Launch;
use crate::process::{Fault, Process};

const CAPACITY: usize = 4;

thread_local! {
    static IDLE: RefCell<Vec<(Launch, Process)>> = const { RefCell::new(Vec::new()) };
}

/// A process that has no options, logic or assertions yet.
pub(crate) fn take(launch: &Launch) -> Result<Process, Fault> {
    let idle = IDLE.try_with(|idle| {
        let mut idle = idle.borrow_mut();
        idle.retain_mut(|(_, process)| process.is_running());
        let position = idle.iter().position(|(other, _)| other == launch)?;
        Some(idle.remove(position).1)
    });
    idle.ok()
        .flatten()
        .map_or_else(|| Process::start(launch), Ok)
}

/// Keeps `process`, which has answered all it was asked, or else ends it.
pub(crate) fn give_back(launch: &Launch, mut process: Process) {
    if launch.reusable && process.tell("(reset)\n") {
        // This fails only while the thread ends.
        let _ = IDLE.try_with(|idle| {
            let mut idle = idle.borrow_mut();
            if idle.len() == CAPACITY {
                idle.remove(0);
            }
            idle.push((launch.clone(), process));
        });
    }
}
