//! What the commands do, for Rust programs. Nothing here prints or exits.

mod error;
mod model;
mod options;
mod suite;

pub use error::Error;
pub use model::{Model, Mutant};
pub use options::Options;
pub use suite::Suite;
