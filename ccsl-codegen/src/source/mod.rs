//! What every language needs: files, places in them, tokens, and ways to complain.

mod cursor;
pub(crate) mod decode;
mod diagnostic;
mod files;
mod imports;
mod loader;
mod name;
pub(crate) mod pasted;
mod problem;
mod scan;
mod span;
pub(crate) mod spelling;
pub(crate) mod values;

pub(crate) use cursor::{Cursor, Parsed};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use files::{Quote, SourceFile, Sources};
pub(crate) use imports::{Imported, Imports};
pub(crate) use loader::{Input, Loader, read_text};
pub(crate) use name::{Name, long_name, repeats};
pub(crate) use problem::{Class, Problem, Problems, Reported};
pub(crate) use scan::{Lexicon, Token, TokenKind, scan};
pub(crate) use span::{FileId, Span};
