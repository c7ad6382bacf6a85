//! ClockRDL: relations between clocks, written as small automata.
//!
//! `parser` gives the syntax tree, `elaborate` unfolds the root into primitive instances,
//! and `lower` types each of those and turns it into a rule.

pub(crate) mod ast;
mod builtins;
mod deaths;
mod elaborate;
mod lower;
mod parser;
mod scope;
mod value;

pub(crate) use elaborate::{Elaborator, Foreign, ForeignUse, elaborate, with_elaborator};
pub(crate) use parser::{LEXICON, parse};
