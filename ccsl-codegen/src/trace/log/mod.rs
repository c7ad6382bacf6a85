//! Logs of events (`.evt`), read one instant at a time.

mod events;
mod tokens;
mod values;

use std::io::BufRead;

use super::{Flaw, encoding};
use crate::{
    frontend::rules::tree::{Program, Value},
    reference::rules::{Instant, text},
};
use events::Names;
use tokens::{Token, Tokens};
use values::Number;

/// One instant of a log.
pub(crate) struct Entry {
    /// It has only the events that the rules name.
    pub(crate) instant: Instant,
    pub(crate) line: u64,
    /// All its events as the log has them, or the start of that.
    pub(crate) text: String,
    /// `file:line`, if the log says who wrote it.
    pub(crate) origin: Option<String>,
}

impl Entry {
    /// What stands before the first one.
    pub(crate) fn start(program: &Program) -> Self {
        let instant = Instant { time: program.time.zero(), events: Vec::new() };
        Self { instant, line: 0, text: String::new(), origin: None }
    }
}

pub(crate) struct LogReader<'a> {
    program: &'a Program,
    tokens: Tokens<'a>,
    names: Names<'a>,
    /// The latest, whose buffers the next one reuses.
    pub(crate) entry: Entry,
    /// Its time before that was rounded to the type: as an `f64`, and exactly if it is whole.
    written_time: (f64, Option<i128>),
    has_rounded_time: bool,
    /// Inside braces, the line of the opening one.
    block: Option<u64>,
    /// Each with its line. The caller takes them.
    pub(crate) warnings: Vec<(u64, String)>,
}

impl<'a> LogReader<'a> {
    pub(crate) fn new(source: impl BufRead + 'a, program: &'a Program) -> Result<Self, Flaw> {
        let source = encoding::decode(source).map_err(|error| Flaw::of_io(&error, 1))?;
        Ok(Self {
            program,
            tokens: Tokens::new(source),
            names: Names::new(program),
            entry: Entry::start(program),
            written_time: (0.0, Some(0)),
            has_rounded_time: false,
            block: None,
            warnings: Vec::new(),
        })
    }

    /// Reads the next `entry`, and stops at its last token. `false` at the end of the log.
    pub(crate) fn advance(&mut self) -> Result<bool, Flaw> {
        self.entry.instant.events.clear();
        self.entry.text.clear();
        let mut follows_block = self.tokens.is_at(b'}');
        self.tokens.advance()?;
        if self.block.is_some() && self.tokens.eat(b'}')? {
            (self.block, follows_block) = (None, true);
        }
        if follows_block {
            self.tokens.eat(b';')?;
        }
        match (self.tokens.token, self.block) {
            (Token::End, None) => return Ok(false),
            (Token::End, Some(line)) => return Err(Flaw::at(line, "this `{` is never closed")),
            (_, Some(_)) => self.events()?,
            (_, None) => self.outer_entry()?,
        }
        Ok(true)
    }

    fn outer_entry(&mut self) -> Result<(), Flaw> {
        self.entry.origin = self.origin()?;
        self.entry.line = self.tokens.line;
        if self.tokens.token == Token::Number {
            self.time()?;
            if self.tokens.is_at(b';') {
                return Ok(());
            }
        }
        let line = self.tokens.line;
        if self.tokens.eat(b'{')? {
            if self.tokens.is_at(b'}') {
                return Ok(());
            }
            self.block = Some(line);
        }
        self.events()
    }

    fn origin(&mut self) -> Result<Option<String>, Flaw> {
        if self.tokens.token != Token::Text {
            return Ok(None);
        }
        let file = std::mem::take(&mut self.tokens.text);
        self.tokens.advance()?;
        self.tokens.expect(b':', "`:` after the name of a file")?;
        let line = self.tokens.text.parse::<u64>().ok();
        let line = line.filter(|_| self.tokens.token == Token::Number);
        let line = line.ok_or_else(|| self.tokens.expected("the number of a line"))?;
        self.tokens.advance()?;
        self.tokens.expect(b':', "`:` after the number of a line")?;
        Ok(Some(format!("{file}:{line}")))
    }

    fn time(&mut self) -> Result<(), Flaw> {
        let (tokens, ty) = (&self.tokens, self.program.time);
        let number = Number::parse(&tokens.text).filter(|number| number.real.is_finite());
        let number = number.ok_or_else(|| tokens.expected("a time"))?;
        let time =
            if ty.is_integer() { number.whole.map(Value::Integer) } else { number.of_type(ty) };
        let time = time.ok_or_else(|| {
            let wanted = match ty.is_integer() {
                true => "a whole number of up to 36 digits".to_owned(),
                false => values::demand(ty),
            };
            let (found, ty) = (tokens.describe(), ty.name());
            tokens.flaw(format!("time is `{ty}`, so it must be {wanted}, not {found}"))
        })?;
        let goes_back = match (self.written_time, number.whole) {
            ((_, Some(before)), Some(now)) => now < before,
            ((before, _), _) => number.real < before,
        };
        if goes_back {
            let (real, whole) = self.written_time;
            let before = whole.map_or(real.to_string(), |whole| whole.to_string());
            let flaw = tokens.flaw(format!("time goes back from {before} to {:.80}", tokens.text));
            return Err(flaw.help("the time of a log starts at 0 or later, and does not wrap"));
        }
        if let (&Value::Real(rounded), Some(whole)) = (&time, number.whole)
            && rounded as i128 != whole
            && !std::mem::replace(&mut self.has_rounded_time, true)
        {
            let (rounded, ty) = (text::literal(&time, ty), ty.name());
            let message = format!(
                "`{ty}` rounds the time {whole} to {rounded}; with `time u64;` it would be exact"
            );
            self.warnings.push((tokens.line, message));
        }
        (self.written_time, self.entry.instant.time) = ((number.real, number.whole), time);
        self.tokens.advance()?;
        self.tokens.expect(b':', "`:` after the time")
    }
}
