//! The `varisat` backend of mutact: a SAT solver in pure Rust.

mod solver;
mod tripwire;

use mutact_bitblast::BitBlaster;
use mutact_ir::{Backend, BackendError, BackendFactory};

/// Makes backends that bit-blast to Varisat.
#[derive(Clone, Copy, Debug, Default)]
pub struct Varisat;

impl BackendFactory for Varisat {
    fn name(&self) -> &'static str {
        "varisat"
    }

    fn version(&self) -> Result<String, BackendError> {
        // The library does not say, so the manifest pins it.
        Ok("0.2.2".to_owned())
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        Ok(Box::new(BitBlaster::new(solver::Solver::default())))
    }
}
