//! `mutact backends`: which solvers there are, and how to get the rest.

use clap::Args;
use mutact_ir::BackendError;
use mutact_registry::{Registry, Settings};
use serde::Serialize;

use crate::exit::{Failure, Status};
use crate::options::{Format, FormatOption, SolverOptions};
use crate::output::table::Align::Left;
use crate::output::table::{Cell, Table};
use crate::output::text::{BAD, DOUBTFUL, GOOD};
use crate::output::{FORMAT, console};

const EXAMPLES: &str = "\
Examples:
  mutact backends
  mutact backends --format json";

/// List the solver backends, and how to get those that are missing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Backends {
    #[command(flatten)]
    output: FormatOption,
    #[command(flatten)]
    solver: SolverOptions,
}

#[derive(Serialize)]
struct Document {
    format: u64,
    backends: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    installed: bool,
    version: Option<String>,
    installation: String,
    /// Why the backend cannot be used.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl Backends {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        let (names, settings) = (registry.names(), self.solver.settings());
        // Most of the time goes to waiting for solvers to start.
        let backends = mutact_check::in_parallel(
            names.len(),
            &names,
            || (),
            |(), name| probe(registry, name, &settings),
        );
        match self.output.format {
            Format::Text => console::print(listing(&backends)),
            Format::Json => console::print_json(&Document {
                format: FORMAT,
                backends,
            }),
        }?;
        Ok(Status::Done)
    }
}

fn probe(registry: &Registry, name: &str, settings: &Settings) -> Entry {
    let (version, installation) = match registry.select(name, settings) {
        Ok(backend) => (backend.version(), backend.installation()),
        Err(error) => (
            Err(BackendError::NotInstalled(error.to_string())),
            error.to_string(),
        ),
    };
    Entry {
        name: name.to_owned(),
        installed: !matches!(version, Err(BackendError::NotInstalled(_))),
        reason: version.as_ref().err().map(ToString::to_string),
        version: version.ok(),
        installation,
    }
}

fn listing(backends: &[Entry]) -> Table {
    let mut table = Table::with_headings(&[
        ("backend", Left),
        ("status", Left),
        ("version, or how to get it", Left),
    ]);
    for backend in backends {
        let (status, detail) = match (&backend.version, &backend.reason) {
            (Some(version), _) => (Cell::styled(GOOD, "installed"), version),
            (_, Some(reason)) if backend.installed => (Cell::styled(BAD, "broken"), reason),
            _ => (Cell::styled(DOUBTFUL, "missing"), &backend.installation),
        };
        let default = if backend.name == Registry::DEFAULT {
            " (default)"
        } else {
            ""
        };
        table.row([
            Cell::new(format!("{}{default}", backend.name)),
            status,
            Cell::new(detail),
        ]);
    }
    table
}
