//! The test suite that every mutact backend passes.
