//! Model-based mutation testing for action systems and Mealy machines.

pub mod backend;

mod analysis;
mod cli;
mod commands;
mod exit;
mod input;
mod options;
mod output;
mod results;
mod story;

pub use cli::run_cli;
