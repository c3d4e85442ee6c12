//! Benchmarks of mutact, and its comparison with other model checkers.
//!
//! [`run_suites`] measures the library with criterion. [`run_command`] measures whole processes.

mod commands;
mod models;
mod suites;

pub use commands::run_command;
pub use suites::run_suites;
