//! The contract of every backend.

mutact_conformance::suite!(varisat, mutact_varisat::Varisat);
