//! Why a call into the library could not do its job.

use std::fmt;

use mutact_check::Undecided;
use mutact_syntax::Diagnostic;

/// Why a model could not be read, or a suite not be made.
#[derive(Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model does not load. The message shows the place in its source.
    #[error(transparent)]
    Source(#[from] Diagnostic),
    /// The solver is missing, broke down or cannot express the model.
    #[error(transparent)]
    Solver(Undecided),
}

/// The message, since this is what `unwrap` and `?` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
