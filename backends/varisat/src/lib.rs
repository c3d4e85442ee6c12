//! The Varisat backend of mutact.
