//! Light-CCSL text to the syntax tree of CCSL: one flat spec, with the macros expanded.

mod expand;
mod parser;
mod resolve;
mod syntax;

use super::ast::File;
use crate::source::{FileId, Lexicon, Problems};

pub(super) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        "<=", "<-", "<", "{", "}", "[", "]", "(", ")", ",", ":", ";", "=", "~", "#", "$", "+", "-",
        "*", "/", "%", "^", "∞",
    ],
    quotes: &['"', '\''],
    ..Lexicon::PLAIN
};

pub(super) fn parse(id: FileId, text: &str, problems: &mut Problems) -> File {
    let Ok(specification) = parser::parse(id, text, problems) else { return File::default() };
    // After a syntax error, the clocks are still wanted for the types emitted beside it.
    let spec = problems.unless_failed(|problems| {
        let names = resolve::resolve(&specification, problems);
        expand::expand(&specification, &names, problems)
    });
    File { specs: vec![spec], ..File::default() }
}
