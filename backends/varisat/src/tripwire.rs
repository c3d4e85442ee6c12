//! Stopping Varisat, which has no way to be interrupted but gives up when it cannot write its proof.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use mutact_ir::Deadline;

/// A sink for proofs that fails once its deadline has expired. Clones share the deadline.
///
/// Varisat buffers the proof, so this is asked once in every few kilobytes of learnt clauses.
#[derive(Clone, Default)]
pub(crate) struct Tripwire(Rc<RefCell<Deadline>>);

impl Tripwire {
    pub fn during<T>(&self, deadline: &Deadline, work: impl FnOnce() -> T) -> T {
        self.0.replace(deadline.clone());
        let result = work();
        self.0.take();
        result
    }
}

impl io::Write for Tripwire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.borrow().expired() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
