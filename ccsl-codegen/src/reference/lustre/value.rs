//! Values that may be nil in any cell, and flows that may be absent.

use std::sync::Arc;

use crate::frontend::lustre::tree::{self, Scalar, Type};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// Of any type. An array or a struct is then nil in every cell.
    Nil,
    Bool(bool),
    /// Also a `char`, and the position of an enum value.
    Integer(i64),
    /// A `float` is one that 32 bits hold exactly.
    Real(f64),
    List(Arc<[Value]>),
}

/// A variable in one instant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Flow {
    Absent,
    Present(Value),
    /// Its clock is nil, so not even its presence is known.
    Unknown,
}

/// How many items or fields a value of this type has. `None` for a single cell.
pub(crate) fn part_count(ty: &Type) -> Option<usize> {
    match ty {
        Type::Scalar(_) | Type::Enum(_) => None,
        Type::Array(_, length) => Some(*length),
        Type::Struct(fields) => Some(fields.len()),
    }
}

impl Value {
    /// Makes a value cell by cell, in the order of [`cells`](Self::cells).
    pub(crate) fn build(ty: &Type, cell: &mut impl FnMut(&Type) -> Self) -> Self {
        match part_count(ty) {
            Some(count) => {
                Self::List((0..count).map(|at| Self::build(ty.part(at), cell)).collect())
            }
            None => cell(ty),
        }
    }

    pub(crate) fn zero(ty: &Type) -> Self {
        Self::build(ty, &mut |ty| match ty {
            Type::Scalar(Scalar::Bool) => Self::Bool(false),
            _ if ty.is_real() => Self::Real(0.0),
            _ => Self::Integer(0),
        })
    }

    /// Its scalars and enum values in order, each with its type.
    pub(crate) fn cells<'t>(&self, ty: &'t Type) -> Vec<(Self, &'t Type)> {
        match part_count(ty) {
            Some(count) => (0..count).flat_map(|at| self.part(at).cells(ty.part(at))).collect(),
            None => vec![(self.clone(), ty)],
        }
    }

    pub(crate) fn part(&self, position: usize) -> Self {
        if let Self::List(parts) = self { parts[position].clone() } else { Self::Nil }
    }

    /// Its position among the values of a clock, unless it is nil.
    pub(crate) fn tag(&self) -> Option<usize> {
        match *self {
            Self::Bool(truth) => Some(truth.into()),
            Self::Integer(position) => usize::try_from(position).ok(),
            _ => None,
        }
    }

    pub(crate) fn has_nil(&self) -> bool {
        match self {
            Self::List(parts) => parts.iter().any(Self::has_nil),
            cell => *cell == Self::Nil,
        }
    }
}

impl From<&tree::Value> for Value {
    fn from(constant: &tree::Value) -> Self {
        match constant {
            tree::Value::Bool(truth) => Self::Bool(*truth),
            tree::Value::Integer(number) => Self::Integer(*number),
            tree::Value::Real(number) => Self::Real(*number),
            tree::Value::List(parts) => Self::List(parts.iter().map(Self::from).collect()),
        }
    }
}

impl Flow {
    /// Nil unless it is present.
    pub(crate) fn value(&self) -> Value {
        if let Self::Present(value) = self { value.clone() } else { Value::Nil }
    }
}
