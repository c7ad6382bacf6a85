//! Numbered lines of text, one at a time.

use std::{
    borrow::Cow,
    io::{BufRead, Read},
};

use super::Flaw;

/// A file that is no trace may have no line ends at all.
pub(super) const LONGEST_LINE: u64 = 1 << 24;

pub(super) struct Lines<R> {
    source: R,
    line: u64,
    bytes: Vec<u8>,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(source: R) -> Self {
        Self { source, line: 0, bytes: Vec::new() }
    }

    pub(super) fn next(&mut self) -> Result<Option<(u64, Cow<'_, str>)>, Flaw> {
        self.bytes.clear();
        self.line += 1;
        match self.source.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut self.bytes) {
            Ok(0) => Ok(None),
            Ok(read) if read as u64 == LONGEST_LINE => {
                Err(Flaw::at(self.line, "the line is too long"))
            }
            Ok(_) => Ok(Some((self.line, String::from_utf8_lossy(&self.bytes)))),
            Err(error) => Err(Flaw::of_io(&error, self.line)),
        }
    }
}
