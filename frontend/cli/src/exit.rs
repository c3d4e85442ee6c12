//! How a command ends: with a status, or with a failure that has a message as well.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use mutact_check::Cause;
use mutact_syntax::Diagnostic;

use crate::output::console;

/// The exit codes, from the mildest to the gravest. Of several, the gravest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    Undecided,
    BadInput,
    /// Something was shown to be wrong: a counterexample, a failed test, a disagreement.
    Found,
    /// A solver, the system under test or mutact itself broke down.
    Broken,
    Interrupted,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Done => 0,
            Status::Found => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
            Status::Broken => 4,
            Status::Interrupted => 130,
        })
    }
}

impl From<Cause> for Status {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::SolverFailed | Cause::Internal => Self::Broken,
            Cause::NotInstalled | Cause::Unsupported | Cause::InvalidMutant => Self::BadInput,
            Cause::Interrupted => Self::Interrupted,
            _ => Self::Undecided,
        }
    }
}

/// Why a command could not do its job.
#[derive(Debug)]
pub enum Failure {
    Message(Status, String),
    Source(Diagnostic),
}

impl Failure {
    /// Bad usage or input.
    pub fn input(message: impl Display) -> Self {
        Self::Message(Status::BadInput, message.to_string())
    }

    pub fn broken(message: impl Display) -> Self {
        Self::Message(Status::Broken, message.to_string())
    }

    /// "cannot `verb` `path`: `cause`"
    pub fn file(verb: &str, path: &Path, cause: impl Display) -> Self {
        Self::input(format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// Tells the user.
    pub fn report(&self) -> Status {
        match self {
            Self::Message(status, message) => {
                console::error(message);
                *status
            }
            Self::Source(diagnostic) => {
                console::diagnose(diagnostic);
                Status::BadInput
            }
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Source(diagnostic)
    }
}
