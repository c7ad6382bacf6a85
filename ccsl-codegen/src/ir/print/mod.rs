//! Lists the IR for people to read, in the spec's names. Nothing parses the listing.
//!
//! A `?` marks an operation that may fault. `$1` is a test of the constraint at hand, and `$1@4` one of
//! constraint 4. Where two things have the same name, the later one has its position after a `#`.
//! [`code::Names`] prints a single expression or body.

pub(crate) mod code;
mod controller;
mod decision;
mod procedure;
mod term;
#[cfg(test)]
mod tests;
mod values;

use std::fmt::{self, Display};

use rustc_hash::FxHashSet;

use super::Origin;
use crate::source::Quote;

/// Lines of text, indented by their nesting.
#[derive(Default)]
struct Listing {
    text: String,
    depth: usize,
}

impl Listing {
    fn line(&mut self, line: impl Display) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    /// A line, with what `content` writes indented below it.
    fn nest(&mut self, head: impl Display, content: impl FnOnce(&mut Self)) {
        self.line(head);
        self.depth += 1;
        content(self);
        self.depth -= 1;
    }

    /// As [`Self::nest`], but without the head if there is nothing below it.
    fn section(&mut self, head: impl Display, content: impl FnOnce(&mut Self)) {
        let (start, mut is_empty) = (self.text.len(), false);
        self.nest(head, |listing| {
            let below = listing.text.len();
            content(listing);
            is_empty = listing.text.len() == below;
        });
        if is_empty {
            self.text.truncate(start);
        }
    }
}

impl Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn joined(parts: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    Vec::from_iter(parts.into_iter().map(|part| part.to_string())).join(separator)
}

/// Makes the names distinct, and each a single word.
fn distinct(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let names = names.into_iter().map(|name| name.as_ref().replace(' ', "_")).enumerate();
    let unique = |(position, name): (usize, String)| {
        if !name.is_empty() && seen.insert(name.clone()) {
            name
        } else {
            format!("{name}#{position}")
        }
    };
    names.map(unique).collect()
}

fn one_line(text: &str) -> String {
    joined(text.split_whitespace(), " ")
}

fn quote(Quote { text, file, line }: &Quote) -> String {
    format!("`{}` ({file}:{line})", one_line(text))
}

fn origin(origin: &Origin) -> String {
    format!("{}: {}", origin.label, quote(&origin.quote))
}
