//! Passes that store less, from what is known of the reachable states.

mod arrays;
pub(super) mod conjectures;
pub(super) mod constants;
mod delays;
pub(super) mod derived;
mod followers;
pub(super) mod modes;
mod periods;
pub(super) mod ranges;
pub(super) mod rings;
mod rows;
pub(super) mod running_flags;
mod small_counters;

use crate::{
    analysis::{diagram::TooLarge, model::Model},
    ir::Controller,
};

/// What a pass has changed, in the spec's words.
pub(super) type Changes = Result<Vec<String>, TooLarge>;
pub(super) type StatePass = fn(&mut Model, &Controller) -> Changes;
