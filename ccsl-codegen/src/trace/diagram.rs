//! A timing diagram for the terminal, in blocks as wide as it is.

use std::io::{self, Write};

use super::Writer;

/// Every so many instants have their number above them.
const NUMBERED: usize = 5;

pub(super) struct DiagramWriter<'a> {
    sink: &'a mut dyn Write,
    clocks: &'a [&'a str],
    margin: usize,
    per_block: usize,
    written: usize,
    block: Vec<Vec<usize>>,
}

impl<'a> DiagramWriter<'a> {
    pub(super) fn new(sink: &'a mut dyn Write, clocks: &'a [&'a str], width: usize) -> Self {
        let margin = clocks.iter().map(|name| name.len()).max().unwrap_or(0);
        let per_block = (width.saturating_sub(margin + 2) / 2 / NUMBERED).max(1) * NUMBERED;
        Self { sink, clocks, margin, per_block, written: 0, block: Vec::new() }
    }

    fn write_block(&mut self) -> io::Result<()> {
        if self.written > 0 {
            writeln!(self.sink)?;
        }
        let (margin, gap) = (self.margin, 2 * NUMBERED);
        let numbers = (self.written..self.written + self.block.len()).step_by(NUMBERED);
        let ruler: String = numbers.map(|before| format!("{:<gap$}", before + 1)).collect();
        writeln!(self.sink, "{:margin$}  {}", "", ruler.trim_end())?;
        for (clock, name) in self.clocks.iter().enumerate() {
            let marks =
                self.block.iter().map(|ticks| if ticks.contains(&clock) { "─┸" } else { "──" });
            writeln!(self.sink, "{name:>margin$} {}", marks.collect::<String>())?;
        }
        self.written += self.block.len();
        self.block.clear();
        Ok(())
    }
}

impl Writer for DiagramWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        self.block.push(ticks.to_vec());
        if self.block.len() == self.per_block { self.write_block() } else { Ok(()) }
    }

    fn finish(&mut self) -> io::Result<()> {
        if !self.block.is_empty() {
            self.write_block()?;
        }
        self.sink.flush()
    }
}
