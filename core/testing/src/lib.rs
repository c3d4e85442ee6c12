//! Adaptive tests that kill mutants, and their execution.
