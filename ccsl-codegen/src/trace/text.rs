//! A line for each instant: clock names split by blanks or commas, `-` for none, `#` for comments.
//! A name may stand in double quotes, with `""` for one of its own.

use std::{
    borrow::Cow,
    io::{self, BufRead, Write},
};

use super::{Flaw, Reader, Signals, Writer, lines::Lines};
use crate::source::spelling;

pub(super) struct TextReader<'a, R> {
    lines: Lines<R>,
    signals: &'a Signals<'a>,
}

impl<'a, R: BufRead> TextReader<'a, R> {
    pub(super) fn new(source: R, signals: &'a Signals) -> Self {
        Self { lines: Lines::new(source), signals }
    }
}

impl<R: BufRead> Reader for TextReader<'_, R> {
    fn next(&mut self, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
        while let Some((line, text)) = self.lines.next()? {
            let (mut rest, mut is_instant) = (text.trim_start_matches(is_separator), false);
            while !rest.is_empty() && !rest.starts_with('#') {
                let (name, after) =
                    word(rest).ok_or_else(|| Flaw::at(line, "this `\"` is never closed"))?;
                if name != "-" || rest.starts_with('"') {
                    ticks.extend(
                        self.signals.get(&name).ok_or_else(|| self.signals.unknown(&name, line))?,
                    );
                }
                (rest, is_instant) = (after.trim_start_matches(is_separator), true);
            }
            if is_instant {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }
}

fn is_separator(character: char) -> bool {
    character == ',' || character.is_whitespace()
}

/// The name that `text` starts with, and what follows it.
fn word(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let Some(inside) = text.strip_prefix('"') else {
        let (name, rest) =
            text.split_at(text.find(|it| it == '#' || is_separator(it)).unwrap_or(text.len()));
        return Some((name.into(), rest));
    };
    let mut end = inside.find('"')?;
    while let Some(rest) = inside[end..].strip_prefix("\"\"") {
        end += 2 + rest.find('"')?;
    }
    Some((inside[..end].replace("\"\"", "\"").into(), &inside[end + 1..]))
}

pub(super) struct TextWriter<'a> {
    pub(super) sink: &'a mut dyn Write,
    pub(super) clocks: &'a [&'a str],
}

impl Writer for TextWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        writeln!(self.sink, "{}", spelling::step(ticks.iter().map(|&clock| self.clocks[clock])))
    }

    fn finish(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
