//! What every language needs: files, places in them, tokens, and ways to complain.

mod cursor;
pub(crate) mod decode;
mod diagnostic;
mod loader;
pub(crate) mod pasted;
mod problem;
mod scan;
pub(crate) mod spelling;

pub(crate) use cursor::{Cursor, Name};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use loader::{Input, Loader, read_text};
pub(crate) use problem::{Class, Problem, Problems, Reported};
pub(crate) use scan::{Lexicon, Token, TokenKind, scan};

use std::{ops::Range, path::PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

impl FileId {
    /// The spec itself, as opposed to what it imports.
    pub(crate) const ROOT: Self = Self(0);
}

/// A range of bytes in a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// The loader's size limit keeps offsets within 32 bits.
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    /// Its first bytes.
    pub(crate) fn first(self, length: u32) -> Self {
        Self { end: self.end.min(self.start + length), ..self }
    }

    pub(crate) fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    /// The path that diagnostics show.
    pub(crate) name: String,
    /// The path that generated code holds. It is the same from any working folder on any machine.
    pub(crate) portable_name: String,
    /// Where its imports are looked for first.
    pub(crate) folder: PathBuf,
    /// With `\n` for every line end.
    pub(crate) text: String,
    /// The number of its first line, which is not 1 for a spec inside a Rust file.
    first_line: usize,
    line_starts: Vec<usize>,
}

/// Every file read so far.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
}

/// A constraint's place and words, as a violation shows them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quote {
    pub(crate) text: String,
    pub(crate) file: String,
    pub(crate) line: u32,
}

impl Sources {
    pub(crate) fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.range()]
    }

    /// The line on which `span` starts, from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        let file = self.file(span.file);
        file.first_line + file.line_index(span.range().start)
    }

    /// The text of `span` on one line and without comments, with its place.
    pub(crate) fn quote(&self, span: Span, lexicon: &Lexicon) -> Quote {
        let source = self.text(span);
        let mut text = String::new();
        let mut previous_end = 0;
        for token in scan(span.file, source, lexicon, &mut Problems::default()) {
            let range = token.span.range();
            if range.start > previous_end && token.kind != TokenKind::End {
                text.push(' ');
            }
            previous_end = range.end;
            text.push_str(&source[range]);
        }
        let file = self.file(span.file).portable_name.clone();
        Quote { text, file, line: self.line(span) as u32 }
    }
}

impl SourceFile {
    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}
