//! Model-based mutation testing for action systems and Mealy machines.

pub mod backend;
pub mod testing;

mod analysis;
mod cli;
mod commands;
mod exit;
mod input;
mod options;
mod output;
mod results;
mod story;
mod suites;

pub use cli::run_cli;
