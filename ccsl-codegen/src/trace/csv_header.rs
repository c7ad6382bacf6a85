//! Finds the header of a CSV file, below any comments, empty rows and titles.

use std::io::{BufRead, Cursor, Read};

use super::{Flaw, Signals};

const LONGEST_LINE: u64 = 1 << 24;
const MOST_TITLES: usize = 32;

/// A file from its header on.
pub(super) struct Table<'a> {
    pub(super) source: Box<dyn Read + 'a>,
    pub(super) delimiter: u8,
    /// The lines before the header.
    pub(super) skipped: u64,
}

fn delimiter(line: &[u8]) -> u8 {
    let count = |delimiter: &u8| line.iter().filter(|byte| *byte == delimiter).count();
    [b'|', b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',')
}

/// Those that are not empty.
fn cells(line: &[u8]) -> Vec<String> {
    let cells = line.split({
        let delimiter = delimiter(line);
        move |&byte| byte == delimiter
    });
    let bare = |cell| String::from_utf8_lossy(cell).trim().trim_matches('"').trim().to_owned();
    cells.map(bare).filter(|cell| !cell.is_empty()).collect()
}

fn is_data(cell: &str) -> bool {
    ["0", "1", "0.0", "1.0", "true", "false"].iter().any(|value| cell.eq_ignore_ascii_case(value))
}

/// The header is the first line that names a signal. If data comes before any does, it is the last line
/// above the data, so that its unknown names get the blame.
pub(super) fn find<'a>(
    mut source: impl BufRead + 'a,
    signals: &Signals,
) -> Result<Table<'a>, Flaw> {
    // The text from the line that would be the header on, with what `Table` needs to know of that line.
    let (mut kept, mut candidate, mut titles) = (Vec::new(), None, 0);
    for number in 1.. {
        let mut line = Vec::new();
        let read = source.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if read.map_err(|error| Flaw::of_io(&error, number))? == 0 {
            break;
        }
        let cells = cells(&line);
        let names_a_signal = cells.iter().any(|cell| signals.get(cell).is_some());
        let is_comment = match line.trim_ascii() {
            [b'#', ..] | [b's', b'e', b'p', b'=', _] => true,
            [b';', ..] => !names_a_signal,
            _ => cells.is_empty(),
        };
        let is_row = !is_comment && !names_a_signal && cells.iter().any(|cell| is_data(cell));
        if !is_comment && (!is_row || candidate.is_none()) {
            (candidate, titles) = (Some((delimiter(&line), number - 1)), titles + 1);
            kept.clear();
        }
        kept.extend(candidate.iter().flat_map(|_| &line));
        if is_row
            || names_a_signal && !is_comment
            || titles > MOST_TITLES
            || kept.len() as u64 > LONGEST_LINE
        {
            break;
        }
    }
    let (delimiter, skipped) =
        candidate.ok_or_else(|| Flaw::at(1, "there is no header with the names of clocks"))?;
    Ok(Table { source: Box::new(Cursor::new(kept).chain(source)), delimiter, skipped })
}
