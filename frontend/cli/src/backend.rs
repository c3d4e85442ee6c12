//! Everything that a new solver backend needs.
//!
//! Implement [`Backend`], or for a SAT solver only [`SatSolver`] and wrap it in a [`BitBlaster`]. An SMT
//! solver needs only a [`Solver`] row. Then [register](Registry::register) a [`BackendFactory`] for it,
//! and hand the registry to [`run_cli`](crate::run_cli).

pub use mutact_bitblast::{BitBlaster, SatSolver};
pub use mutact_ir::{
    Answer, Backend, BackendError, BackendFactory, Deadline, Interval, Node, Term, Terms,
};
pub use mutact_registry::{Registry, SelectError, Settings};
pub use mutact_smtlib::{Encoding, SmtLib, Solver};
