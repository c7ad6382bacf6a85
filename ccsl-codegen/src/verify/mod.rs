//! Runs a controller without generating code: one step at a time, or through all its states.

mod bounds;
mod findings;
mod instant;
mod local;
mod order;
mod parts;
mod search;
mod steps;
mod store;
mod whole;

pub use bounds::Bound;
pub use findings::{Citation, Finding, Kind};
pub(crate) use instant::{Instant, Model, Rejection, Step, Stuck};
pub(crate) use search::{Automaton, automaton};
pub(crate) use whole::check;
pub use whole::{Report, Verdict};
