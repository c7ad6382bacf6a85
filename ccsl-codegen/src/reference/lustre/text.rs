//! Spells flows as `simulate` reads and writes them.

use super::{Flow, Value};
use crate::frontend::lustre::tree::{Scalar, Type, Variable};

pub(crate) const ABSENT: &str = "_";

/// One instant, without a line end.
pub(crate) fn row(variables: &[Variable], flows: &[Flow]) -> String {
    let words = variables.iter().zip(flows).map(|(variable, it)| flow(it, &variable.ty));
    words.collect::<Vec<_>>().join(" ")
}

/// A word for each cell.
pub(crate) fn flow(flow: &Flow, ty: &Type) -> String {
    if *flow == Flow::Absent {
        return vec![ABSENT; ty.cells()].join(" ");
    }
    let cells = flow.value().cells(ty);
    cells.iter().map(|(value, ty)| cell(value, ty)).collect::<Vec<_>>().join(" ")
}

pub(crate) fn cell(value: &Value, ty: &Type) -> String {
    match (value, ty) {
        (Value::Bool(truth), _) => if *truth { "t" } else { "f" }.to_owned(),
        (&Value::Integer(position), Type::Enum(names)) => names[position as usize].clone(),
        (&Value::Integer(code), Type::Scalar(Scalar::Char)) => match code as u8 {
            code @ b' '..=b'~' => format!("'{}'", char::from(code)),
            code => format!("'\\x{code:02x}'"),
        },
        (Value::Integer(number), _) => number.to_string(),
        (&Value::Real(number), _) => {
            // `Debug` gives the fewest digits that read back exactly.
            let digits = match ty {
                Type::Scalar(Scalar::Float) => format!("{:?}", number as f32),
                _ => format!("{number:?}"),
            };
            digits.strip_suffix(".0").map(|whole| format!("{whole}.")).unwrap_or(digits)
        }
        (Value::Nil | Value::List(_), _) => "nil".to_owned(),
    }
}
