//! A header of clock names, and a row for each instant with 1 where the clock ticks.

use std::io::{self, BufRead, Read, Write};

use csv::ByteRecord;

use super::{
    Flaw, Reader, Signals, Writer,
    csv_header::{self, Table, is_time, level},
};

/// The column that numbers the rows.
pub(super) const ROW_NUMBER: &str = "instant no.";

/// A name goes in single quotes if a spreadsheet would run it as a formula, or it would not be read back.
pub(super) fn heading(name: &str) -> String {
    let is_plain = !name.starts_with(['=', '+', '-', '@', '\'', ' '])
        && !name.ends_with(' ')
        && name != ROW_NUMBER;
    if is_plain { name.to_owned() } else { format!("'{name}'") }
}

enum Column {
    Clock(usize),
    Time,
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
    empty_row: EmptyRow,
}

/// What a row of empty cells is. The first quiet clock tells, by whether its cell is empty too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EmptyRow {
    Unclear,
    Instant,
    Nothing,
}

impl<'a> CsvReader<'a> {
    pub(super) fn new(
        source: impl BufRead + 'a,
        signals: &'a Signals,
        by_edges: bool,
    ) -> Result<Self, Flaw> {
        let Table { source, delimiter, skipped } = csv_header::find(source, signals)?;
        let mut rows = csv_header::dialect(delimiter).from_reader(source);
        let names = rows.byte_headers().map_err(|error| flaw(&error, skipped + 1))?;
        let columns =
            names.iter().map(String::from_utf8_lossy).enumerate().map(|(position, name)| {
                let column = match signals.get(&name) {
                    _ if name == ROW_NUMBER => Column::Time,
                    Some(clock) => clock.map_or(Column::Ignored, Column::Clock),
                    None if is_time(&name) => Column::Time,
                    // A table's own row numbers.
                    None if position == 0 && name.is_empty() => Column::Ignored,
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
        let has_time = columns.iter().any(|column| matches!(column.1, Column::Time));
        let empty_row = if has_time { EmptyRow::Nothing } else { EmptyRow::Unclear };
        Ok(Self { rows, signals, columns, skipped, row: ByteRecord::new(), levels, empty_row })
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
            if self.row.as_slice().contains(&b'\n') {
                return Err(Flaw::at(
                    self.skipped + start,
                    "a cell in quotes goes on past its line",
                )
                .help("close the `\"`, and keep each row on one line"));
            }
            if self.row.get(0).is_some_and(|first| first.starts_with(b"#")) {
                return Err(Flaw::at(
                    line,
                    "this row starts with `#`, so it may or may not be a comment",
                )
                .help("mend its first cell, or put a blank after the `#`"));
            }
            match self.empty_row {
                _ if self.row.iter().any(|cell| !cell.is_empty()) => {}
                _ if cells == 1 && wanted > 1 => continue,
                EmptyRow::Nothing => continue,
                EmptyRow::Instant => {}
                EmptyRow::Unclear => {
                    return Err(Flaw::at(line, "this empty row may or may not be an instant")
                        .help("write 0 in its cells, or delete it"));
                }
            }
            if cells < wanted || self.row.iter().skip(wanted).any(|cell| !cell.is_empty()) {
                return Err(Flaw::at(
                    line,
                    format!("the row has {cells} cells, but the header has {wanted}"),
                ));
            }
            for (position, ((name, column), cell)) in self.columns.iter().zip(&self.row).enumerate()
            {
                let is_high = match (column, level(cell)) {
                    (Column::Ignored | Column::Time, _) => false,
                    (_, Some(is_high)) => is_high,
                    (Column::Unknown, _) => {
                        return Err(self.signals.unknown(name, self.skipped + 1));
                    }
                    (Column::Clock(_), _) => {
                        let cell: String = String::from_utf8_lossy(cell).chars().take(40).collect();
                        return Err(Flaw::at(line, format!("`{name}` is `{cell}`"))
                            .help("write 1 for a tick, and 0 for none"));
                    }
                };
                if self.empty_row == EmptyRow::Unclear
                    && !is_high
                    && matches!(column, Column::Clock(_))
                {
                    self.empty_row =
                        if cell.is_empty() { EmptyRow::Instant } else { EmptyRow::Nothing };
                }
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
        rows.write_field(ROW_NUMBER).map_err(as_io)?;
        rows.write_record(clocks.iter().map(|name| heading(name))).map_err(as_io)?;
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
