//! The commands of `mutact-bench`. Tables go to standard output, and progress to standard error.

mod mutact;
mod peers;
mod process;
mod table;
mod targets;
mod walks;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Parser;

use crate::models::shipped;

/// Measures the mutact binary, and prints Markdown tables
#[derive(Parser)]
#[command(name = "mutact-bench")]
enum Command {
    Peers(peers::Peers),
    Targets(targets::Targets),
    Walks(walks::Walks),
    #[command(hide = true)]
    Measure(process::Measure),
}

/// Runs the `mutact-bench` command line on this process's arguments.
pub fn run_command() -> ExitCode {
    let result = match Command::parse() {
        Command::Peers(command) => command.run(),
        Command::Targets(command) => command.run(),
        Command::Walks(command) => command.run(),
        Command::Measure(command) => command.run(),
    };
    if let Err(error) = result {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|it| (1e-3..1e9).contains(it));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected a positive number of seconds")
}

/// The full paths of the `chosen` models, or else of the `usual` ones in `models/`.
fn models(chosen: &[PathBuf], usual: &[&str]) -> Result<Vec<PathBuf>> {
    if chosen.is_empty() {
        return Ok(usual.iter().copied().map(shipped).collect());
    }
    let locate = |it: &PathBuf| {
        fs::canonicalize(it).with_context(|| format!("cannot read {}", it.display()))
    };
    chosen.iter().map(locate).collect()
}
