//! Values as a `print` shows them, and as a log holds them.

use ccsl_rt::{__private::printed, PrintedValue};

use super::{Instant, Occurrence};
use crate::frontend::rules::tree::{Program, Type, Value};

pub(super) fn line(values: &[(Value, Type)]) -> String {
    // A guessed member may hold an integer of over 64 bits. Digits are spaced as a number is.
    let digits = Vec::from_iter(values.iter().map(|(value, _)| match value {
        Value::Integer(number) => number.to_string(),
        _ => String::new(),
    }));
    let values = values.iter().zip(&digits).map(|((value, ty), digits)| match value {
        Value::Bool(truth) => PrintedValue::Bool(*truth),
        Value::Integer(_) => PrintedValue::Text(digits),
        Value::Real(number) if *ty == Type::F32 => PrintedValue::F32(*number as f32),
        Value::Real(number) => PrintedValue::F64(*number),
        Value::Text(text) => PrintedValue::Text(text),
    });
    printed(&Vec::from_iter(values)).to_string()
}

/// It reads back as the same value.
pub(crate) fn literal(value: &Value, ty: Type) -> String {
    let plain = |real: String| real.strip_suffix(".0").map(str::to_owned).unwrap_or(real);
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Real(number) if ty == Type::F32 => plain(format!("{:?}", *number as f32)),
        Value::Real(number) => plain(format!("{number:?}")),
        Value::Text(text) if text.contains('"') => format!("'{text}'"),
        Value::Text(text) => format!("\"{text}\""),
    }
}

/// An entry of a log. A log cannot hold an event twice, so the earlier ones go into a comment.
pub(crate) fn entry(program: &Program, Instant { time, events }: &Instant) -> String {
    let (mut kept, mut replaced) = (Vec::new(), Vec::new());
    for (position, it) in events.iter().enumerate() {
        let comes_again = events[position + 1..].iter().any(|later| later.event == it.event);
        if comes_again { &mut replaced } else { &mut kept }.push(occurrence(program, it));
    }
    let entry = format!("{}: {};", literal(time, program.time), kept.join(" & "));
    if replaced.is_empty() { entry } else { format!("{entry} # after {}", replaced.join(" & ")) }
}

fn occurrence(program: &Program, Occurrence { event, members }: &Occurrence) -> String {
    let event = &program.events[event.0];
    let members = event.members.iter().zip(members);
    let members = members.map(|(it, value)| format!("{}={}", it.name, literal(value, it.ty)));
    match Vec::from_iter(members).join(", ") {
        list if list.is_empty() => event.name.clone(),
        list => format!("{}({list})", event.name),
    }
}
