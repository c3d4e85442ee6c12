//! Reads and prints the models of mutact.
