//! A mutact backend that races other backends.
