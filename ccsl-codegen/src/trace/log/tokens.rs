//! The tokens of a log. It reads bytes and not lines, since a whole log may be one line.

use std::io::{BufRead, BufReader, ErrorKind};

use crate::trace::Flaw;

/// A file that is no log may be a single token.
const LONGEST_WORD: usize = 4096;
const LONGEST_STRING: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    /// It starts like one.
    Number,
    Text,
    Symbol(u8),
    End,
}

pub(super) struct Tokens<'a> {
    /// The outer buffer spares each byte a dynamic call.
    source: BufReader<Box<dyn BufRead + 'a>>,
    source_line: u64,
    pub(super) token: Token,
    /// Of the token, without quotes.
    pub(super) text: String,
    /// Of the token. The end has that of the token before it.
    pub(super) line: u64,
}

impl<'a> Tokens<'a> {
    /// It stands before the first token.
    pub(super) fn new(source: Box<dyn BufRead + 'a>) -> Self {
        let source = BufReader::new(source);
        Self { source, source_line: 1, token: Token::End, text: String::new(), line: 1 }
    }

    /// After a symbol it reads no further, so an entry from a pipe is judged at once.
    pub(super) fn advance(&mut self) -> Result<(), Flaw> {
        self.text.clear();
        self.token = loop {
            let Some(first) = self.take_if(|_| true)? else { break Token::End };
            if first.is_ascii_whitespace() {
                continue;
            }
            if first == b'#' || first == b'/' && self.take_if(|next| next == b'/')?.is_some() {
                while self.take_if(|next| next != b'\n')?.is_some() {}
                continue;
            }
            self.line = self.source_line;
            break match first {
                b'"' | b'\'' => self.string(first)?,
                b'0'..=b'9' | b'-' | b'+' | b'.' => self.word(first, Token::Number)?,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(first, Token::Name)?,
                0x80.. => {
                    self.wide_blank(first)?;
                    continue;
                }
                _ => Token::Symbol(first),
            };
        };
        Ok(())
    }

    pub(super) fn is_at(&self, symbol: u8) -> bool {
        self.token == Token::Symbol(symbol)
    }

    /// Goes past the symbol, if it is there.
    pub(super) fn eat(&mut self, symbol: u8) -> Result<bool, Flaw> {
        if self.is_at(symbol) { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, symbol: u8, wanted: &str) -> Result<(), Flaw> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub(super) fn expected(&self, wanted: &str) -> Flaw {
        self.flaw(format!("expected {wanted}, found {}", self.describe()))
    }

    pub(super) fn flaw(&self, message: String) -> Flaw {
        Flaw::at(self.line, message)
    }

    pub(super) fn describe(&self) -> String {
        match self.token {
            Token::Name | Token::Number => format!("`{:.80}`", self.text),
            Token::Text => "a string".to_owned(),
            Token::Symbol(byte) if byte.is_ascii_graphic() => format!("`{}`", char::from(byte)),
            Token::Symbol(byte) => format!("the byte {byte:#04x}"),
            Token::End => "the end of the log".to_owned(),
        }
    }

    /// Outside strings and comments, the only characters beyond ASCII are blanks.
    fn wide_blank(&mut self, first: u8) -> Result<(), Flaw> {
        let mut bytes = vec![first];
        for _ in 1..first.leading_ones() {
            bytes.extend(self.take_if(|next| next.leading_ones() == 1)?);
        }
        match String::from_utf8_lossy(&bytes) {
            text if text.trim().is_empty() => Ok(()),
            text => Err(self
                .flaw(format!("unexpected character `{}`", text.escape_debug()))
                .or_pasted(&text)),
        }
    }

    fn word(&mut self, mut last: u8, token: Token) -> Result<Token, Flaw> {
        while self.text.len() < LONGEST_WORD {
            self.text.push(last.into());
            let takes_sign = token == Token::Number && matches!(last, b'e' | b'E');
            let belongs = |next: u8| match next {
                b'+' | b'-' => takes_sign,
                _ => next.is_ascii_alphanumeric() || matches!(next, b'_' | b'.'),
            };
            let Some(next) = self.take_if(belongs)? else { return Ok(token) };
            last = next;
        }
        Err(self.flaw(format!("a name or a number is longer than {LONGEST_WORD} bytes")))
    }

    fn string(&mut self, quote: u8) -> Result<Token, Flaw> {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        loop {
            match self.take_if(|next| next != b'\n')? {
                Some(byte) if byte == quote => break,
                Some(byte) if bytes.len() < LONGEST_STRING => bytes.push(byte),
                Some(_) => return Err(self.flaw("a string is longer than 16 MiB".to_owned())),
                None => return Err(self.flaw("a string does not end on its line".to_owned())),
            }
        }
        // Replacing the bad bytes would make different strings equal.
        self.text = String::from_utf8(bytes)
            .map_err(|_| self.flaw("a string is not UTF-8".to_owned()).or_pasted("\u{fffd}"))?;
        Ok(Token::Text)
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>, Flaw> {
        let next = loop {
            match self.source.fill_buf() {
                Ok(bytes) => break bytes.first().copied().filter(|&byte| is_wanted(byte)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Flaw::of_io(&error, self.source_line)),
            }
        };
        self.source.consume(next.is_some().into());
        self.source_line += u64::from(next == Some(b'\n'));
        Ok(next)
    }
}
