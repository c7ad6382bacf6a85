//! Works out constant expressions.

use super::tree::{Binary, Expr, Kind, Scalar, Selector, Type, Unary, Value};
use crate::source::Span;

/// Why an expression has no value at compile time.
#[derive(Clone, Copy, Debug)]
pub(super) enum Obstacle {
    /// It depends on a variable or on time.
    Flow(Span),
    ZeroDivisor(Span),
    OutOfRange(Span),
}

pub(super) fn evaluate(expr: &Expr) -> Result<Value, Obstacle> {
    let scalar = if let Type::Scalar(scalar) = expr.ty { scalar } else { Scalar::Int };
    Ok(match &expr.kind {
        Kind::Constant(value) => value.clone(),
        Kind::Unary(operator, operand) => unary(*operator, evaluate(operand)?, scalar),
        Kind::Binary(operator, operands) => {
            binary(*operator, &evaluate(&operands[0])?, &evaluate(&operands[1])?, scalar)
                .ok_or(Obstacle::ZeroDivisor(expr.span))?
        }
        Kind::If(operands) => {
            let [condition, then, otherwise] = operands.each_ref().map(evaluate);
            // The branch that is not taken may be undefined, but it has to be a constant too.
            if let (Err(flow @ Obstacle::Flow(_)), _) | (_, Err(flow @ Obstacle::Flow(_))) =
                (&then, &otherwise)
            {
                return Err(*flow);
            }
            if condition? == Value::Bool(true) { then? } else { otherwise? }
        }
        Kind::Build(parts) => Value::List(parts.iter().map(evaluate).collect::<Result<_, _>>()?),
        Kind::Repeat(item) => Value::List(vec![evaluate(item)?; length(&expr.ty)].into()),
        Kind::Part(whole, position) => parts(&evaluate(whole)?)[*position].clone(),
        Kind::Slice(whole, start) => {
            Value::List(parts(&evaluate(whole)?)[*start..][..length(&expr.ty)].into())
        }
        Kind::Count { least, most, array } => {
            let count =
                parts(&evaluate(array)?).iter().filter(|item| **item == Value::Bool(true)).count();
            Value::Bool((*least..=*most).contains(&count))
        }
        Kind::Project { whole, path, default } => {
            let (whole, path, default) =
                (evaluate(whole)?, positions(path)?, default.as_deref().map(evaluate).transpose()?);
            let part = path.iter().try_fold(&whole, |whole, &position| parts(whole).get(position));
            part.cloned().or(default).ok_or(Obstacle::OutOfRange(expr.span))?
        }
        Kind::With { whole, path, part } => {
            replaced(&evaluate(whole)?, &positions(path)?, evaluate(part)?)
        }
        _ => return Err(Obstacle::Flow(expr.span)),
    })
}

fn length(ty: &Type) -> usize {
    if let Type::Array(_, length) = ty { *length } else { 0 }
}

fn parts(value: &Value) -> &[Value] {
    if let Value::List(parts) = value { parts } else { &[] }
}

fn positions(path: &[Selector]) -> Result<Vec<usize>, Obstacle> {
    let position = |selector: &Selector| match selector {
        Selector::Field(position) => Ok(*position),
        Selector::Index(index) => evaluate(index).map(|index| match index {
            Value::Integer(index @ 0..) => index as usize,
            _ => usize::MAX,
        }),
    };
    path.iter().map(position).collect()
}

fn replaced(whole: &Value, path: &[usize], part: Value) -> Value {
    let [position, deeper @ ..] = path else { return part };
    let mut parts = parts(whole).to_vec();
    if let Some(old) = parts.get_mut(*position) {
        *old = replaced(old, deeper, part);
    }
    Value::List(parts.into())
}

fn wrapped(integer: i64, scalar: Scalar) -> Value {
    let range = scalar.range();
    Value::Integer(
        integer.wrapping_sub(*range.start()).rem_euclid(range.end() - range.start() + 1)
            + range.start(),
    )
}

/// One operation in 64 bits, rounded to 32, gives what that operation in 32 bits would.
fn rounded(real: f64, scalar: Scalar) -> Value {
    Value::Real(if scalar == Scalar::Float { f64::from(real as f32) } else { real })
}

fn unary(operator: Unary, operand: Value, result: Scalar) -> Value {
    match (operator, operand) {
        (Unary::Not, Value::Bool(truth)) => Value::Bool(!truth),
        (Unary::Minus, Value::Integer(integer)) => wrapped(-integer, result),
        (Unary::Minus, Value::Real(real)) => Value::Real(-real),
        (Unary::Cast(_), Value::Integer(integer)) if result.is_real() => {
            rounded(integer as f64, result)
        }
        (Unary::Cast(_), Value::Integer(integer)) => wrapped(integer, result),
        (Unary::Cast(_), Value::Real(real)) if result.is_real() => rounded(real, result),
        (Unary::Cast(_), Value::Real(real)) => {
            Value::Integer((real as i64).clamp(*result.range().start(), *result.range().end()))
        }
        (_, operand) => operand,
    }
}

/// `None` for a zero divisor.
fn binary(operator: Binary, left: &Value, right: &Value, result: Scalar) -> Option<Value> {
    let order = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => left.partial_cmp(right),
        (Value::Real(left), Value::Real(right)) => left.partial_cmp(right),
        _ => None,
    };
    let is_true = |value: &Value| *value == Value::Bool(true);
    Some(match (operator, left, right) {
        (Binary::Equal, ..) => Value::Bool(left == right),
        (Binary::NotEqual | Binary::Xor, ..) => Value::Bool(left != right),
        (Binary::Less, ..) => Value::Bool(order.is_some_and(|order| order.is_lt())),
        (Binary::LessOrEqual, ..) => Value::Bool(order.is_some_and(|order| order.is_le())),
        (Binary::Greater, ..) => Value::Bool(order.is_some_and(|order| order.is_gt())),
        (Binary::GreaterOrEqual, ..) => Value::Bool(order.is_some_and(|order| order.is_ge())),
        (_, Value::Integer(left), Value::Integer(right)) => wrapped(
            match operator {
                Binary::Add => left + right,
                Binary::Subtract => left - right,
                Binary::Multiply => left.wrapping_mul(*right),
                Binary::Mod => left.checked_rem(*right)?,
                _ => left.checked_div(*right)?,
            },
            result,
        ),
        (_, Value::Real(left), Value::Real(right)) => rounded(
            match operator {
                Binary::Add => left + right,
                Binary::Subtract => left - right,
                Binary::Multiply => left * right,
                _ => left / right,
            },
            result,
        ),
        (Binary::And, ..) => Value::Bool(is_true(left) && is_true(right)),
        (Binary::Or, ..) => Value::Bool(is_true(left) || is_true(right)),
        _ => Value::Bool(!is_true(left) || is_true(right)),
    })
}
