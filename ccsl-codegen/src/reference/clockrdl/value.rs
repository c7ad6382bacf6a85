//! Values, which carry their types with them, and the operators on them.

use std::{
    collections::{BTreeMap, VecDeque},
    fmt,
    sync::Arc,
};

use ccsl_rt::Fault;

use crate::{
    frontend::clockrdl::ast::{BinaryOp, UnaryOp},
    reference::Undefined,
};

/// A clone is a copy: what is shared is cloned before it is changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::reference) enum Value {
    /// What a call yields that returns no value.
    Nothing,
    Bool(bool),
    Int(i32),
    /// By number.
    Clock(usize),
    /// A composite's variable, by position. Only a slot holds this, and reading it gives the value.
    Shared(usize),
    Array(Arc<VecDeque<Value>>),
    /// With its capacity.
    Queue(Arc<VecDeque<Value>>, usize),
    Record(Arc<BTreeMap<String, Value>>),
}

/// Why an evaluation has no result.
#[derive(Debug)]
pub(super) enum Stop {
    Fault(Fault),
    Undefined(Undefined),
}

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) fn undefined(reason: impl Into<String>) -> Stop {
    Stop::Undefined(Undefined(reason.into()))
}

impl Stop {
    /// At compile time, a fault is an error like any other.
    pub(super) fn into_undefined(self) -> Undefined {
        match self {
            Self::Fault(fault) => Undefined(format!("{fault} during instantiation")),
            Self::Undefined(undefined) => undefined,
        }
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl Value {
    pub(in crate::reference) fn array(items: Vec<Self>) -> Self {
        Self::Array(Arc::new(items.into()))
    }

    pub(super) fn is_not(&self, wanted: &str) -> Stop {
        undefined(format!("`{self}` is not {wanted}"))
    }

    pub(super) fn bool(&self) -> Outcome<bool> {
        if let Self::Bool(value) = *self { Ok(value) } else { Err(self.is_not("a bool")) }
    }

    pub(super) fn int(&self) -> Outcome<i32> {
        if let Self::Int(value) = *self { Ok(value) } else { Err(self.is_not("an int")) }
    }

    pub(super) fn clock(&self) -> Outcome<usize> {
        if let Self::Clock(clock) = *self { Ok(clock) } else { Err(self.is_not("a clock")) }
    }

    pub(super) fn element(&self, index: i32) -> Outcome<&Self> {
        let (Self::Array(items) | Self::Queue(items, _)) = self else {
            return Err(self.is_not("an array or a queue"));
        };
        let found = usize::try_from(index).ok().and_then(|index| items.get(index));
        Ok(found.ok_or(Fault::IndexOutOfRange)?)
    }

    /// A field, or a method that changes nothing.
    pub(super) fn member(&self, name: &str) -> Outcome<Self> {
        Ok(match (self, name) {
            (Self::Record(fields), _) if fields.contains_key(name) => fields[name].clone(),
            (Self::Array(items) | Self::Queue(items, _), "size") => fit(items.len() as i64)?,
            (Self::Queue(items, _), "isEmpty") => Self::Bool(items.is_empty()),
            (Self::Queue(items, _), "isNotEmpty") => Self::Bool(!items.is_empty()),
            (Self::Queue(items, _), "first") => items.front().ok_or(Fault::EmptyQueue)?.clone(),
            (Self::Queue(items, _), "last") => items.back().ok_or(Fault::EmptyQueue)?.clone(),
            _ => return Err(self.is_not(&format!("something with `{name}`"))),
        })
    }
}

fn fit(exact: i64) -> Outcome<Value> {
    Ok(Value::Int(i32::try_from(exact).map_err(|_| Fault::Overflow)?))
}

pub(super) fn unary(operator: UnaryOp, operand: &Value) -> Outcome<Value> {
    match operator {
        UnaryOp::Not => Ok(Value::Bool(!operand.bool()?)),
        UnaryOp::Plus => Ok(Value::Int(operand.int()?)),
        UnaryOp::Minus => fit(-i64::from(operand.int()?)),
    }
}

/// The result, if the left side decides it.
pub(super) fn short_circuit(operator: BinaryOp, left: &Value) -> Option<Value> {
    match (operator, left) {
        (BinaryOp::And, Value::Bool(false)) | (BinaryOp::Nor, Value::Bool(true)) => {
            Some(Value::Bool(false))
        }
        (BinaryOp::Or, Value::Bool(true)) | (BinaryOp::Nand, Value::Bool(false)) => {
            Some(Value::Bool(true))
        }
        _ => None,
    }
}

pub(super) fn binary(operator: BinaryOp, left: &Value, right: &Value) -> Outcome<Value> {
    use BinaryOp::*;
    let truth = |holds| Ok(Value::Bool(holds));
    match (operator, left, right) {
        (Equal, ..) => truth(left == right),
        (NotEqual, ..) => truth(left != right),
        (And, Value::Bool(a), Value::Bool(b)) => truth(a & b),
        (Or, Value::Bool(a), Value::Bool(b)) => truth(a | b),
        (Nand, Value::Bool(a), Value::Bool(b)) => truth(!(a & b)),
        (Nor, Value::Bool(a), Value::Bool(b)) => truth(!(a | b)),
        (Xor, Value::Bool(a), Value::Bool(b)) => truth(a != b),
        (Less, Value::Int(a), Value::Int(b)) => truth(a < b),
        (LessOrEqual, Value::Int(a), Value::Int(b)) => truth(a <= b),
        (Greater, Value::Int(a), Value::Int(b)) => truth(a > b),
        (GreaterOrEqual, Value::Int(a), Value::Int(b)) => truth(a >= b),
        (Divide | Remainder, Value::Int(_), Value::Int(0)) => Err(Fault::DivisionByZero.into()),
        (Add, &Value::Int(a), &Value::Int(b)) => fit(i64::from(a) + i64::from(b)),
        (Subtract, &Value::Int(a), &Value::Int(b)) => fit(i64::from(a) - i64::from(b)),
        (Multiply, &Value::Int(a), &Value::Int(b)) => fit(i64::from(a) * i64::from(b)),
        (Divide, &Value::Int(a), &Value::Int(b)) => fit(i64::from(a) / i64::from(b)),
        (Remainder, &Value::Int(a), &Value::Int(b)) => fit(i64::from(a) % i64::from(b)),
        _ => Err(undefined(format!("`{left}` and `{right}` do not suit their operator"))),
    }
}

/// As a literal, with a record's fields in alphabetical order.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |items: &VecDeque<Self>| Vec::from_iter(items.iter().map(Self::to_string));
        match self {
            Self::Nothing => f.write_str("no value"),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Clock(_) => f.write_str("clock"),
            Self::Shared(_) => f.write_str("ref"),
            Self::Array(items) => write!(f, "[{}]", list(items).join(", ")),
            Self::Queue(items, _) => write!(f, "{{|{}|}}", list(items).join(", ")),
            Self::Record(fields) => {
                let fields = fields.iter().map(|(name, value)| format!("{name} = {value}"));
                write!(f, "{{{}}}", Vec::from_iter(fields).join(", "))
            }
        }
    }
}
