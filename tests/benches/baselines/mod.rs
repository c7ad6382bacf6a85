//! Hand-written controllers for the specs in `../specs`: the yardstick for generated code.
//!
//! They are frozen, so that figures stay comparable. They use only `core` and `heapless` and cannot
//! panic, so that firmware can include this module as it is.
#![deny(clippy::std_instead_of_core, clippy::std_instead_of_alloc)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used, clippy::expect_used)]

mod alternation;
mod dataflow;
mod pipeline;
mod semaphore;

pub use alternation::Alternation;
pub use dataflow::Dataflow;
pub use pipeline::Pipeline;
pub use semaphore::Semaphore;

/// Why a step was not taken, with the index of the constraint to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    Refused(u8),
    FullQueue(u8),
}

/// The part of `ccsl_rt::Controller` that is measured. An error leaves the state as it was.
pub trait Baseline {
    /// A bit for each clock. The spec's first clock is the lowest bit.
    type Mask: Copy;

    const INITIAL: Self;

    /// Takes exactly this step.
    fn tick(&mut self, ticks: Self::Mask) -> Result<(), Violation>;

    /// Takes the step that holds `must` and as many other clocks as it can, earlier ones first.
    fn step(&mut self, must: Self::Mask) -> Result<Self::Mask, Violation>;
}
