//! Reachability in a transition system given as terms: what every relation comes down to.

pub(crate) mod bmc;
mod board;
pub(crate) mod breadth_first;
mod diagrams;
mod ic3;
mod race;
mod scheduler;
mod system;

pub(crate) use board::{Finding, Lane};
pub(crate) use race::Race;
pub(crate) use system::{
    Hit, Problem, System, Target, Twin, Valuation, has_values, state_variables,
};
