//! Benchmarks of mutact, and its comparison with other model checkers.
