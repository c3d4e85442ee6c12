//! The contract between the engines and a solver.

use crate::{Deadline, Term, Terms};

/// What a solver says about a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Some values of the variables satisfy it.
    Sat,
    /// None do.
    Unsat,
    /// The deadline expired or the solver gave up, for the reason given.
    Unknown(String),
}

impl Answer {
    /// The answer once the deadline has expired.
    pub fn out_of_time() -> Self {
        Self::Unknown("out of time".to_owned())
    }
}

/// Why a solver could not answer. The backend is not used again afterwards.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BackendError {
    /// The solver is not on this machine. The text says how to get it.
    #[error("{0}")]
    NotInstalled(String),
    /// The solver cannot express the query.
    #[error("{0}")]
    Unsupported(String),
    /// The solver crashed or broke its protocol.
    #[error("{0}")]
    Failed(String),
}

/// An incremental solver for [`Terms`].
///
/// Every call on one backend passes the same arena, which may have grown in between, so a backend
/// can keep its translations by [`Term::index`]. Any method added later will have a default.
pub trait Backend {
    /// Requires the boolean `term` to hold in every later check.
    fn assert(&mut self, terms: &Terms, term: Term) -> Result<(), BackendError>;

    /// Whether the assertions can hold together with `assumptions`, which are any boolean terms and
    /// count for this check alone.
    ///
    /// Soon after `deadline` expires the answer is [`Answer::Unknown`]. The backend stays usable.
    fn check(
        &mut self,
        terms: &Terms,
        assumptions: &[Term],
        deadline: &Deadline,
    ) -> Result<Answer, BackendError>;

    /// The values of `variables` in the solution of the last check, which was [`Answer::Sat`] and has
    /// not been followed by an assertion.
    ///
    /// Truth values are 0 and 1. A variable that no query mentions has the least value of its range.
    fn values(&mut self, terms: &Terms, variables: &[Term]) -> Result<Vec<i128>, BackendError>;

    /// Some of `assumptions` that suffice to contradict the assertions. They are those of the last
    /// check, which was [`Answer::Unsat`] and has not been followed by an assertion.
    ///
    /// Naming all of them is right, but makes proofs slower.
    fn failed_assumptions(
        &mut self,
        _terms: &Terms,
        assumptions: &[Term],
        _deadline: &Deadline,
    ) -> Result<Vec<Term>, BackendError> {
        Ok(assumptions.to_vec())
    }
}

/// Makes the instances of one backend, each in the thread that uses it.
pub trait BackendFactory: Send + Sync {
    /// The name that `--backend` takes.
    fn name(&self) -> &str;

    /// The solver's version, or [`BackendError::NotInstalled`].
    fn version(&self) -> Result<String, BackendError>;

    /// A new instance with no assertions.
    fn create(&self) -> Result<Box<dyn Backend>, BackendError>;

    /// How to get the solver.
    fn installation(&self) -> String {
        "built in".to_owned()
    }
}

impl<F: BackendFactory + ?Sized> BackendFactory for std::sync::Arc<F> {
    fn name(&self) -> &str {
        F::name(self)
    }

    fn version(&self) -> Result<String, BackendError> {
        F::version(self)
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        F::create(self)
    }

    fn installation(&self) -> String {
        F::installation(self)
    }
}
