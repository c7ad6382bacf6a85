//! Types, values and the declarations of state variables.

use super::{code::Names, distinct, joined};
use crate::ir::{Interval, State, Type, Value};

/// Each variable as `owner.name`.
pub(super) fn state_names(state: &[State]) -> Vec<String> {
    distinct(state.iter().map(|State { owner, variable, .. }| {
        joined([owner, &variable.name].into_iter().filter(|part| !part.is_empty()), ".")
    }))
}

impl Names<'_> {
    pub(super) fn declaration(
        &self,
        name: &str,
        State { variable, initial, .. }: &State,
    ) -> String {
        let Interval { low, high } = variable.range;
        let has_integers = variable.ty == Type::Int || variable.ty.lists_integers();
        let is_bounded = has_integers && variable.range != Interval::INT && low <= high;
        let range = if is_bounded { format!(" in {low}..={high}") } else { String::new() };
        format!("{name}: {}{range} = {}", self.ty(&variable.ty), value(initial, &variable.ty))
    }

    pub(super) fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Bool => "bool".to_owned(),
            Type::Int => "int".to_owned(),
            Type::Number(number) => number.name().to_owned(),
            Type::Array { item, length } => format!("[{}; {length}]", self.ty(item)),
            Type::Queue { item, capacity } => format!("queue[{}; {capacity}]", self.ty(item)),
            Type::Record(fields) => {
                record(fields.iter().map(|(name, field)| (name, self.ty(field))))
            }
            Type::Bits(length) => format!("bits[{length}]"),
            Type::Enum(names) => format!("enum({})", names.join(", ")),
            Type::Instance(procedure) => format!("instance({})", self.callees[*procedure]),
            Type::Text(bytes) => format!("text[{bytes}]"),
        }
    }
}

pub(super) fn record<'a>(fields: impl Iterator<Item = (&'a String, String)>) -> String {
    format!("{{{}}}", joined(fields.map(|(name, field)| format!("{name}: {field}")), ", "))
}

pub(super) fn value(whole: &Value, ty: &Type) -> String {
    let parts = || whole.parts().iter().enumerate().map(|(at, part)| value(part, ty.part(at)));
    match (whole, ty) {
        (Value::Bool(flag), _) => flag.to_string(),
        (Value::Int(position), Type::Enum(names)) => {
            names.get(*position as usize).cloned().unwrap_or_else(|| position.to_string())
        }
        (Value::Int(integer), _) => integer.to_string(),
        (Value::Number(bits), Type::Number(number)) if number.range().is_some() => {
            number.integer(*bits).to_string()
        }
        (Value::Number(bits), _) => format!("{:?}", f64::from_bits(*bits)),
        (Value::List(_), Type::Text(_)) => format!("{:?}", whole.as_text()),
        (Value::List(_), Type::Instance(_)) => "initial".to_owned(),
        (Value::List(_), Type::Record(fields)) => {
            record(fields.iter().map(|it| &it.0).zip(parts()))
        }
        (Value::List(items), _) => match items.as_slice() {
            [first, _, _, ..] if items.iter().all(|item| item == first) => {
                format!("[{}; {}]", value(first, ty.part(0)), items.len())
            }
            _ => format!("[{}]", joined(parts(), ", ")),
        },
    }
}
