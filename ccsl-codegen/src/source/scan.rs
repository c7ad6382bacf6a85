//! Splits text into tokens, by the table that a language gives.

use super::{FileId, Problem, Problems, Span, long_name, pasted};
use crate::limits;

/// The lexical facts of one language.
#[derive(Debug)]
pub(crate) struct Lexicon {
    /// Where one starts another, the longer comes first.
    pub(crate) symbols: &'static [&'static str],
    /// The characters that open and close a string.
    pub(crate) quotes: &'static [char],
    pub(crate) line_comments: &'static [&'static str],
    /// What opens and what closes each. They do not nest.
    pub(crate) block_comments: &'static [[&'static str; 2]],
    /// A number may have a point, an exponent and letters after it, for the parser to make sense of.
    pub(crate) has_fractions: bool,
    /// Words that are never names. Any other keyword is one only where the grammar has it.
    pub(crate) reserved: &'static [&'static str],
}

impl Lexicon {
    /// Comments as in Rust, and whole numbers.
    pub(crate) const PLAIN: Self = Self {
        symbols: &[],
        quotes: &[],
        line_comments: &["//"],
        block_comments: &[["/*", "*/"]],
        has_fractions: false,
        reserved: &[],
    };

    /// The length of the comment that `text` starts with, or `Err` if that is never closed.
    pub(super) fn comment(&self, text: &str) -> Option<Result<usize, ()>> {
        if self.line_comments.iter().any(|start| text.starts_with(start)) {
            return Some(Ok(text.find('\n').unwrap_or(text.len())));
        }
        let [opening, closing] =
            self.block_comments.iter().find(|[opening, _]| text.starts_with(opening))?;
        Some(
            text[opening.len()..]
                .find(closing)
                .map(|end| opening.len() + end + closing.len())
                .ok_or(()),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name or a keyword: the parser knows which.
    Word,
    Number,
    /// With its quotes. There are no escapes.
    String,
    Symbol,
    /// Already reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
}

/// The tokens of `text`, closed by one of kind `End`.
pub(crate) fn scan(
    file: FileId,
    text: &str,
    lexicon: &Lexicon,
    problems: &mut Problems,
) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let span = |length: usize| Span::new(file, start..start + length);
        let length_until = |stop: &dyn Fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (kind, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if let Some(comment) = lexicon.comment(rest) {
            comment.map(|length| (None, length)).unwrap_or_else(|()| {
                problems.add(Problem::error(span(2), "this comment is never closed"));
                (Some(TokenKind::Invalid), rest.len())
            })
        } else if lexicon.has_fractions
            && matches!(rest.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
        {
            (Some(TokenKind::Number), fraction_length(rest))
        } else if first.is_alphanumeric() || first == '_' {
            let length = length_until(&|c| !(c.is_alphanumeric() || c == '_'));
            (Some(classify_word(&rest[..length], span(length), problems)), length)
        } else if lexicon.quotes.contains(&first) {
            let end = rest[1..].find([first, '\n']).map_or(rest.len(), |end| end + 1);
            if rest[end..].starts_with(first) {
                // Two different strings must not become equal, nor one differ from what the file has.
                if rest[..end].contains('\u{fffd}') {
                    let problem = Problem::error(span(end + 1), "this string is not UTF-8");
                    problems.add(problem.help("save the file as UTF-8"));
                }
                (Some(TokenKind::String), end + 1)
            } else {
                problems.add(Problem::error(span(1), "this string is never closed"));
                (Some(TokenKind::Invalid), end)
            }
        } else if let Some(symbol) =
            lexicon.symbols.iter().find(|symbol| rest.starts_with(**symbol))
        {
            (Some(TokenKind::Symbol), symbol.len())
        } else {
            problems.add(stray(first, span(first.len_utf8())));
            (Some(TokenKind::Invalid), first.len_utf8())
        };
        if kind.is_some() && tokens.len() == limits::TOKENS {
            let message = format!("a file has at most {} words and symbols", limits::TOKENS);
            problems.add(Problem::limit(span(length), message));
            tokens.clear();
            break;
        }
        tokens.extend(kind.map(|kind| Token { kind, span: span(length) }));
        start += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.range().end);
    tokens.push(Token { kind: TokenKind::End, span: Span::new(file, end..end) });
    tokens
}

/// The point of `1..3` or `a^3.[i]` is not that of a number.
pub(crate) fn fraction_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let after = |start: usize, belongs: fn(&u8) -> bool| {
        start + bytes[start..].iter().take_while(|byte| belongs(byte)).count()
    };
    let mut end = after(0, u8::is_ascii_digit);
    if bytes.get(end) == Some(&b'.') && !matches!(bytes.get(end + 1), Some(b'.' | b'[')) {
        end = after(end + 1, u8::is_ascii_digit);
    }
    if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[end..] {
        end += 2;
    }
    after(end, |byte| byte.is_ascii_alphanumeric() || *byte == b'_')
}

fn classify_word(word: &str, span: Span, problems: &mut Problems) -> TokenKind {
    let problem = if word.len() > limits::NAME_BYTES {
        long_name(span)
    } else if !word.is_ascii() {
        Problem::error(span, format!("`{word}` is not a name"))
            .help("names are made of ASCII letters, digits and `_`")
    } else if !word.starts_with(|c: char| c.is_ascii_digit()) {
        return TokenKind::Word;
    } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return TokenKind::Number;
    } else {
        Problem::error(span, format!("`{word}` is not a number"))
            .help("numbers are decimal digits, and names do not start with one")
    };
    problems.add(problem);
    TokenKind::Invalid
}

fn stray(character: char, span: Span) -> Problem {
    let problem =
        Problem::error(span, format!("unexpected character `{}`", character.escape_debug()));
    pasted::hint(character).into_iter().fold(problem, Problem::help)
}
