//! The commands, each in a file of its own.

mod analyze;
mod backends;
mod check;
mod generate;
mod export;
mod mutate;
mod run;
mod simulate;

use clap::Subcommand;
use mutact_registry::Registry;

use crate::exit::{Failure, Status};

#[derive(Subcommand)]
pub enum Command {
    Generate(generate::Generate),
    Mutate(mutate::Mutate),
    Analyze(analyze::Analyze),
    Check(check::Check),
    Run(run::Run),
    Simulate(simulate::Simulate),
    Export(export::Export),
    Backends(backends::Backends),
}

impl Command {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        match self {
            Self::Generate(command) => command.run(registry),
            Self::Mutate(command) => command.run(),
            Self::Analyze(command) => command.run(registry),
            Self::Check(command) => command.run(registry),
            Self::Run(command) => command.run(),
            Self::Simulate(command) => command.run(),
            Self::Export(command) => command.run(registry),
            Self::Backends(command) => command.run(registry),
        }
    }
}
