//! What the tests and benchmarks share.

pub mod cases;
pub mod choices;
pub mod corpus;
pub mod driver;
pub mod equivalence;
pub mod extremes;
pub mod fuzzing;
pub mod peak;
pub mod ports;
pub mod random;
pub mod random_banks;
pub mod random_ccsl;
pub mod random_clockrdl;
pub mod random_everyday;
pub mod random_lustre;
pub mod random_rules;
pub mod rng;
pub mod sample;
pub mod scratch;
mod text;

/// The Rust in the manual runs as doc tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/controllers.md")]
    struct Controllers;
    #[doc = include_str!("../../docs/generating.md")]
    struct Generating;
    #[doc = include_str!("../../docs/lustre.md")]
    struct Lustre;
    #[doc = include_str!("../../docs/rules.md")]
    struct Rules;
    #[doc = include_str!("../../docs/testing.md")]
    struct Testing;
}
