//! What is known of a value, and of all variables at one point in the code.

use super::Interval;
use crate::ir::{Expr, Type, Value, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Bounds {
    /// There is no such value: the code faults or is not reached.
    Never,
    Scalar(Interval),
    /// An array or a queue. One `item` covers all its items.
    Sequence {
        item: Box<Bounds>,
        length: Interval,
        capacity: i64,
    },
    Record(Vec<Bounds>),
}

impl Bounds {
    pub(super) fn of(value: &Value, ty: &Type) -> Self {
        match value {
            Value::Bool(value) => Self::Scalar(Interval::only(i64::from(*value))),
            Value::Int(value) => Self::Scalar(Interval::only(i64::from(*value))),
            Value::Number(_) => Self::any(ty),
            // Nothing is kept about single bits.
            Value::List(_) if matches!(ty, Type::Bits(_)) => Self::Record(Vec::new()),
            Value::List(parts) => Self::built(
                parts
                    .iter()
                    .enumerate()
                    .map(|(position, part)| Self::of(part, ty.part(position)))
                    .collect(),
                ty,
            ),
        }
    }

    /// Covers every value of the type.
    pub(super) fn any(ty: &Type) -> Self {
        let sequence = |item, shortest: usize, longest: usize| Self::Sequence {
            item: Box::new(Self::any(item)),
            length: Interval::new(shortest as i64, longest as i64),
            capacity: longest as i64,
        };
        match ty {
            Type::Bool => Self::Scalar(Interval::new(0, 1)),
            Type::Int => Self::Scalar(Interval::INT),
            Type::Array { item, length } => sequence(item, *length, *length),
            Type::Queue { item, capacity } => sequence(item, 0, *capacity),
            Type::Record(fields) => {
                Self::Record(fields.iter().map(|(_, field)| Self::any(field)).collect())
            }
            Type::Bits(_) | Type::Number(_) | Type::Enum(_) | Type::Instance(_) | Type::Text(_) => {
                Self::Record(Vec::new())
            }
        }
    }

    pub(super) fn built(parts: Vec<Self>, ty: &Type) -> Self {
        let (Type::Array { length: capacity, .. } | Type::Queue { capacity, .. }) = ty else {
            return Self::Record(parts);
        };
        let item = parts.iter().fold(Self::Never, |all, part| all.join(part));
        Self::Sequence {
            item: Box::new(item),
            length: Interval::only(parts.len() as i64),
            capacity: *capacity as i64,
        }
    }

    /// The values of a scalar, or the lengths of a sequence.
    pub(super) fn interval(&self) -> Interval {
        match self {
            Self::Scalar(interval) | Self::Sequence { length: interval, .. } => *interval,
            Self::Never | Self::Record(_) => Interval::EMPTY,
        }
    }

    /// The values of a scalar, or of the items of a sequence.
    pub(super) fn content(&self) -> Interval {
        match self {
            Self::Sequence { item, .. } => item.interval(),
            _ => self.interval(),
        }
    }

    pub(super) fn part(&self, position: usize) -> Self {
        match self {
            Self::Sequence { item, .. } => (**item).clone(),
            Self::Record(fields) => fields[position].clone(),
            Self::Never | Self::Scalar(_) => Self::Never,
        }
    }

    pub(super) fn join(&self, other: &Self) -> Self {
        self.merge(other, &Interval::join)
    }

    pub(super) fn widen(&self, other: &Self, stops: &[i64]) -> Self {
        self.merge(other, &|old, new| old.widen(old.join(new), stops))
    }

    fn merge(&self, other: &Self, intervals: &impl Fn(Interval, Interval) -> Interval) -> Self {
        match (self, other) {
            (Self::Scalar(left), Self::Scalar(right)) => Self::Scalar(intervals(*left, *right)),
            (
                Self::Sequence { item, length, capacity },
                Self::Sequence { item: other_item, length: other_length, .. },
            ) => Self::Sequence {
                item: Box::new(item.merge(other_item, intervals)),
                length: intervals(*length, *other_length).meet(Interval::new(0, *capacity)),
                capacity: *capacity,
            },
            (Self::Record(left), Self::Record(right)) => Self::Record(
                left.iter().zip(right).map(|(left, right)| left.merge(right, intervals)).collect(),
            ),
            (Self::Never, known) | (known, _) => known.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Facts {
    pub(super) state: Vec<Bounds>,
    pub(super) locals: Vec<Bounds>,
}

/// The facts at a point that may be unreachable.
pub(super) type Reach = Option<Facts>;

impl Facts {
    pub(super) fn variable(&mut self, variable: Variable) -> &mut Bounds {
        match variable {
            Variable::State(position) => &mut self.state[position],
            Variable::Local(local) => &mut self.locals[local.0],
        }
    }

    /// The bounds kept for a place, and whether they stand for that place alone.
    pub(super) fn place(&mut self, place: &Expr) -> Option<(&mut Bounds, bool)> {
        match place {
            Expr::Variable(variable) => Some((self.variable(*variable), true)),
            Expr::Field(record, position) => match self.place(record)? {
                (Bounds::Record(fields), alone) => Some((&mut fields[*position], alone)),
                _ => None,
            },
            Expr::Index { operands, .. } => match self.place(&operands[0])? {
                (Bounds::Sequence { item, .. }, _) => Some((item, false)),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn store(&mut self, place: &Expr, value: Bounds) {
        if let Some((bounds, alone)) = self.place(place) {
            *bounds = if alone { value } else { bounds.join(&value) };
        }
    }

    pub(super) fn join(&self, other: &Self) -> Self {
        self.merge(other, &Interval::join)
    }

    /// A join that overshoots, so that repeating it comes to an end.
    pub(super) fn widen(&self, other: &Self, stops: &[i64]) -> Self {
        self.merge(other, &|old, new| old.widen(old.join(new), stops))
    }

    fn merge(&self, other: &Self, intervals: &impl Fn(Interval, Interval) -> Interval) -> Self {
        let merged = |left: &[Bounds], right: &[Bounds]| {
            left.iter().zip(right).map(|(left, right)| left.merge(right, intervals)).collect()
        };
        Self {
            state: merged(&self.state, &other.state),
            locals: merged(&self.locals, &other.locals),
        }
    }
}

pub(super) fn either(left: Reach, right: Reach) -> Reach {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.join(&right)),
        (left, right) => left.or(right),
    }
}
