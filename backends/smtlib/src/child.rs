//! Starting a solver so that neither it nor its own children can outlive this process.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use mutact_ir::BackendError;

/// A solver's command line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Launch {
    /// What messages call the solver.
    pub label: String,
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// Whether `reset` can be trusted to make a used process as good as new.
    pub reusable: bool,
}

impl Launch {
    pub fn failure(&self, how: &str) -> BackendError {
        BackendError::Failed(format!("{} {how}", self.label))
    }
}

/// A solver in a process group of its own, led by a shell that kills the group once its input ends.
///
/// Only this process can write to that input, so it ends however this process does, even by
/// `SIGKILL`. Linux's parent-death signal would miss a solver that a wrapper script has started.
pub(crate) struct Guarded {
    pub solver: Child,
    _guard: Guard,
}

struct Guard(Child);

impl Guarded {
    pub fn spawn(launch: &Launch) -> io::Result<Self> {
        let guard = Command::new("/bin/sh")
            .args(["-c", "read -r _; kill -s KILL 0"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .map(Guard)?;
        let solver = Command::new(&launch.program)
            .args(&launch.arguments)
            .process_group(guard.0.id().cast_signed())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        Ok(Self {
            solver,
            _guard: guard,
        })
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // These fail only if the solver is gone already.
        let _ = self.solver.kill();
        let _ = self.solver.wait();
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes the shell's input first.
        let _ = self.0.wait();
    }
}
