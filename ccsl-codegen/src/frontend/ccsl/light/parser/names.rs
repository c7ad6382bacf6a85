//! Names: plain, in quotes, or after a `^`.

use super::Parsed;
use crate::{
    limits,
    source::{Cursor, Name, Problem, Reported, TokenKind, long_name, spelling},
};

#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "Specification", "Clock", "def", "int", "call", "Precedence", "Alternates", "SubClocking",
    "Synchronizes", "Exclusion", "Let", "be", "repeat", "every", "from", "upTo", "sampledOn",
    "delay", "for", "on", "inf", "sup", "or", "and", "minus", "xor", "nor", "nand", "Infinity",
];

/// Where the name that starts `ahead` tokens from here ends, if one does.
pub(super) fn end_of_name(cursor: &Cursor, ahead: usize) -> Option<usize> {
    let (token, next) = (cursor.peek(ahead), cursor.peek(ahead + 1));
    match (token.kind, cursor.peek_text(ahead)) {
        (TokenKind::String, _) => Some(ahead + 1),
        (TokenKind::Word, word) if !RESERVED.contains(&word) => Some(ahead + 1),
        (_, "^") if next.kind == TokenKind::Word => {
            (next.span.range().start == token.span.range().end).then_some(ahead + 2)
        }
        _ => None,
    }
}

/// Statements have no terminator, so only the `=` tells that a name starts the next one.
pub(super) fn starts_definition(cursor: &Cursor, ahead: usize) -> bool {
    end_of_name(cursor, ahead).is_some_and(|end| cursor.peek_text(end) == "=")
}

/// A name that belongs to the present statement.
pub(super) fn continues_with_name(cursor: &Cursor, ahead: usize) -> bool {
    end_of_name(cursor, ahead).is_some() && !starts_definition(cursor, ahead)
}

pub(super) fn name(cursor: &mut Cursor, wanted: &str) -> Parsed<Name> {
    if end_of_name(cursor, 0).is_none() {
        return Err(no_name(cursor, wanted));
    }
    let start = cursor.span();
    cursor.eat("^");
    let text = cursor.take_name().text.replace(char::is_whitespace, " ");
    let name = Name { text, span: cursor.since(start) };
    if let Some(character) = name.text.chars().find(|&it| !spelling::is_printable(it)) {
        let message = format!("a name cannot hold the character `{}`", character.escape_unicode());
        cursor.problems.add(Problem::error(name.span, message).help("it is invisible; delete it"));
    } else if name.text.len() > limits::NAME_BYTES {
        cursor.problems.add(long_name(name.span));
    } else if name.text.is_empty() {
        cursor.problems.add(Problem::error(name.span, "a name cannot be empty"));
    }
    Ok(name)
}

pub(super) fn clock(cursor: &mut Cursor) -> Parsed<Name> {
    name(cursor, "a clock's name")
}

pub(super) fn no_name(cursor: &mut Cursor, wanted: &str) -> Reported {
    let (problem, word) = (cursor.mismatch(wanted), cursor.peek_text(0));
    cursor.reject(if RESERVED.contains(&word) {
        problem.help(format!("`{word}` is a keyword; as a name it needs quotes: `\"{word}\"`"))
    } else {
        problem
    })
}

/// Reports that a keyword is missing, with a hint if the next token looks like one.
pub(super) fn no_keyword(cursor: &mut Cursor, wanted: &str) -> Reported {
    let (problem, word) = (cursor.mismatch(wanted), cursor.peek_text(0));
    cursor.reject(if RESERVED.contains(&word) {
        problem
    } else {
        problem.suggest(word, RESERVED.iter().copied())
    })
}

pub(super) fn keyword(cursor: &mut Cursor, keyword: &str) -> Parsed<()> {
    if cursor.eat(keyword) { Ok(()) } else { Err(no_keyword(cursor, &format!("`{keyword}`"))) }
}
