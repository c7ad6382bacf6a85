//! The types of a monitor's values, and the operators on them.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Bool,
    Integer { is_signed: bool, bits: u32 },
    F32,
    F64,
    Text,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Bool(bool),
    Integer(i128),
    /// One of type `f32` is rounded to that.
    Real(f64),
    Text(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Type {
    pub(crate) const I32: Self = Self::Integer { is_signed: true, bits: 32 };
    pub(crate) const U32: Self = Self::Integer { is_signed: false, bits: 32 };
    pub(crate) const I64: Self = Self::Integer { is_signed: true, bits: 64 };
    pub(crate) const U64: Self = Self::Integer { is_signed: false, bits: 64 };

    pub(crate) const NAMED: [(&str, Self); 12] = [
        ("bool", Self::Bool),
        ("u8", Self::Integer { is_signed: false, bits: 8 }),
        ("u16", Self::Integer { is_signed: false, bits: 16 }),
        ("u32", Self::U32),
        ("u64", Self::U64),
        ("i8", Self::Integer { is_signed: true, bits: 8 }),
        ("i16", Self::Integer { is_signed: true, bits: 16 }),
        ("i32", Self::I32),
        ("i64", Self::I64),
        ("f32", Self::F32),
        ("f64", Self::F64),
        ("string", Self::Text),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }

    /// `None` unless it is an integer type.
    pub(crate) fn range(self) -> Option<RangeInclusive<i128>> {
        match self {
            Self::Integer { is_signed: true, bits } => {
                Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1)
            }
            Self::Integer { bits, .. } => Some(0..=(1 << bits) - 1),
            _ => None,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::Integer { .. })
    }

    pub(crate) fn is_number(self) -> bool {
        !matches!(self, Self::Bool | Self::Text)
    }

    pub(crate) fn holds(self, integer: i128) -> bool {
        self.range().is_some_and(|range| range.contains(&integer))
    }

    pub(crate) fn holds_all_of(self, other: Self) -> bool {
        other.range().is_some_and(|range| self.holds(*range.start()) && self.holds(*range.end()))
    }

    /// The integer type of the same width.
    pub(crate) fn with_sign(self, is_signed: bool) -> Self {
        match self {
            Self::Integer { bits, .. } => Self::Integer { is_signed, bits },
            other => other,
        }
    }

    pub(crate) fn zero(self) -> Value {
        match self {
            Self::Bool => Value::Bool(false),
            Self::Integer { .. } => Value::Integer(0),
            Self::F32 | Self::F64 => Value::Real(0.0),
            Self::Text => Value::Text(String::new()),
        }
    }
}
