//! The backends of mutact, by name.

mod builtin;

use std::path::PathBuf;
use std::sync::Arc;

use mutact_ir::BackendFactory;
use strum::VariantNames;

use builtin::Builtin;

/// What the command line says about backends, beyond a name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The command line of the solver behind `smtlib`.
    pub solver_command: Option<String>,
    /// The members of `portfolio`. If empty, they are chosen from what is installed.
    pub portfolio: Vec<String>,
    /// A directory in which to write every query as a file of its own.
    pub dump: Option<PathBuf>,
}

/// Why no backend could be selected. Always a mistake in the name or the [`Settings`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectError {
    /// No backend has this name.
    #[error("there is no backend `{name}`; {}", match .suggestion {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => format!("choose from {}", .known.join(", ")),
    })]
    Unknown {
        /// The name that was asked for.
        name: String,
        /// A name that is spelt much like it.
        suggestion: Option<String>,
        /// All names.
        known: Vec<String>,
    },
    /// The settings make no sense, for the reason given.
    #[error("{0}")]
    Settings(String),
}

/// The built-in backends, and any that were added to them.
#[derive(Clone)]
pub struct Registry {
    added: Vec<Arc<dyn BackendFactory>>,
}

impl Registry {
    /// The name of the backend to use when none is asked for.
    pub const DEFAULT: &str = "cadical";

    /// The backends that come with mutact.
    pub fn builtin() -> Self {
        Self { added: Vec::new() }
    }

    /// Adds a backend under its [`BackendFactory::name`], in place of any other of that name.
    pub fn register(&mut self, factory: impl BackendFactory + 'static) -> &mut Self {
        self.added.retain(|other| other.name() != factory.name());
        self.added.push(Arc::new(factory));
        self
    }

    /// All names: the built-in ones, then the added ones.
    pub fn names(&self) -> Vec<String> {
        let added = self.added.iter().map(|factory| factory.name());
        let new = added.filter(|name| !Builtin::VARIANTS.contains(name));
        let builtin = Builtin::VARIANTS.iter().copied();
        builtin.chain(new).map(str::to_owned).collect()
    }

    /// The backend called `name`. Whether its solver is installed shows only when it is used.
    pub fn select(
        &self,
        name: &str,
        settings: &Settings,
    ) -> Result<Arc<dyn BackendFactory>, SelectError> {
        if let Some(added) = self.added.iter().find(|factory| factory.name() == name) {
            return Ok(Arc::clone(added));
        }
        let builtin: Builtin = name.parse().map_err(|_| self.unknown(name))?;
        builtin.factory(self, settings)
    }

    fn unknown(&self, name: &str) -> SelectError {
        let (known, lowercase) = (self.names(), name.to_lowercase());
        let suggestion = (known.iter())
            .map(|known| (strsim::damerau_levenshtein(known, &lowercase), known))
            .filter(|&(distance, known)| distance <= known.len().div_ceil(3))
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, similar)| similar.clone());
        SelectError::Unknown {
            name: name.to_owned(),
            suggestion,
            known,
        }
    }
}
