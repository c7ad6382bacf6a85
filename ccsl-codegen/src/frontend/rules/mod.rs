//! Temporal rules: parses, infers and checks types, and lowers the rules to a monitor of the IR.

mod ast;
mod check;
mod lower;
mod parser;
pub(crate) mod tree;
mod types;

pub(crate) use check::check;
pub(crate) use lower::lower;
pub(crate) use parser::{LEXICON, parse};
