//! Names in messages: the one that the writer probably meant, and lists of them.

use std::cell::Cell;

/// Longer names are not worth a quadratic comparison.
const LONGEST_NAME: usize = 128;
const LONGEST_LIST: usize = 16;

/// The names that one compilation may compare a misspelt one with. After a rename there can be as many
/// errors as names, though only the first few are shown.
const COMPARISONS: usize = 100_000;

thread_local! {
    static COMPARISONS_LEFT: Cell<usize> = const { Cell::new(COMPARISONS) };
}

pub(crate) fn renew_ration() {
    COMPARISONS_LEFT.set(COMPARISONS);
}

/// As many of `known` as there are comparisons left.
pub(super) fn rationed<T>(known: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    known
        .into_iter()
        .take(COMPARISONS_LEFT.get())
        .inspect(|_| COMPARISONS_LEFT.set(COMPARISONS_LEFT.get() - 1))
}

pub(crate) fn nearest<'a>(
    written: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let folded = written.to_ascii_lowercase();
    let tolerance = (written.len() + 1) / 3;
    known
        .into_iter()
        .filter(|name| *name != written && name.len().abs_diff(written.len()) <= tolerance)
        .map(|name| (edits(folded.as_bytes(), name.to_ascii_lowercase().as_bytes()), name))
        .filter(|&(edits, _)| edits <= tolerance)
        .min()
        .map(|(_, name)| name)
}

/// The others steer a terminal or the direction of writing, or have no place in XML.
pub fn is_printable(character: char) -> bool {
    !character.is_control()
        && !matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// "`a`, `b` and `c`", cut short if there are many.
pub fn list(names: &[&str]) -> String {
    let mut quoted: Vec<String> =
        names.iter().take(LONGEST_LIST).map(|name| format!("`{name}`")).collect();
    if names.len() > LONGEST_LIST {
        quoted.push(format!("{} more", names.len() - LONGEST_LIST));
    }
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

/// "`a` needs `b`, which needs `c`", cut short if it is long.
pub(crate) fn chain<'a>(names: impl IntoIterator<Item = &'a str>, verb: &str) -> String {
    const MOST_SHOWN: usize = 24;
    let link = |(position, name): (usize, &str)| match position {
        0 => format!("`{name}`"),
        1 => format!(" {verb} `{name}`"),
        MOST_SHOWN => ", and so on".to_owned(),
        _ => format!(", which {verb} `{name}`"),
    };
    names.into_iter().take(MOST_SHOWN + 1).enumerate().map(link).collect()
}

/// A step as a line of a text trace. Light-CCSL allows names that need quotes there.
#[cfg(feature = "differential")]
pub(crate) fn step<'a>(clocks: impl IntoIterator<Item = &'a str>) -> String {
    let word = |name: &str| {
        let is_plain = name.chars().all(|it| it.is_ascii_graphic() && !",#\"".contains(it));
        match is_plain && name != "-" {
            true => name.to_owned(),
            false => format!("\"{}\"", name.replace('"', "\"\"")),
        }
    };
    let words = Vec::from_iter(clocks.into_iter().map(word));
    if words.is_empty() { "-".to_owned() } else { words.join(" ") }
}

/// Insertions, deletions, replacements and swaps of neighbours that turn `from` into `to`.
fn edits(from: &[u8], to: &[u8]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=to.len()).collect()];
    for (i, &letter) in from.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &other) in to.iter().enumerate() {
            let replaced = rows[i][j] + usize::from(letter != other);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && letter == to[j - 1] && from[i - 1] == other {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[from.len()][to.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hints_at_near_names_only() {
        let known = ["read", "write", "capacity", "b"];
        assert_eq!(nearest("wirte", known), Some("write"));
        assert_eq!(nearest("CAPACITY", known), Some("capacity"));
        assert_eq!(nearest("raed", known), Some("read"));
        assert_eq!(nearest("size", known), None);
        assert_eq!(nearest("a", known), None);
    }
}
