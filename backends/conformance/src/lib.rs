//! The test suite that every mutact backend passes.
//!
//! In a file under `tests/`, one line gives a backend a test for each clause of the contract:
//!
//! ```text
//! mutact_conformance::suite!(my_backend, MyFactory);
//! ```
//!
//! The clauses are the functions of [`contract`]. Each is seeded, and panics at the first breach.

#![expect(
    clippy::missing_panics_doc,
    reason = "a clause reports a breach by panicking"
)]

mod deadlines;
mod incremental;
mod operators;
mod random;
mod subject;

use std::io::Write;

use mutact_ir::{BackendError, BackendFactory};

pub use deadlines::pigeonhole;
pub use random::Puzzle;

/// What a backend must do, one clause a function.
pub mod contract {
    pub use crate::deadlines::{expired_deadline, interrupted_search};
    pub use crate::incremental::{
        assertions_accumulate, assumptions_are_forgotten, constants, deep_and_shared_terms,
        failed_assumptions, instances_are_independent, unmentioned_variables,
        variables_stay_in_range,
    };
    pub use crate::operators::{constant_operands, narrow_operators, wide_operators};
    pub use crate::random::random_sessions;
}

/// Defines the module `$name`, with one test of the factory `$factory` for each clause of [`contract`].
#[macro_export]
macro_rules! suite {
    ($name:ident, $factory:expr) => {
        $crate::suite!(
            $name, $factory;
            constants assertions_accumulate assumptions_are_forgotten failed_assumptions
            variables_stay_in_range unmentioned_variables instances_are_independent
            deep_and_shared_terms narrow_operators constant_operands wide_operators
            random_sessions expired_deadline interrupted_search
        );
    };
    ($name:ident, $factory:expr; $($clause:ident)+) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            $(
                #[test]
                fn $clause() {
                    let factory = $factory;
                    if $crate::installed(&factory) {
                        $crate::contract::$clause(&factory);
                    }
                }
            )+
        }
    };
}

/// Whether the solver is on this machine. If it is not, says on standard error that a test is skipped.
///
/// # Panics
/// If the solver is missing and the variable `CI` is set, or if it is there but broken.
pub fn installed(factory: &dyn BackendFactory) -> bool {
    match factory.version() {
        Ok(_) => true,
        Err(BackendError::NotInstalled(why)) if std::env::var_os("CI").is_none() => {
            let thread = std::thread::current();
            let notice = format!("SKIPPED {}: {why}\n", thread.name().unwrap_or("a test"));
            // The test harness would hide what `eprintln!` writes.
            let _ = std::io::stderr().write_all(notice.as_bytes());
            false
        }
        Err(error) => panic!("{} cannot be tested: {error}", factory.name()),
    }
}
