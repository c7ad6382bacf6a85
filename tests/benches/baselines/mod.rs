//! Hand-written machines for the specs in `../specs`: the yardstick for generated code.
//!
//! They are frozen, so that figures stay comparable. They use only `core` and `heapless` and cannot
//! panic, so that firmware can include this module as it is.
#![deny(clippy::std_instead_of_core, clippy::std_instead_of_alloc)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used, clippy::expect_used)]

mod alternation;
mod causes;
mod dataflow;
mod links;
pub mod monitors;
pub mod nodes;
mod pipeline;
mod precedes;
mod semaphore;
mod tasks;

pub use alternation::Alternation;
pub use causes::Causes;
pub use dataflow::Dataflow;
pub use pipeline::Pipeline;
pub use precedes::Precedes;
pub use semaphore::Semaphore;
pub use tasks::Tasks;

/// Why a step was not taken, with the index of the constraint to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation<Index = u8> {
    Refused(Index),
    FullQueue(Index),
}

/// The part of `ccsl_rt::Controller` that is measured. An error leaves the state as it was.
///
/// `Index` is wide enough to number the spec's constraints.
pub trait Baseline<Index = u8> {
    /// A bit for each clock. The spec's first clock is the lowest bit.
    type Mask: Copy;

    const INITIAL: Self;

    /// Takes exactly this step.
    fn tick(&mut self, ticks: Self::Mask) -> Result<(), Violation<Index>>;

    /// Takes the step that holds `must` and as many other clocks as it can, earlier ones first.
    /// Inputs tick only if they are in `must`.
    fn step(&mut self, must: Self::Mask) -> Result<Self::Mask, Violation<Index>>;
}
