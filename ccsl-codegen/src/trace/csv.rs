//! A header of clock names, and a row for each instant with 1 where the clock ticks.

use std::io::{self, BufRead, Cursor, Read, Write};

use csv::{ByteRecord, ReaderBuilder, Trim};

use super::{Flaw, Reader, Signals, Writer};

/// The column that numbers the rows. No clock can have this name.
const ROW_NUMBER: &str = "instant no.";
const LONGEST_HEADER: u64 = 1 << 24;

enum Column {
    Clock(usize),
    Ignored,
    /// A logic analyser exports all its channels, so among levels this is an error only once it rises.
    Unknown,
}

pub(super) struct CsvReader<'a> {
    rows: csv::Reader<Box<dyn Read + 'a>>,
    signals: &'a Signals<'a>,
    columns: Vec<(String, Column)>,
    /// The lines before the header.
    skipped: u64,
    row: ByteRecord,
    /// By column, the level in the last row, if cells are levels.
    levels: Option<Vec<bool>>,
}

impl<'a> CsvReader<'a> {
    pub(super) fn new(
        mut source: impl BufRead + 'a,
        signals: &'a Signals,
        by_edges: bool,
    ) -> Result<Self, Flaw> {
        let (mut header, mut skipped) = (Vec::new(), 0);
        loop {
            let read = source.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut header);
            if read.map_err(|error| Flaw::of_io(&error, skipped + 1))? == 0 {
                return Err(Flaw::at(skipped + 1, "there is no header with the names of clocks"));
            }
            let line = header.trim_ascii();
            if !matches!(line, [] | [b'#' | b';', ..] | [b's', b'e', b'p', b'=', _]) {
                break;
            }
            (skipped, _) = (skipped + 1, header.clear());
        }
        let count = |delimiter: &u8| header.iter().filter(|byte| *byte == delimiter).count();
        let delimiter = [b'|', b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',');
        let source: Box<dyn Read> = Box::new(Cursor::new(header).chain(source));
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).trim(Trim::All).flexible(true).comment(Some(b'#'));
        let mut rows = builder.from_reader(source);
        let names = rows.byte_headers().map_err(|error| flaw(&error, skipped + 1))?;
        let columns = names.iter().map(String::from_utf8_lossy).map(|name| {
            let lower = name.to_lowercase();
            let is_time = ["time", "instant"]
                .contains(&lower.split([' ', '[', '(']).next().unwrap_or_default());
            let column = match signals.get(&name) {
                Some(clock) => clock.map_or(Column::Ignored, Column::Clock),
                None if is_time || lower == "timestamp" => Column::Ignored,
                None => Column::Unknown,
            };
            (name.into_owned(), column)
        });
        let columns: Vec<_> = columns.collect();
        let unknown = columns
            .iter()
            .find(|(name, column)| !name.is_empty() && matches!(column, Column::Unknown));
        if let Some((name, _)) = unknown.filter(|_| !by_edges) {
            return Err(signals.unknown(name, skipped + 1));
        }
        // The first row has no edges.
        let levels = by_edges.then(|| vec![true; columns.len()]);
        Ok(Self { rows, signals, columns, skipped, row: ByteRecord::new(), levels })
    }
}

fn flaw(error: &csv::Error, line: u64) -> Flaw {
    match error.kind() {
        csv::ErrorKind::Io(error) => Flaw::of_io(error, line),
        _ => Flaw::at(line, error.to_string()),
    }
}

impl Reader for CsvReader<'_> {
    fn next(&mut self, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
        loop {
            let read = self.rows.read_byte_record(&mut self.row);
            // Where a row starts counts the blank lines before it, so its end is the better guide.
            let start = self.row.position().map_or(1, csv::Position::line);
            let line = self.skipped + start.max(self.rows.position().line() - 1);
            if !read.map_err(|error| flaw(&error, line))? {
                return Ok(None);
            }
            let (cells, wanted) = (self.row.len(), self.columns.len());
            if cells == 1 && wanted > 1 && self.row[0].is_empty() {
                continue;
            }
            if cells < wanted || self.row.iter().skip(wanted).any(|cell| !cell.is_empty()) {
                return Err(Flaw::at(
                    line,
                    format!("the row has {cells} cells, but the header has {wanted}"),
                ));
            }
            for (position, ((name, column), cell)) in self.columns.iter().zip(&self.row).enumerate()
            {
                let is_high = match (column, cell) {
                    (Column::Ignored, _) | (_, b"" | b"0" | b"0.0") => false,
                    (_, b"1" | b"1.0") => true,
                    _ if cell.eq_ignore_ascii_case(b"false") => false,
                    _ if cell.eq_ignore_ascii_case(b"true") => true,
                    (Column::Unknown, _) => {
                        return Err(self.signals.unknown(name, self.skipped + 1));
                    }
                    (Column::Clock(_), _) => {
                        let cell: String = String::from_utf8_lossy(cell).chars().take(40).collect();
                        return Err(Flaw::at(line, format!("`{name}` is `{cell}`"))
                            .help("write 1 for a tick, and 0 for none"));
                    }
                };
                let was_high = self
                    .levels
                    .as_mut()
                    .is_some_and(|it| std::mem::replace(&mut it[position], is_high));
                match column {
                    _ if !is_high || was_high => {}
                    Column::Clock(clock) => ticks.push(*clock),
                    _ => return Err(self.signals.unknown(name, self.skipped + 1)),
                }
            }
            if self.levels.is_none() || !ticks.is_empty() {
                return Ok(Some(line));
            }
        }
    }
}

pub(super) struct CsvWriter<'a> {
    rows: csv::Writer<&'a mut dyn Write>,
    clocks: usize,
    instants: u64,
}

impl<'a> CsvWriter<'a> {
    pub(super) fn new(sink: &'a mut dyn Write, clocks: &[&str]) -> io::Result<Self> {
        let mut rows = csv::Writer::from_writer(sink);
        rows.write_record([ROW_NUMBER].iter().chain(clocks)).map_err(as_io)?;
        Ok(Self { rows, clocks: clocks.len(), instants: 0 })
    }
}

/// Keeps the kind, by which a closed pipe is known.
fn as_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

impl Writer for CsvWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        self.instants += 1;
        let cells = (0..self.clocks)
            .map(|clock| if ticks.binary_search(&clock).is_ok() { "1" } else { "0" });
        self.rows.write_field(self.instants.to_string()).map_err(as_io)?;
        self.rows.write_record(cells).map_err(as_io)
    }

    fn finish(&mut self) -> io::Result<()> {
        self.rows.flush()
    }
}
