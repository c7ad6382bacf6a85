//! A parser's place in the tokens of one file.

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashSet;

use super::{FileId, Lexicon, Name, Problem, Problems, Reported, Span, Token, TokenKind, scan};
use crate::limits;

pub(crate) type Parsed<T> = Result<T, Reported>;

pub(crate) struct Cursor<'a> {
    text: &'a str,
    lexicon: &'a Lexicon,
    tokens: Vec<Token>,
    pub(crate) position: usize,
    pub(crate) problems: &'a mut Problems,
    /// Positions that the parser has backed out of. Trying them again could take exponential time.
    pub(crate) dead_ends: FxHashSet<usize>,
    nesting: usize,
    gave_up: bool,
    /// Where the last syntax error was, since a second one there is only its echo.
    last_error: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(
        file: FileId,
        text: &'a str,
        lexicon: &'a Lexicon,
        problems: &'a mut Problems,
    ) -> Self {
        let tokens = scan(file, text, lexicon, problems);
        Self {
            text,
            lexicon,
            tokens,
            position: 0,
            problems,
            dead_ends: FxHashSet::default(),
            nesting: 0,
            gave_up: false,
            last_error: None,
        }
    }

    pub(crate) fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub(crate) fn peek_text(&self, ahead: usize) -> &'a str {
        &self.text[self.peek(ahead).span.range()]
    }

    pub(crate) fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(crate) fn kind(&self) -> TokenKind {
        self.peek(0).kind
    }

    pub(crate) fn span(&self) -> Span {
        self.peek(0).span
    }

    pub(crate) fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    pub(crate) fn previous_text(&self) -> &'a str {
        &self.text[self.previous_span().range()]
    }

    /// From `start` to the last token taken.
    pub(crate) fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    pub(crate) fn at(&self, text: &str) -> bool {
        self.peek_text(0) == text
    }

    pub(crate) fn at_end(&self) -> bool {
        self.kind() == TokenKind::End
    }

    pub(crate) fn advance(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(!self.at_end());
        span
    }

    pub(crate) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub(crate) fn expect(&mut self, text: &str) -> Parsed<Span> {
        if self.at(text) { Ok(self.advance()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the bracket that closes the one at `opening`.
    pub(crate) fn close(&mut self, text: &str, opening: Span) -> Parsed<Span> {
        if self.at(text) {
            return Ok(self.advance());
        }
        let problem = self.mismatch(&format!("`{text}`")).related(opening, "to close this");
        Err(self.reject(problem))
    }

    /// Items split by commas, in round brackets.
    pub(crate) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let opening = self.expect("(")?;
        let mut items = Vec::new();
        while !self.at(")") {
            items.push(item(self)?);
            if !self.eat(",") {
                break;
            }
        }
        self.close(")", opening)?;
        Ok(items)
    }

    /// One or more items, split by commas.
    pub(crate) fn separated<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The comments just before the tokens at these positions.
    pub(crate) fn comments(
        &self,
        positions: Range<usize>,
    ) -> impl Iterator<Item = (Span, &'a str)> {
        positions.filter(|&position| position < self.tokens.len()).flat_map(move |position| {
            let mut start = position
                .checked_sub(1)
                .map_or(0, |previous| self.tokens[previous].span.range().end);
            std::iter::from_fn(move || {
                let rest = self.text[start..].trim_start();
                let (first, length) =
                    (self.text.len() - rest.len(), self.lexicon.comment(rest)?.ok()?);
                start = first + length;
                Some((Span::new(self.span().file, first..start), &rest[..length]))
            })
        })
    }

    /// Takes the next token as a name, without its quotes if it is a string.
    pub(crate) fn take_name(&mut self) -> Name {
        let text = self.peek_text(0);
        let text = if self.kind() == TokenKind::String { &text[1..text.len() - 1] } else { text };
        Name { text: text.to_owned(), span: self.advance() }
    }

    pub(crate) fn is_reserved(&self, ahead: usize) -> bool {
        self.lexicon.reserved.contains(&self.peek_text(ahead))
    }

    pub(crate) fn is_name(&self, ahead: usize) -> bool {
        self.peek(ahead).kind == TokenKind::Word && !self.is_reserved(ahead)
    }

    pub(crate) fn name(&mut self, wanted: &str) -> Parsed<Name> {
        if self.is_name(0) {
            return Ok(self.take_name());
        }
        let problem = self.mismatch(wanted);
        Err(self.reject(if self.is_reserved(0) {
            problem.label("this word is reserved")
        } else {
            problem
        }))
    }

    /// `name:`, where one stands.
    pub(crate) fn label(&mut self) -> Option<Name> {
        let label = (self.is_name(0) && self.peek_text(1) == ":").then(|| self.take_name())?;
        self.advance();
        Some(label)
    }

    /// What an import names.
    pub(crate) fn file_name(&mut self) -> Parsed<Name> {
        match self.kind() {
            TokenKind::String => Ok(self.take_name()),
            _ => Err(self.expected("a path in double quotes")),
        }
    }

    /// Takes the next token, which is a number. One that is too large is reported, and reads as 0.
    pub(crate) fn take_integer(&mut self, negative: bool) -> i32 {
        let text = format!("{}{}", if negative { "-" } else { "" }, self.peek_text(0));
        let span = self.advance();
        text.parse().unwrap_or_else(|_| {
            let problem = Problem::error(span, "this number does not fit in 32 bits");
            self.problems.add(problem.note(format!(
                "integers go from {} to {}",
                i32::MIN,
                i32::MAX
            )));
            0
        })
    }

    /// How many blanks stand before the next token, if it is the first of its line.
    pub(crate) fn indentation(&self) -> Option<usize> {
        let before = &self.text[..self.span().range().start];
        let bare = before.trim_end_matches(|it: char| it.is_whitespace() && it != '\n');
        (bare.is_empty() || bare.ends_with('\n')).then(|| before[bare.len()..].chars().count())
    }

    /// The lines of the `///` comments before the next token.
    pub(crate) fn docs(&self) -> Arc<[String]> {
        let start = if self.position == 0 { 0 } else { self.previous_span().range().end };
        let lines = self.text[start..self.span().range().start.max(start)].lines();
        let docs = lines
            .filter_map(|line| line.trim_start().strip_prefix("///"))
            .filter(|doc| !doc.starts_with('/'));
        docs.map(|doc| doc.trim().to_owned()).collect()
    }

    pub(crate) fn mismatch(&self, wanted: &str) -> Problem {
        let found = match self.kind() {
            TokenKind::End => "the end of the spec".to_owned(),
            _ => format!("`{}`", self.peek_text(0)),
        };
        Problem::error(self.span(), format!("expected {wanted}, found {found}"))
    }

    pub(crate) fn expected(&mut self, wanted: &str) -> Reported {
        self.reject(self.mismatch(wanted))
    }

    /// For what other tools read and this one does not. `what` is a plural.
    pub(crate) fn unsupported(&mut self, what: &str) -> Reported {
        self.reject(Problem::error(self.span(), format!("{what} are not supported")))
    }

    /// Reports a syntax error at the next token, unless it follows from an earlier one.
    pub(crate) fn reject(&mut self, problem: Problem) -> Reported {
        let repeated = self.last_error.replace(self.position) == Some(self.position);
        match self.problems.check() {
            Err(reported) if repeated || self.at_end() || self.kind() == TokenKind::Invalid => {
                reported
            }
            _ => self.problems.error(problem),
        }
    }

    /// Runs `parse` one level deeper. The limit keeps every later pass within its stack.
    pub(crate) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.enter()?;
        let parsed = parse(self);
        self.leave();
        parsed
    }

    /// The two halves of [`nested`](Self::nested), for a parser that owns its cursor.
    pub(crate) fn enter(&mut self) -> Parsed<()> {
        if self.nesting == limits::NESTING {
            let message = format!("nested more than {} levels deep", limits::NESTING);
            let reported = self.reject(Problem::limit(self.span(), message));
            self.give_up();
            return Err(reported);
        }
        self.nesting += 1;
        Ok(())
    }

    pub(crate) fn leave(&mut self) {
        self.nesting -= 1;
    }

    /// At a limit, which resuming anywhere inside would only run into again.
    pub(crate) fn give_up(&mut self) {
        (self.position, self.gave_up) = (self.tokens.len() - 1, true);
    }

    /// After an error in something that began at token `start`, skips to where `resumes` holds.
    /// That gets the number of `{` opened since `start` and not closed.
    pub(crate) fn recover(&mut self, start: usize, resumes: impl Fn(&Self, usize) -> bool) {
        if self.gave_up {
            return;
        }
        let failed_at = self.position.max(start + 1);
        self.position = start;
        let mut braces = 0_usize;
        while !self.at_end() && (self.position < failed_at || !resumes(self, braces)) {
            match self.peek_text(0) {
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                _ => {}
            }
            self.advance();
        }
    }
}
