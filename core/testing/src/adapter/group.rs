//! A process group that cannot outlive this process.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};

/// A group led by a shell that kills every member once its input ends.
///
/// Only this process holds that input, so it ends however this process does, even by `SIGKILL`.
#[derive(Debug)]
pub(super) struct Group(Child);

impl Group {
    pub fn new() -> io::Result<Self> {
        // A member may signal its whole group, as a script does to stop its own children.
        let script = "trap '' HUP INT TERM; read -r _; kill -s KILL 0";
        Command::new("/bin/sh")
            .args(["-c", script])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .map(Self)
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.process_group(self.0.id().cast_signed()).spawn()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // This does not rely on the leader, which is stopped with any member that reads the terminal.
        let leader = Pid::from_child(&self.0);
        let _ = kill_process_group(leader, Signal::KILL);
        let _ = self.0.wait();
    }
}
