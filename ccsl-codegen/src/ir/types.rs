//! Types, and values known at compile time.

use std::{ops::RangeInclusive, sync::Arc};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Bool,
    /// 32 bits, signed. State may be stored more narrowly.
    Int,
    Array {
        item: Box<Type>,
        length: usize,
    },
    Queue {
        item: Box<Type>,
        capacity: usize,
    },
    Record(Vec<(String, Type)>),
    /// So many `bool`s, packed.
    Bits(usize),
    Number(Number),
    /// The names of its values.
    Enum(Arc<[String]>),
    /// The state of the procedure at this position. As a value, the empty list is that at the start.
    Instance(usize),
    /// A string of at most so many bytes, which are its items as a value.
    Text(usize),
}

/// The numbers beside `Type::Int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    I8,
    U8,
    I16,
    U16,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Number {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::I8 => "i8",
            Self::U8 => "u8",
            Self::I64 => "i64",
            Self::U64 => "u64",
            Self::I16 => "i16",
            Self::U16 => "u16",
            Self::U32 => "u32",
            Self::F32 => "f32",
            Self::F64 => "f64",
        }
    }

    /// `None` for floating point.
    pub(crate) fn range(self) -> Option<RangeInclusive<i128>> {
        let (signed, unsigned) = (
            |bits: u32| -(1 << (bits - 1))..=(1 << (bits - 1)) - 1,
            |bits: u32| 0..=(1 << bits) - 1,
        );
        match self {
            Self::I8 => Some(signed(8)),
            Self::U8 => Some(unsigned(8)),
            Self::I64 => Some(signed(64)),
            Self::U64 => Some(unsigned(64)),
            Self::I16 => Some(signed(16)),
            Self::U16 => Some(unsigned(16)),
            Self::U32 => Some(unsigned(32)),
            Self::F32 | Self::F64 => None,
        }
    }

    /// What the bits of a `Value::Number` mean, if this is an integer type.
    pub(crate) fn integer(self, bits: u64) -> i128 {
        if self.range().is_some_and(|range| *range.start() < 0) {
            (bits as i64).into()
        } else {
            bits.into()
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    /// Also the position of an enum value.
    Int(i32),
    /// The bits of a 64-bit integer or of an `f64`, whichever its type fits in.
    Number(u64),
    /// The items of an array, a queue or a row of bits, or the fields of a record. Its type tells which.
    List(Vec<Value>),
}

impl Type {
    pub(crate) fn is_scalar(&self) -> bool {
        matches!(self, Self::Bool | Self::Int | Self::Number(_) | Self::Enum(_) | Self::Text(_))
    }

    /// For an array.
    pub(crate) fn length(&self) -> usize {
        if let Self::Array { length, .. } = self { *length } else { 0 }
    }

    /// Not counting those of an instance.
    pub(crate) fn holds_reals(&self) -> bool {
        match self {
            Self::Number(number) => number.range().is_none(),
            Self::Array { item, .. } | Self::Queue { item, .. } => item.holds_reals(),
            Self::Record(fields) => fields.iter().any(|(_, field)| field.holds_reals()),
            _ => false,
        }
    }

    pub(crate) fn holds_queue(&self) -> bool {
        match self {
            Self::Array { item, .. } => item.holds_queue(),
            Self::Queue { .. } => true,
            Self::Record(fields) => fields.iter().any(|(_, field)| field.holds_queue()),
            _ => false,
        }
    }

    /// The type of the item or field at `position`. A scalar is its own only part.
    pub(crate) fn part(&self, position: usize) -> &Self {
        match self {
            Self::Bits(_) => &Self::Bool,
            Self::Array { item, .. } | Self::Queue { item, .. } => item,
            Self::Record(fields) => &fields[position].1,
            _ => self,
        }
    }

    /// How many scalars it has room for, counting an empty array or record as one.
    pub(crate) fn cells(&self) -> usize {
        let cells = match self {
            Self::Bits(length) => length.div_ceil(32),
            Self::Array { item, length: count } | Self::Queue { item, capacity: count } => {
                item.cells().saturating_mul((*count).max(1))
            }
            Self::Record(fields) => {
                fields.iter().map(|(_, field)| field.cells()).fold(0, usize::saturating_add)
            }
            _ => 1,
        };
        cells.max(1)
    }

    pub(crate) fn zero(&self) -> Value {
        match self {
            Self::Bool => Value::Bool(false),
            Self::Int | Self::Enum(_) => Value::Int(0),
            Self::Number(_) => Value::Number(0),
            Self::Bits(length) => Value::List(vec![Value::Bool(false); *length]),
            Self::Array { item, length } => Value::List(vec![item.zero(); *length]),
            Self::Queue { .. } | Self::Instance(_) | Self::Text(_) => Value::List(Vec::new()),
            Self::Record(fields) => {
                Value::List(fields.iter().map(|(_, field)| field.zero()).collect())
            }
        }
    }
}

impl Value {
    pub(crate) fn of_text(text: &str) -> Self {
        Self::List(text.bytes().map(|byte| Self::Int(byte.into())).collect())
    }

    pub(crate) fn as_text(&self) -> String {
        let byte = |part: &Self| if let Self::Int(byte) = part { *byte as u8 } else { 0 };
        String::from_utf8_lossy(&Vec::from_iter(self.parts().iter().map(byte))).into_owned()
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Number(_) => &[],
            Self::List(parts) => parts,
        }
    }

    /// Is some queue in this value not empty?
    pub(crate) fn fills_queue(&self, ty: &Type) -> bool {
        let mut parts = self.parts().iter().enumerate();
        parts.any(|(position, part)| {
            matches!(ty, Type::Queue { .. }) || part.fills_queue(ty.part(position))
        })
    }
}
