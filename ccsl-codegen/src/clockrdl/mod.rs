//! ClockRDL: relations between clocks, written as small automata.

pub(crate) mod ast;
mod imports;
mod parser;

pub(crate) use imports::load_program;
pub(crate) use parser::LEXICON;
