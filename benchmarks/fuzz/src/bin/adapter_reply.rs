//! The lines of the adapter protocol.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mutact_testing::fuzz_reply(bytes));
