//! The inputs and outputs of a Lustre node, cell by cell.

use ccsl_codegen::__driver::Port;

/// The type of each of its cells: the name of a scalar, or an enum's values split by `, `.
pub fn cells(port: &Port) -> Vec<&str> {
    take_type(&mut port.ty.as_str())
}

fn take_type<'a>(text: &mut &'a str) -> Vec<&'a str> {
    let mut cells = Vec::new();
    if skip(text, "enum {") {
        cells.push(take_until(text, |letter| letter == '}'));
        skip(text, "}");
    } else if skip(text, "{") {
        while !skip(text, "}") {
            take_until(text, |letter| letter == ':');
            skip(text, ": ");
            cells.extend(take_type(text));
        }
    } else {
        cells.push(take_until(text, |letter| !letter.is_ascii_alphabetic()));
    }
    while skip(text, "^") {
        let length = take_until(text, |letter| !letter.is_ascii_digit());
        cells = cells.repeat(length.parse().expect("an array's length"));
    }
    cells
}

fn skip(text: &mut &str, prefix: &str) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

fn take_until<'a>(text: &mut &'a str, ends: fn(char) -> bool) -> &'a str {
    let (taken, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
    *text = rest;
    taken
}
