//! Light-CCSL text to the syntax tree of CCSL.

use super::ast::File;
use crate::source::{FileId, Lexicon, Problem, Problems};

pub(super) const LEXICON: Lexicon = Lexicon { symbols: &[], quotes: &['"', '\''] };

pub(super) fn parse(_id: FileId, _text: &str, problems: &mut Problems) -> File {
    problems.add(Problem::unplaced("Light-CCSL cannot be read"));
    File::default()
}
