//! The backends of mutact, by name.
