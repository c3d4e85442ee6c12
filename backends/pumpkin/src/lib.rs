//! The Pumpkin constraint solver as a mutact backend.
