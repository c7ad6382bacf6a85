//! Works out what holds in every run of a controller.

mod ranges;

pub(crate) use ranges::bound_ranges;
