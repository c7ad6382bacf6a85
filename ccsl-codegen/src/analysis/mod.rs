//! Works out what holds in every run of a controller.

pub(crate) mod diagram;
pub(crate) mod model;
mod ranges;
pub(crate) mod reachability;

pub(crate) use ranges::bound_ranges;
