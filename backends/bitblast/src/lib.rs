//! Turns any incremental SAT solver into a mutact backend.
