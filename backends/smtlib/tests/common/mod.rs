//! Shell scripts that stand in for a solver.

use std::fs;
use std::path::PathBuf;

use mutact_smtlib::SmtLib;
use tempfile::TempDir;

pub struct Fake(TempDir);

impl Fake {
    /// `script` runs in a directory of its own.
    pub fn new(script: &str) -> Self {
        let fake = Self(tempfile::tempdir().unwrap());
        let script = format!("cd \"${{0%/*}}\" || exit\n{script}\n");
        fs::write(fake.path("solver"), script).unwrap();
        fake
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self) -> String {
        format!("/bin/sh '{}'", self.path("solver").display())
    }

    pub fn factory(&self) -> SmtLib {
        SmtLib::command(&self.command())
    }
}
