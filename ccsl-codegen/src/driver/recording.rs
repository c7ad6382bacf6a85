//! Opens a trace of clocks, with the names that the user has mapped.

use std::io::BufRead;

use super::{Format, Trouble};
use crate::{
    source::spelling,
    trace::{self, Flaw, Reader, Signals},
};

/// A trace to read.
pub struct Recording<'a> {
    /// Its bytes.
    pub source: Box<dyn BufRead + 'a>,
    /// Text, CSV or VCD.
    pub format: Format,
    /// Each signal with its clock, or with `-` to ignore it.
    pub map: &'a [(String, String)],
    /// The cells of a CSV file are levels, and rising edges are ticks.
    pub by_edges: bool,
}

impl From<Flaw> for Trouble {
    fn from(Flaw { line, message, help }: Flaw) -> Self {
        match line {
            Some(line) => Self::Trace { line, message, help },
            None => Self::Usage(format!("cannot read the trace: {message}")),
        }
    }
}

pub(super) fn clock(names: &[&str], name: &str) -> Result<usize, Trouble> {
    names.iter().position(|known| *known == name).ok_or_else(|| {
        let help = match spelling::nearest(name, names.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("its clocks are {}", spelling::list(names)),
        };
        Trouble::Usage(format!("the spec has no clock `{name}`; {help}"))
    })
}

pub(super) fn signals<'a>(
    names: &'a [&str],
    recording: Option<&Recording>,
) -> Result<Signals<'a>, Trouble> {
    let (format, map) = recording.map_or((Format::Text, &[][..]), |it| (it.format, it.map));
    let mut signals = Signals::new(names, format);
    for (signal, name) in map {
        signals.map(signal, (name != "-").then(|| clock(names, name)).transpose()?);
    }
    Ok(signals)
}

pub(super) fn open<'a, 'r: 'a>(
    recording: Recording<'r>,
    signals: &'a Signals,
) -> Result<Box<dyn Reader + 'a>, Trouble> {
    trace::reader(recording.format, recording.source, signals, recording.by_edges)?
        .ok_or_else(|| Trouble::Usage("only text, CSV and VCD traces can be read".to_owned()))
}

pub(super) fn next(reader: &mut dyn Reader, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
    ticks.clear();
    let line = reader.next(ticks)?;
    ticks.sort_unstable();
    ticks.dedup();
    Ok(line)
}
