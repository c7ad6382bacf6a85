//! The inputs of a node: a line for each instant, with a word for each scalar, and `#` for comments.

use std::io::BufRead;

use super::{Flaw, encoding, lines::Lines};
use crate::{
    frontend::lustre::tree::{Node, Scalar, Type, Variable},
    reference::lustre::{Flow, Value, is_due, part_count, text::ABSENT},
};

pub(crate) struct RowReader<'a> {
    lines: Lines<Box<dyn BufRead + 'a>>,
    node: &'a Node,
}

impl<'a> RowReader<'a> {
    pub(crate) fn new(source: impl BufRead + 'a, node: &'a Node) -> Result<Self, Flaw> {
        let source = encoding::decode(source).map_err(|error| Flaw::of_io(&error, 1))?;
        Ok(Self { lines: Lines::new(source), node })
    }

    /// `None` at the end. A blank line is an instant only for a node without inputs.
    pub(crate) fn next(&mut self) -> Result<Option<Vec<Flow>>, Flaw> {
        while let Some((line, text)) = self.lines.next()? {
            let words = words(&text);
            if !words.is_empty() || self.node.inputs == 0 && text.trim().is_empty() {
                return row(self.node, &words, line).map(Some);
            }
        }
        Ok(None)
    }
}

fn words(line: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while !rest.is_empty() && !rest.starts_with('#') {
        let quoted = if matches!(rest.as_bytes(), [b'\'', _, b'\'', ..]) { 3 } else { 0 };
        let end = rest[quoted..].find(|it: char| it == '#' || it.is_whitespace());
        let (word, after) = rest.split_at(end.map_or(rest.len(), |end| quoted + end));
        words.push(word);
        rest = after.trim_start();
    }
    words
}

fn row(node: &Node, words: &[&str], line: u64) -> Result<Vec<Flow>, Flaw> {
    let (inputs, mut rest) = (node.input_variables(), words);
    let wanted: usize = inputs.iter().map(|input| input.ty.cells()).sum();
    let count = || {
        let noun = if wanted == 1 { "value" } else { "values" };
        format!("`{}` takes {wanted} {noun}, and the line has {}", node.name, words.len())
    };
    let mut flows = Vec::new();
    for input in inputs {
        let Some(own) = rest.split_off(..input.ty.cells()) else {
            let place = place(input, rest.len()).0;
            return Err(Flaw::at(line, format!("the input `{place}` has no value")).help(count()));
        };
        flows.push(flow(input, own, line)?);
    }
    if let Some(word) = rest.first() {
        let message = match inputs.last() {
            Some(last) => format!("`{}` follows the last input, `{}`", shown(word), last.name),
            None => format!("there is no input to take `{}`", shown(word)),
        };
        return Err(Flaw::at(line, message).help(count()));
    }
    check_clocks(node, &flows, line)?;
    Ok(flows)
}

fn check_clocks(node: &Node, flows: &[Flow], line: u64) -> Result<(), Flaw> {
    let values = Vec::from_iter(flows.iter().map(Flow::value));
    let is_wrong = |&at: &usize| is_due(node, at, &values) == (flows[at] == Flow::Absent);
    // A missing clock makes what it gates look wrong too, so it is named first.
    let wrong = (0..flows.len()).filter(is_wrong).min_by_key(|&at| flows[at] != Flow::Absent);
    let Some(position) = wrong else { return Ok(()) };
    let Variable { name, clock, .. } = &node.variables[position];
    let clock = node.describe(*clock);
    Err(if flows[position] == Flow::Absent {
        Flaw::at(line, format!("the input `{name}` is absent, but its clock `{clock}` ticks"))
    } else {
        Flaw::at(line, format!("the input `{name}` is present, but its clock `{clock}` is quiet"))
            .help(format!("write `{ABSENT}` in place of each of its values"))
    })
}

fn flow(input: &Variable, words: &[&str], line: u64) -> Result<Flow, Flaw> {
    if words.iter().all(|&word| word == ABSENT) {
        return Ok(Flow::Absent);
    }
    let (mut position, mut wrong) = (0, None);
    let value = Value::build(&input.ty, &mut |ty| {
        let value = cell(words[position], ty);
        wrong = wrong.or(value.is_none().then_some(position));
        position += 1;
        value.unwrap_or(Value::Nil)
    });
    let Some(wrong) = wrong else { return Ok(Flow::Present(value)) };
    let ((place, ty), word) = (place(input, wrong), shown(words[wrong]));
    Err(Flaw::at(line, format!("the input `{place}` takes {}, not `{word}`", expected(ty)))
        .or_pasted(&word))
}

fn cell(word: &str, ty: &Type) -> Option<Value> {
    // A number that is too large would be read as infinity.
    let real = |number: f64| {
        let overflows = number.is_infinite() && word.contains(|it: char| it.is_ascii_digit());
        (!overflows).then_some(Value::Real(number))
    };
    match ty {
        Type::Scalar(Scalar::Bool) => match word {
            "t" | "true" => Some(Value::Bool(true)),
            "f" | "false" => Some(Value::Bool(false)),
            _ => None,
        },
        Type::Scalar(Scalar::Char) => {
            let inner = word.strip_prefix('\'')?.strip_suffix('\'')?;
            let code = match inner.as_bytes() {
                &[code] => code,
                _ => u8::from_str_radix(inner.strip_prefix("\\x")?, 16).ok()?,
            };
            Some(Value::Integer((code as i8).into()))
        }
        Type::Scalar(Scalar::Float) => real(word.parse::<f32>().ok()?.into()),
        Type::Scalar(Scalar::Real) => real(word.parse().ok()?),
        Type::Scalar(integer) => {
            word.parse().ok().filter(|number| integer.range().contains(number)).map(Value::Integer)
        }
        _ => ty.tags()?.iter().position(|&name| name == word).map(|at| Value::Integer(at as i64)),
    }
}

fn expected(ty: &Type) -> String {
    match ty {
        Type::Scalar(Scalar::Bool) => "`t` or `f`".to_owned(),
        Type::Scalar(Scalar::Char) => "a character such as `'a'` or `'\\x0a'`".to_owned(),
        Type::Scalar(real) if real.is_real() => format!("a {} such as `-7.5`", real.name()),
        Type::Scalar(integer) => {
            format!("an integer from {} to {}", integer.range().start(), integer.range().end())
        }
        _ => format!("one of {}", ty.tags().unwrap_or_default().join(", ")),
    }
}

/// The name and the type of one of an input's cells, as in `points[2].x`.
fn place(input: &Variable, mut cell: usize) -> (String, &Type) {
    let (mut name, mut ty) = (input.name.clone(), &input.ty);
    while part_count(ty).is_some() {
        let mut position = 0;
        while let Some(rest) = cell.checked_sub(ty.part(position).cells()) {
            (cell, position) = (rest, position + 1);
        }
        name += &match ty {
            Type::Struct(fields) => format!(".{}", fields[position].0),
            _ => format!("[{position}]"),
        };
        ty = ty.part(position);
    }
    (name, ty)
}

fn shown(word: &str) -> String {
    word.chars().take(80).collect()
}
