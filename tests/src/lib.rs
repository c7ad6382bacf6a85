//! What the tests and benchmarks share.

pub mod cases;
pub mod corpus;
pub mod random_clockrdl;
pub mod rng;
pub mod sample;
pub mod scratch;
