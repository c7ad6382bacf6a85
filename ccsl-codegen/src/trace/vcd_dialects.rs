//! Rewrites what simulators and logic analysers add to the standard for value change dumps.

use std::io::BufRead;

use super::encoding;

pub(super) fn standardised<'a>(source: impl BufRead + 'a) -> impl BufRead + 'a {
    encoding::line_by_line(source, |line| {
        // `$` is also the code of the fourth signal.
        if line.trim_ascii_start().starts_with(b"$") {
            *line = declarations(&String::from_utf8_lossy(line)).into_bytes();
        } else if line.starts_with(b"META ") {
            *line = b"\n".to_vec();
        } else {
            plain_levels(line);
        }
    })
}

/// Of kinds, only `event` matters. A name may have blanks, which become what a dump of ours would have.
fn declarations(line: &str) -> String {
    let command = |words: &[&str]| match words {
        ["$timezero" | "$attrbegin" | "$attrend", .., "$end"] => String::new(),
        ["$scope", _, name @ .., "$end"] => format!("$scope module {} $end ", name.join("%20")),
        ["$var", kind, width, code, name @ .., "$end"] => {
            let kind = if *kind == "event" { kind } else { "wire" };
            format!("$var {kind} {width} {code} {} $end ", name.join("%20").replace("%20[", " ["))
        }
        _ => words.join(" ") + " ",
    };
    let words = Vec::from_iter(line.split_whitespace());
    let commands = words.split_inclusive(|word| *word == "$end").map(command);
    commands.chain(line.ends_with('\n').then(|| "\n".to_owned())).collect()
}

/// VHDL has nine levels.
fn plain_levels(line: &mut [u8]) {
    let first_word = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
    let levels = match line.first() {
        Some(b'b' | b'B') => 1..first_word,
        _ => 0..first_word.min(1),
    };
    for level in &mut line[levels] {
        *level = match *level {
            b'U' | b'W' | b'-' => b'x',
            b'H' => b'1',
            b'L' => b'0',
            other => other,
        };
    }
}
