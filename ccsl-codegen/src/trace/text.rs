//! A line for each instant: clock names split by blanks or commas, `-` for none, `#` for comments.

use std::io::{self, BufRead, Write};

use super::{Flaw, Reader, Signals, Writer, lines::Lines};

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
            let names = text.split('#').next().unwrap_or_default();
            let names = names.split(|it: char| it == ',' || it.is_whitespace());
            let mut names = names.filter(|name| !name.is_empty()).peekable();
            if names.peek().is_some() {
                for name in names.filter(|&name| name != "-") {
                    ticks.extend(
                        self.signals.get(name).ok_or_else(|| self.signals.unknown(name, line))?,
                    );
                }
                return Ok(Some(line));
            }
        }
        Ok(None)
    }
}

pub(super) struct TextWriter<'a> {
    pub(super) sink: &'a mut dyn Write,
    pub(super) clocks: &'a [&'a str],
    pub(super) is_json: bool,
}

impl Writer for TextWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        let names: Vec<&str> = ticks.iter().map(|&clock| self.clocks[clock]).collect();
        if self.is_json {
            return writeln!(
                self.sink,
                "{}",
                serde_json::json!({ "type": "step", "ticks": names })
            );
        }
        writeln!(self.sink, "{}", if names.is_empty() { "-".to_owned() } else { names.join(" ") })
    }

    fn finish(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
