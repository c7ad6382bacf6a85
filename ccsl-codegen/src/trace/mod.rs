//! Traces as files: a sequence of instants, each with the clocks that tick, with the
//! inputs of a node, or with the events for a monitor.

mod csv;
mod csv_header;
mod diagram;
mod encoding;
mod flaw;
mod json;
mod lines;
mod log;
mod rows;
mod signals;
mod svg;
mod text;
mod vcd;
mod vcd_dialects;

use std::{
    io::{self, BufRead, Read, Write},
    path::Path,
};

pub(crate) use flaw::Flaw;
pub(crate) use log::{Entry, LogReader};
pub(crate) use rows::RowReader;
pub(crate) use signals::Signals;

/// The form of a trace. The first three can be read as well as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A line of clock names for each instant
    #[value(alias = "txt")]
    Text,
    /// A column for each clock
    Csv,
    /// A value change dump, for waveform viewers
    Vcd,
    /// A picture of the timing diagram
    Svg,
    /// The timing diagram in characters
    Diagram,
    /// An object on each line.
    #[value(skip)]
    Json,
}

impl Format {
    /// By the extension, in any letter case. Anything else is text.
    pub fn of(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "csv" | "tsv" => Self::Csv,
            "vcd" => Self::Vcd,
            "svg" => Self::Svg,
            _ => Self::Text,
        }
    }
}

pub(crate) trait Reader {
    /// Adds the clocks of the next instant to `ticks`, and gives its line. `None` at the end.
    fn next(&mut self, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw>;
}

/// With `by_edges`, the cells of a CSV file are levels. `None` for a format that cannot be read.
pub(crate) fn reader<'a>(
    format: Format,
    source: impl BufRead + 'a,
    signals: &'a Signals,
    by_edges: bool,
) -> Result<Option<Box<dyn Reader + 'a>>, Flaw> {
    let source = encoding::decode(source).map_err(|error| Flaw::of_io(&error, 1))?;
    Ok(Some(match format {
        Format::Text => Box::new(text::TextReader::new(source, signals)),
        Format::Csv => Box::new(csv::CsvReader::new(encoding::tidied(source), signals, by_edges)?),
        // The parser wants a blank after the last word.
        Format::Vcd => Box::new(vcd::VcdReader::new(
            vcd_dialects::standardised(encoding::tidied(source)).chain(&b"\n"[..]),
            signals,
        )?),
        Format::Svg | Format::Diagram | Format::Json => return Ok(None),
    }))
}

pub(crate) trait Writer {
    /// `ticks` are sorted.
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()>;
    fn finish(&mut self) -> io::Result<()>;
}

/// `width` is that of the terminal.
pub(crate) fn writer<'a>(
    format: Format,
    sink: &'a mut dyn Write,
    clocks: &'a [&'a str],
    width: usize,
) -> io::Result<Box<dyn Writer + 'a>> {
    Ok(match format {
        Format::Text => Box::new(text::TextWriter { sink, clocks }),
        Format::Json => Box::new(json::JsonWriter { sink, clocks, instants: 0 }),
        Format::Csv => Box::new(csv::CsvWriter::new(sink, clocks)?),
        Format::Vcd => Box::new(vcd::VcdWriter::new(sink, clocks)?),
        Format::Svg => Box::new(svg::SvgWriter::new(sink, clocks)),
        Format::Diagram => Box::new(diagram::DiagramWriter::new(sink, clocks, width)),
    })
}
