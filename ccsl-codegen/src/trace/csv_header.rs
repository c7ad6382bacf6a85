//! Finds the header of a CSV file, below any comments, empty rows and titles.

use std::io::{BufRead, Cursor, Read};

use csv::{ReaderBuilder, Trim};

use super::{Flaw, Signals, csv::ROW_NUMBER, encoding, lines::LONGEST_LINE};

const MOST_TITLES: usize = 32;

/// A file from its header on.
pub(super) struct Table<'a> {
    pub(super) source: Box<dyn Read + 'a>,
    pub(super) delimiter: u8,
    /// The lines before the header.
    pub(super) skipped: u64,
}

pub(super) fn dialect(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).trim(Trim::All).flexible(true);
    builder
}

/// The delimiter of a line, and its cells that are not empty. A name may hold any delimiter, so the one
/// that gives the most signals wins, and then the one that gives the most cells.
fn split(line: &[u8], signals: &Signals) -> (u8, Vec<String>) {
    let ways = [b'|', b'\t', b';', b',']
        .into_iter()
        .filter(|it| *it == b',' || line.contains(it))
        .map(|delimiter| {
            let mut reader =
                dialect(delimiter).buffer_capacity(line.len().max(1)).from_reader(line);
            let cells = reader.byte_headers().into_iter().flatten();
            (
                delimiter,
                Vec::from_iter(cells.map(|cell| String::from_utf8_lossy(cell).into_owned())),
            )
        });
    let known = |cells: &[String]| cells.iter().filter(|cell| is_known(cell, signals)).count();
    let (delimiter, mut cells) =
        ways.max_by_key(|(_, cells)| (known(cells), cells.len())).unwrap_or_default();
    cells.retain(|cell| !cell.is_empty());
    (delimiter, cells)
}

fn is_known(cell: &str, signals: &Signals) -> bool {
    cell == ROW_NUMBER || signals.get(cell).is_some()
}

/// `None` unless the cell says whether a clock ticks.
pub(super) fn level(cell: &[u8]) -> Option<bool> {
    match cell {
        b"" | b"0" => Some(false),
        b"1" => Some(true),
        _ if cell.eq_ignore_ascii_case(b"false") => Some(false),
        _ if cell.eq_ignore_ascii_case(b"true") => Some(true),
        _ => number(cell).filter(|it| [0.0, 1.0].contains(it)).map(|it| it == 1.0),
    }
}

fn number(cell: &[u8]) -> Option<f64> {
    str::from_utf8(cell).ok()?.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite())
}

/// With nothing but a unit after it, since `time_out` is more likely a misspelt clock.
pub(super) fn is_time(name: &str) -> bool {
    const UNITS: [&str; 11] =
        ["", "s", "ms", "us", "µs", "ns", "ps", "sec", "seconds", "stamp", "utc"];
    let name = name.split(['[', '(']).next().unwrap_or_default().to_lowercase();
    let rests =
        ["time", "timestamp", "instant"].into_iter().filter_map(|word| name.strip_prefix(word));
    rests.map(|rest| rest.trim_matches([' ', '_', '/', '.', ':'])).any(|rest| UNITS.contains(&rest))
}

/// How sure it is that a line is the header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// A title, whose unknown names get the blame if nothing better comes. Or a comment that only names signals.
    Weak,
    /// So many of its cells are signals, but a title can mention some too.
    Partial(usize),
    Whole,
}

/// A line, and what it could be.
struct Line {
    delimiter: u8,
    claim: Option<Claim>,
    is_data: bool,
}

/// `best` is the best claim above it. Data that comes first has a claim too, so that it is blamed for not
/// being a header. Signals can have names like `0` and `1`.
fn judge(line: &[u8], signals: &Signals, best: Option<Claim>) -> Line {
    let (delimiter, cells) = split(line.strip_prefix(b"#").unwrap_or(line), signals);
    let count = |is_such: &dyn Fn(&str) -> bool| cells.iter().filter(|cell| is_such(cell)).count();
    let known = count(&|cell| is_known(cell, signals));
    let is_whole =
        known > 0 && count(&|cell| is_known(cell, signals) || is_time(cell)) == cells.len();
    let has_level = count(&|cell| level(cell.as_bytes()).is_some()) > 0;
    let values =
        count(&|cell| level(cell.as_bytes()).is_some() || number(cell.as_bytes()).is_some());
    let (claim, is_data) = match line.trim_ascii() {
        [b'#', ..] => (is_whole.then_some(Claim::Weak), false),
        [b's', b'e', b'p', b'=', _] => (None, false),
        [b';', ..] if delimiter != b';' => (None, false),
        _ if has_level && best > Some(Claim::Weak) => (None, true),
        _ if is_whole => (Some(Claim::Whole), false),
        _ if known > 0 => (Some(Claim::Partial(known)), false),
        [b';', ..] => (None, false),
        // A title such as `Version,1` has a level too.
        _ => {
            let is_title = !cells.is_empty() && (!has_level || best.is_none());
            (is_title.then_some(Claim::Weak), has_level && 2 * values > cells.len())
        }
    };
    Line { delimiter, claim, is_data }
}

/// The header is the last of the best lines above the data.
pub(super) fn find<'a>(
    mut source: impl BufRead + 'a,
    signals: &Signals,
) -> Result<Table<'a>, Flaw> {
    // The text from the line that would be the header on, with what `Table` needs to know of that line.
    let (mut kept, mut best, mut titles) = (Vec::new(), None::<(Claim, u8, u64)>, 0);
    for number in 1.. {
        let mut line = Vec::new();
        let read = source.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if read.map_err(|error| Flaw::of_io(&error, number))? == 0 {
            break;
        }
        let Line { delimiter, claim, is_data } = judge(&line, signals, best.map(|it| it.0));
        if let Some(claim) = claim.filter(|claim| best.is_none_or(|(old, ..)| *claim >= old)) {
            best = Some((claim, delimiter, number - 1));
            kept = line.strip_prefix(b"#").unwrap_or(&line).to_vec();
        } else if best.is_some() {
            kept.extend(&line);
        }
        titles += usize::from(claim.is_some());
        if is_data
            || claim == Some(Claim::Whole)
            || titles > MOST_TITLES
            || kept.len() as u64 > LONGEST_LINE
        {
            break;
        }
    }
    let (_, delimiter, skipped) =
        best.ok_or_else(|| Flaw::at(1, "there is no header with the names of clocks"))?;
    let source = encoding::line_by_line(Cursor::new(kept).chain(source), |line| {
        if matches!(line.trim_ascii(), [b'#'] | [b'#', b' ' | b'\t', ..]) {
            *line = b"\n".to_vec();
        }
    });
    Ok(Table { source: Box::new(source), delimiter, skipped })
}
