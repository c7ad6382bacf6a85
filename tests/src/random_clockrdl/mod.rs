//! Random ClockRDL specs that are valid and well typed. A seed fixes the spec.
//!
//! Most are free-form: a few relations with random state, guards and actions. The others are large
//! regular networks of small relations, which the solver treats in ways of their own.

mod automaton;
mod code;
mod composite;
mod constant;
mod construct;
mod draft;
mod expression;
mod function;
mod gauge;
mod layout;
mod network;
mod place;
mod primitive;
mod scope;
mod signature;
mod statement;
mod types;

use std::collections::BTreeSet;

pub use construct::Construct;

use crate::sample::Sample;

/// A spec, and what it is made of.
#[derive(Clone, Debug)]
pub struct RandomSpec {
    /// Its files and options.
    pub sample: Sample,
    /// What its instantiated relations and its options use.
    pub constructs: BTreeSet<Construct>,
}

/// The spec for `seed`.
pub fn generate(seed: u64) -> RandomSpec {
    let draft = draft::Draft::new(seed);
    let sample = if seed % 10 < 3 { network::spec(&draft) } else { composite::spec(&draft) };
    RandomSpec { sample, constructs: draft.into_constructs() }
}
