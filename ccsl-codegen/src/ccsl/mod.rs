//! CCSL: relations and expressions over clocks, with birth, death and modes.
#![allow(dead_code)]

pub(crate) mod ast;
mod light;
mod parser;

use crate::{
    Language,
    source::{FileId, Problems},
};

pub(crate) fn parse(
    language: Language,
    id: FileId,
    text: &str,
    problems: &mut Problems,
) -> ast::File {
    if language == Language::LightCcsl {
        light::parse(id, text, problems)
    } else {
        parser::parse(id, text, problems)
    }
}
