//! Turns any incremental SAT solver into a mutact backend.
//!
//! Implement [`SatSolver`], and return a [`BitBlaster`] over it from
//! [`BackendFactory::create`](mutact_ir::BackendFactory::create).

mod backend;
mod cnf;
mod dimacs;

use mutact_ir::{Answer, BackendError, Deadline};

pub use backend::BitBlaster;
pub use dimacs::dimacs;

/// An incremental SAT solver.
///
/// Literals are as in DIMACS: variables count from 1, and `-x` is the negation of `x`.
pub trait SatSolver {
    /// Requires one of the literals of `clause`, which may be empty, in every later call.
    fn add_clause(&mut self, clause: &[i32]);

    /// Whether the clauses can hold together with `assumptions`, which count for this call alone.
    ///
    /// Soon after `deadline` expires the answer is [`Answer::Unknown`]. The solver stays usable.
    fn solve(&mut self, assumptions: &[i32], deadline: &Deadline) -> Result<Answer, BackendError>;

    /// The value of `variable` in the solution just found; either value if it has none there.
    fn value(&self, variable: i32) -> bool;

    /// Some of `assumptions`, which were just found to contradict the clauses, that suffice to do so.
    ///
    /// Naming all of them is right, but makes proofs slower.
    fn failed_assumptions(
        &mut self,
        assumptions: &[i32],
        _deadline: &Deadline,
    ) -> Result<Vec<i32>, BackendError> {
        Ok(assumptions.to_vec())
    }
}
