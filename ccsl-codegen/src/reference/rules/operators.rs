//! Integers are worked out in 128 bits, and then held to their type.

use std::cmp::Ordering;

use ccsl_rt::Fault;

use crate::frontend::rules::tree::{Arithmetic, Comparison, Type, Value};

/// Modulo the size of an integer type.
pub(crate) fn wrap(number: i128, ty: Type) -> i128 {
    let Some(range) = ty.range() else { return number };
    let size = range.end() - range.start() + 1;
    let rest = number.rem_euclid(size);
    if rest > *range.end() { rest - size } else { rest }
}

/// A time as a monitor gets it.
pub(super) fn wrapped(value: &Value, ty: Type) -> Value {
    match value {
        Value::Integer(number) => Value::Integer(wrap(*number, ty)),
        other => other.clone(),
    }
}

/// The time from `earlier` to `now`, as a monitor with time of the type `ty` sees it.
pub(super) fn elapsed(earlier: &Value, now: &Value, ty: Type) -> Value {
    match (earlier, now) {
        (Value::Integer(earlier), Value::Integer(now)) => {
            Value::Integer(wrap(now - earlier, ty.with_sign(false)))
        }
        _ => Value::Real(rounded(real(now) - real(earlier), ty)),
    }
}

pub(super) fn compare(comparison: Comparison, left: &Value, right: &Value) -> bool {
    let order = match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
        (Value::Integer(left), Value::Integer(right)) => left.partial_cmp(right),
        (Value::Real(left), Value::Real(right)) => left.partial_cmp(right),
        (Value::Text(left), Value::Text(right)) => left.partial_cmp(right),
        // Only guessed members mix kinds, and they are only tested for equality.
        (&Value::Integer(whole), &Value::Real(real))
        | (&Value::Real(real), &Value::Integer(whole)) => {
            (whole as f64 == real && real as i128 == whole).then_some(Ordering::Equal)
        }
        _ => None,
    };
    match comparison {
        Comparison::Equal => order.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => !order.is_some_and(Ordering::is_eq),
        Comparison::Less => order.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::Greater => order.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
    }
}

pub(super) fn arithmetic(
    operator: Arithmetic,
    left: &Value,
    right: &Value,
    ty: Type,
) -> Result<Value, Fault> {
    if matches!(operator, Arithmetic::Divide | Arithmetic::Remainder) && real(right) == 0.0 {
        return Err(Fault::DivisionByZero);
    }
    let result = match (left, right) {
        (&Value::Integer(left), &Value::Integer(right)) => {
            on_integers(operator, left, right).filter(|&it| ty.holds(it)).map(Value::Integer)
        }
        // An `f64` has over twice the digits of an `f32`, so rounding twice does no harm here.
        _ => finite(rounded(on_reals(operator, real(left), real(right)), ty)),
    };
    result.ok_or(Fault::Overflow)
}

pub(super) fn wrapping(operator: Arithmetic, left: &Value, right: &Value, ty: Type) -> Value {
    let sign = if operator == Arithmetic::Subtract { -1 } else { 1 };
    Value::Integer(wrap(integer(left) + sign * integer(right), ty))
}

pub(super) fn convert(value: &Value, ty: Type) -> Result<Value, Fault> {
    let result = match (value, ty) {
        (&Value::Real(number), Type::F32) => finite(rounded(number, ty)),
        (&Value::Real(number), _) => Some(Value::Real(number)),
        (_, Type::F32) => Some(Value::Real((integer(value) as f32).into())),
        (_, Type::F64) => Some(Value::Real(integer(value) as f64)),
        _ => ty.holds(integer(value)).then(|| Value::Integer(integer(value))),
    };
    result.ok_or(Fault::Overflow)
}

fn on_integers(operator: Arithmetic, left: i128, right: i128) -> Option<i128> {
    let floor = || if right > 0 { left.div_euclid(right) } else { (-left).div_euclid(-right) };
    match operator {
        Arithmetic::Add => Some(left + right),
        Arithmetic::Subtract => Some(left - right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => Some(floor()),
        Arithmetic::Remainder => Some(left - floor() * right),
    }
}

fn on_reals(operator: Arithmetic, left: f64, right: f64) -> f64 {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        Arithmetic::Remainder => match left % right {
            0.0 => 0.0_f64.copysign(right),
            rest if (rest < 0.0) != (right < 0.0) => rest + right,
            rest => rest,
        },
    }
}

pub(crate) fn rounded(number: f64, ty: Type) -> f64 {
    if ty == Type::F32 { (number as f32).into() } else { number }
}

fn finite(number: f64) -> Option<Value> {
    number.is_finite().then_some(Value::Real(number))
}

fn integer(value: &Value) -> i128 {
    match *value {
        Value::Integer(number) => number,
        Value::Bool(truth) => truth.into(),
        Value::Real(_) | Value::Text(_) => unreachable!("the checker gives this an integer"),
    }
}

fn real(value: &Value) -> f64 {
    if let Value::Real(number) = *value { number } else { integer(value) as f64 }
}
