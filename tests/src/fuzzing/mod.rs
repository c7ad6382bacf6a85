//! What the fuzzer in `tests/fuzz` shares with the test that stands in for it.

pub mod exercise;
pub mod mutate;
pub mod options;
