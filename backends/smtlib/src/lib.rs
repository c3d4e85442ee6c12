//! SMT-LIB solver processes as mutact backends.
