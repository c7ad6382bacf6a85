//! The operators on values. Each is strict in nil.

use std::{
    cmp::Ordering,
    ops::{Add, Div, Mul, Sub},
};

use super::Value;
use crate::frontend::lustre::tree::{Binary, Scalar, Type, Unary};

/// `ty` is that of the result.
pub(super) fn unary(operator: Unary, operand: Value, ty: &Type) -> Value {
    match (operator, operand) {
        (Unary::Not, Value::Bool(truth)) => Value::Bool(!truth),
        (Unary::Plus, operand) => operand,
        (Unary::Minus, Value::Integer(number)) => from_integer(-number, ty),
        (Unary::Minus, Value::Real(number)) => Value::Real(-number),
        (Unary::Cast(_), Value::Integer(number)) => from_integer(number, ty),
        (Unary::Cast(_), Value::Real(number)) => from_real(number, ty),
        (_, Value::Nil) => Value::Nil,
        (_, operand) => unreachable!("the checker let {operator:?} take {operand:?}"),
    }
}

/// `ty` is that of the operands.
pub(super) fn binary(operator: Binary, left: &Value, right: &Value, ty: &Type) -> Value {
    use Ordering::{Equal, Greater, Less};
    if left.has_nil() || right.has_nil() {
        return Value::Nil;
    }
    let is_ordered = |wanted: &[Ordering]| {
        Value::Bool(order(left, right).is_some_and(|order| wanted.contains(&order)))
    };
    match (operator, left, right) {
        (Binary::Equal, ..) => Value::Bool(left == right),
        (Binary::NotEqual, ..) => Value::Bool(left != right),
        (Binary::Less, ..) => is_ordered(&[Less]),
        (Binary::LessOrEqual, ..) => is_ordered(&[Less, Equal]),
        (Binary::Greater, ..) => is_ordered(&[Greater]),
        (Binary::GreaterOrEqual, ..) => is_ordered(&[Greater, Equal]),
        (Binary::And, &Value::Bool(left), &Value::Bool(right)) => Value::Bool(left && right),
        (Binary::Or, &Value::Bool(left), &Value::Bool(right)) => Value::Bool(left || right),
        (Binary::Xor, &Value::Bool(left), &Value::Bool(right)) => Value::Bool(left != right),
        (Binary::Implies, &Value::Bool(left), &Value::Bool(right)) => Value::Bool(!left || right),
        (_, &Value::Integer(left), &Value::Integer(right)) => {
            on_integers(operator, left, right).map_or(Value::Nil, |exact| from_integer(exact, ty))
        }
        (_, &Value::Real(left), &Value::Real(right)) if *ty == Type::Scalar(Scalar::Float) => {
            Value::Real(on_reals(operator, left as f32, right as f32).into())
        }
        (_, &Value::Real(left), &Value::Real(right)) => {
            Value::Real(on_reals(operator, left, right))
        }
        _ => unreachable!("the checker let {operator:?} take {left:?} and {right:?}"),
    }
}

/// `None` if one is NaN.
fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
        (Value::Integer(left), Value::Integer(right)) => left.partial_cmp(right),
        (Value::Real(left), Value::Real(right)) => left.partial_cmp(right),
        _ => unreachable!("the checker let {left:?} and {right:?} be ordered"),
    }
}

/// Right in the low 32 bits at least. `None` for a divisor of zero.
fn on_integers(operator: Binary, left: i64, right: i64) -> Option<i64> {
    match operator {
        Binary::Add => Some(left + right),
        Binary::Subtract => Some(left - right),
        Binary::Multiply => Some(left.wrapping_mul(right)),
        Binary::Divide | Binary::Div => left.checked_div(right),
        Binary::Mod => left.checked_rem(right),
        _ => unreachable!("the checker let {operator:?} take integers"),
    }
}

fn on_reals<R>(operator: Binary, left: R, right: R) -> R
where
    R: Add<Output = R> + Sub<Output = R> + Mul<Output = R> + Div<Output = R>,
{
    match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        _ => unreachable!("the checker let {operator:?} take reals"),
    }
}

/// Keeps the low bits, or rounds.
pub(crate) fn from_integer(number: i64, ty: &Type) -> Value {
    match ty {
        Type::Scalar(Scalar::Char) => Value::Integer((number as i8).into()),
        Type::Scalar(Scalar::Short) => Value::Integer((number as i16).into()),
        Type::Scalar(Scalar::UShort) => Value::Integer((number as u16).into()),
        Type::Scalar(Scalar::Int) => Value::Integer((number as i32).into()),
        Type::Scalar(Scalar::UInt) => Value::Integer((number as u32).into()),
        Type::Scalar(Scalar::Float) => Value::Real((number as f32).into()),
        Type::Scalar(Scalar::Real) => Value::Real(number as f64),
        _ => unreachable!("{ty:?} is no number"),
    }
}

/// Truncates and saturates, or rounds.
pub(crate) fn from_real(number: f64, ty: &Type) -> Value {
    match ty {
        Type::Scalar(Scalar::Float) => Value::Real((number as f32).into()),
        Type::Scalar(Scalar::Real) => Value::Real(number),
        Type::Scalar(integer) => {
            let (least, most) = integer.range().into_inner();
            Value::Integer((number as i64).clamp(least, most))
        }
        _ => unreachable!("{ty:?} is no number"),
    }
}
