//! Adaptive tests that kill mutants: how they are made, stored and run.
//!
//! A [`Test`] only steers. Whether an output is allowed is always asked of the model, which a
//! [`Suite`] carries with it, so verdicts stay right where the outputs are too many to list.

mod generate;
mod json;
mod suite;
mod test;

pub use generate::{
    Generated, Interrupted, MergeError, Outdated, Subject, generate, kill_chances, merge,
};
pub use suite::{FORMAT, ModelText, MutantRecord, Shard, Status, Suite, SuiteError};
pub use test::{Branch, Next, Test, TestStep};
