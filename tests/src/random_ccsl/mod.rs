//! Random CCSL specs that are valid. A seed fixes the spec.
//!
//! Most are free-form: a few clocks, with nested expressions, modes and reusable relations. The others
//! are large and regular, which the solver treats in ways of their own.

mod block;
mod clockrdl;
mod construct;
mod expression;
mod files;
mod modes;
mod number;
mod relation;
mod reuse;
mod structured;
mod writer;

pub use construct::Construct;

use crate::choices::{Choices, RandomSpec};
use writer::Writer;

/// The spec for `seed`.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let sample =
        if seed % 4 == 3 { structured::spec(&choices) } else { Writer::new(&choices).spec() };
    choices.finish(sample)
}
