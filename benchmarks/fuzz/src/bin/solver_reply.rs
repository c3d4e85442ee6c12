//! What an SMT solver prints.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mutact_smtlib::fuzz_reply(bytes));
