//! The contract of every backend.

mutact_conformance::suite!(cadical, mutact_cadical::Cadical);
