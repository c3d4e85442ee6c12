//! The CaDiCaL backend of mutact.
