//! The commands, each in a file of its own.

mod analyze;
mod backends;
mod check;
mod mutate;

use clap::Subcommand;
use mutact_registry::Registry;

use crate::exit::{Failure, Status};

#[derive(Subcommand)]
pub enum Command {
    Mutate(mutate::Mutate),
    Analyze(analyze::Analyze),
    Check(check::Check),
    Backends(backends::Backends),
}

impl Command {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        match self {
            Self::Mutate(command) => command.run(),
            Self::Analyze(command) => command.run(registry),
            Self::Check(command) => command.run(registry),
            Self::Backends(command) => command.run(registry),
        }
    }
}
