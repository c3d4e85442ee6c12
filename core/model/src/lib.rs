//! Action systems: their syntax tree, their meaning and their mutants.

mod align;
pub mod ast;
mod event;
pub mod interpreter;
pub mod mealy;
mod model;
pub mod mutation;
pub mod rules;
pub mod semantics;
mod width;

pub use event::{Event, EventRange, QUIESCENCE, Step, stored};
pub use model::{Declarations, Model, ModelError, Type, Variable};
pub use mutation::{Mutation, Operator, Operators, UnknownOperator, atom, mutations};
