//! The text of the files that have been read.

use std::path::PathBuf;

use super::{FileId, Lexicon, Problems, Span, TokenKind, scan};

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
    pub(super) first_line: usize,
    pub(super) line_starts: Vec<usize>,
}

/// Every file read so far.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    pub(super) files: Vec<SourceFile>,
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
    pub(super) fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}
