//! Finds the header of a CSV file, below any comments, empty rows and titles.

use std::io::{BufRead, Cursor, Read};

use csv::{ReaderBuilder, Trim};

use super::{Flaw, Signals, csv::ROW_NUMBER, encoding};

const LONGEST_LINE: u64 = 1 << 24;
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

fn is_data(cell: &str) -> bool {
    ["0", "1", "0.0", "1.0", "true", "false"].iter().any(|value| cell.eq_ignore_ascii_case(value))
}

pub(super) fn is_time(name: &str) -> bool {
    let word = name.split(|it: char| !it.is_alphabetic()).next().unwrap_or_default();
    ["time", "timestamp", "instant"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// How sure it is that a line is the header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// It names signals alone, after a `#`.
    Commented,
    /// Only so that its unknown names get the blame, if nothing better comes before the data.
    Title,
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

/// `best` is the best claim above it. Data that comes first has a claim too, so that it is blamed for not being a header.
fn judge(line: &[u8], signals: &Signals, best: Option<Claim>) -> Line {
    let (delimiter, cells) = split(line.strip_prefix(b"#").unwrap_or(line), signals);
    let known = cells.iter().filter(|cell| is_known(cell, signals)).count();
    let is_whole = known > 0 && cells.iter().all(|cell| is_known(cell, signals) || is_time(cell));
    let has_data = !is_whole && cells.iter().any(|cell| is_data(cell) && !is_known(cell, signals));
    let (claim, is_data) = match line.trim_ascii() {
        [b'#', ..] => (is_whole.then_some(Claim::Commented), false),
        [b's', b'e', b'p', b'=', _] => (None, false),
        _ if is_whole => (Some(Claim::Whole), false),
        _ if has_data && (best > Some(Claim::Title) || best.is_some() && known == 0) => {
            (None, true)
        }
        _ if known > 0 => (Some(Claim::Partial(known)), false),
        [b';', ..] => (None, false),
        _ => ((!cells.is_empty()).then_some(Claim::Title), has_data),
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
        if matches!(line[..], [b'#'] | [b'#', b' ' | b'\t' | b'\n', ..]) {
            *line = b"\n".to_vec();
        }
    });
    Ok(Table { source: Box::new(source), delimiter, skipped })
}
