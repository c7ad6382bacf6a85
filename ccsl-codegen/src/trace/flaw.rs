use std::io;

use crate::source::pasted;

/// Why a trace cannot be read.
#[derive(Debug)]
pub(crate) struct Flaw {
    /// `None` if reading itself failed.
    pub(crate) line: Option<u64>,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}

impl Flaw {
    pub(super) fn at(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into(), help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The cause may be a character in `text` that only looks right.
    pub(super) fn or_pasted(self, text: &str) -> Self {
        text.chars().find_map(pasted::hint).into_iter().fold(self, Self::help)
    }

    pub(super) fn of_io(error: &io::Error, line: u64) -> Self {
        use io::ErrorKind::{InvalidData, UnexpectedEof};
        let line = matches!(error.kind(), InvalidData | UnexpectedEof).then_some(line);
        Self { line, message: error.to_string(), help: None }
    }
}
