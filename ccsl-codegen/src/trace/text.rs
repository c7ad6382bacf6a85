//! A line for each instant: clock names split by blanks or commas, `-` for none, `#` for comments.

use std::io::{self, BufRead, Read, Write};

use super::{Flaw, Reader, Signals, Writer};

/// A file that is no trace may have no line ends at all.
const LONGEST_LINE: u64 = 1 << 24;

pub(super) struct TextReader<'a, R> {
    source: R,
    signals: &'a Signals<'a>,
    line: u64,
    bytes: Vec<u8>,
}

impl<'a, R> TextReader<'a, R> {
    pub(super) fn new(source: R, signals: &'a Signals) -> Self {
        Self { source, signals, line: 0, bytes: Vec::new() }
    }
}

impl<R: BufRead> Reader for TextReader<'_, R> {
    fn next(&mut self, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
        loop {
            self.bytes.clear();
            self.line += 1;
            match self.source.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut self.bytes) {
                Ok(0) => return Ok(None),
                Ok(read) if read as u64 == LONGEST_LINE => {
                    return Err(Flaw::at(self.line, "the line is too long"));
                }
                Ok(_) => {}
                Err(error) => return Err(Flaw::of_io(&error, self.line)),
            }
            let text = String::from_utf8_lossy(&self.bytes);
            let names = text.split('#').next().unwrap_or_default();
            let names = names.split(|it: char| it == ',' || it.is_whitespace());
            let mut names = names.filter(|name| !name.is_empty()).peekable();
            if names.peek().is_some() {
                for name in names.filter(|&name| name != "-") {
                    ticks.extend(
                        self.signals
                            .get(name)
                            .ok_or_else(|| self.signals.unknown(name, self.line))?,
                    );
                }
                return Ok(Some(self.line));
            }
        }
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
