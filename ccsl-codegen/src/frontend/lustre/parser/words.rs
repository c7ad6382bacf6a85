//! Lustre's tokens, and which words are keywords.

use crate::{
    frontend::lustre::types::{Scalar, Value},
    source::{Cursor, Lexicon, Name, Problem, Reported, TokenKind},
};

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        "->", "=>", "<<", ">>", "<=", ">=", "<>", "..", "::", "(", ")", "[", "]", "{", "}", ",",
        ";", ":", ".", "=", "<", ">", "+", "-", "*", "/", "^", "#", "$", "|",
    ],
    quotes: &['"', '\''],
    line_comments: &["--"],
    block_comments: &[["(*", "*)"], ["/*", "*/"]],
    has_fractions: true,
    reserved: &[
        "and", "div", "else", "false", "fby", "if", "let", "mod", "not", "or", "pre", "returns",
        "tel", "then", "true", "var", "when", "xor",
    ],
};

/// These can follow an expression.
const ENDING: &[&str] = &["default", "of", "with"];

pub(super) fn name(cursor: &mut Cursor, what: &str) -> Result<Name, Reported> {
    if cursor.is_name(0) && cursor.peek_text(1) == "::" {
        return Err(cursor.unsupported("packages"));
    }
    cursor.name(what)
}

/// Can this token only start an operand, and not go on with an expression?
pub(super) fn starts_operand(cursor: &Cursor, ahead: usize) -> bool {
    let text = cursor.peek_text(ahead);
    match cursor.peek(ahead).kind {
        TokenKind::Number | TokenKind::String => true,
        TokenKind::Word => {
            cursor.is_name(ahead) && !ENDING.contains(&text)
                || ["true", "false", "if", "not", "pre"].contains(&text)
        }
        _ => ["(", "{", "#", "$"].contains(&text),
    }
}

/// Takes the next token, which is a number. One that is wrong is reported, and reads as 0.
pub(super) fn number(cursor: &mut Cursor, is_negative: bool) -> (Value, Scalar) {
    let (text, sign) = (cursor.peek_text(0), if is_negative { "-" } else { "" });
    let digits = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let (is_real, signed) = (digits.contains(['.', 'e', 'E']), format!("{sign}{digits}"));
    let scalar = match (&text[digits.len()..], is_real) {
        ("", false) => Some(Scalar::Int),
        ("u", false) => Some(Scalar::UInt),
        ("s", false) => Some(Scalar::Short),
        ("us", false) => Some(Scalar::UShort),
        ("", true) => Some(Scalar::Real),
        ("f", true) => Some(Scalar::Float),
        _ => None,
    };
    let span = cursor.advance();
    let Some(scalar) = scalar.filter(|_| signed.parse::<f64>().is_ok()) else {
        let problem = Problem::error(span, format!("`{text}` is not a number"));
        cursor.problems.add(
            problem.help("numbers look like `12`, `12u`, `12s`, `12us`, `1.5`, `1e-3` or `1.5f`"),
        );
        return (Value::Integer(0), Scalar::Int);
    };
    let value = match scalar {
        Scalar::Real => signed.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real),
        Scalar::Float => signed
            .parse()
            .ok()
            .filter(|real: &f32| real.is_finite())
            .map(|real| Value::Real(real.into())),
        _ => signed
            .parse()
            .ok()
            .filter(|integer| scalar.range().contains(integer))
            .map(Value::Integer),
    };
    if value.is_none() {
        cursor.problems.add(Problem::error(
            span,
            format!("`{sign}{text}` does not fit in `{}`", scalar.name()),
        ));
    }
    (value.unwrap_or(if is_real { Value::Real(0.0) } else { Value::Integer(0) }), scalar)
}

/// Takes the next token, which is a string.
pub(super) fn character(cursor: &mut Cursor) -> Result<Value, Reported> {
    match *cursor.peek_text(0).as_bytes() {
        [b'\'', letter, b'\''] => {
            cursor.advance();
            Ok(Value::Integer(letter.into()))
        }
        _ => Err(cursor.expected("one ASCII character in single quotes")),
    }
}
