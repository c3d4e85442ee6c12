//! The `pumpkin` backend of mutact: a finite-domain constraint solver, with integers as integers.
//!
//! Its arithmetic has 32 bits. A query that needs more is refused as [`BackendError::Unsupported`].

mod backend;
mod store;
mod translation;
mod watchdog;

use mutact_ir::{Backend, BackendError, BackendFactory};

/// Makes backends that post constraints to Pumpkin.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pumpkin;

impl BackendFactory for Pumpkin {
    fn name(&self) -> &'static str {
        "pumpkin"
    }

    fn version(&self) -> Result<String, BackendError> {
        // The library does not say, so the manifest pins it.
        Ok("0.5.0".to_owned())
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        Ok(Box::new(backend::Instance::default()))
    }
}
