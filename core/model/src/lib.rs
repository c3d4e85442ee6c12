//! Action systems: their syntax tree, their meaning and their mutants.

pub mod ast;
mod model;
mod width;

pub use model::{Declarations, Model, ModelError, Type, Variable};
