//! Algorithms on things that are numbered from 0, for every pass.

mod order;
mod partition;

pub(crate) use order::{components, sorted};
pub(crate) use partition::Partition;
