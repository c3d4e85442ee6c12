//! The backends that come with mutact: the only list of them.

use std::sync::Arc;

use mutact_ir::BackendFactory;

use crate::{Registry, SelectError, Settings};

#[derive(Clone, Copy, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Builtin {
    Cadical,
    Varisat,
}

impl Builtin {
    pub fn factory(
        self,
        _registry: &Registry,
        _settings: &Settings,
    ) -> Result<Arc<dyn BackendFactory>, SelectError> {
        Ok(match self {
            Self::Cadical => Arc::new(mutact_cadical::Cadical),
            Self::Varisat => Arc::new(mutact_varisat::Varisat),
        })
    }
}
