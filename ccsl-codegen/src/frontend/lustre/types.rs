//! Lustre's types, and the values of constants.

use std::{ops::RangeInclusive, sync::Arc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scalar {
    Bool,
    /// 8 bits, signed.
    Char,
    Short,
    UShort,
    Int,
    UInt,
    /// binary32
    Float,
    /// binary64
    Real,
}

/// Types are equal if they are built alike, whatever they are called.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Scalar(Scalar),
    Enum(Arc<[String]>),
    /// Never empty.
    Array(Arc<Type>, usize),
    /// Never empty.
    Struct(Arc<[(String, Type)]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Bool(bool),
    /// Within the range of its type. Also a `char`, and the position of an enum value.
    Integer(i64),
    /// A `float` is one that 32 bits hold exactly.
    Real(f64),
    /// The items of an array, or the fields of a struct.
    List(Arc<[Value]>),
}

impl Scalar {
    const ALL: [(&str, Self); 8] = [
        ("bool", Self::Bool),
        ("char", Self::Char),
        ("short", Self::Short),
        ("ushort", Self::UShort),
        ("int", Self::Int),
        ("uint", Self::UInt),
        ("float", Self::Float),
        ("real", Self::Real),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::Short | Self::UShort | Self::Int | Self::UInt)
    }

    pub(crate) fn is_real(self) -> bool {
        matches!(self, Self::Float | Self::Real)
    }

    /// For the integers and `char`.
    pub(crate) fn range(self) -> RangeInclusive<i64> {
        match self {
            Self::Char => i8::MIN.into()..=i8::MAX.into(),
            Self::Short => i16::MIN.into()..=i16::MAX.into(),
            Self::UShort => 0..=u16::MAX.into(),
            Self::UInt => 0..=u32::MAX.into(),
            _ => i32::MIN.into()..=i32::MAX.into(),
        }
    }
}

impl Type {
    pub(crate) const BOOL: Self = Self::Scalar(Scalar::Bool);
    pub(crate) const INT: Self = Self::Scalar(Scalar::Int);

    pub(crate) fn is_integer(&self) -> bool {
        matches!(self, Self::Scalar(scalar) if scalar.is_integer())
    }

    pub(crate) fn is_real(&self) -> bool {
        matches!(self, Self::Scalar(scalar) if scalar.is_real())
    }

    pub(crate) fn is_number(&self) -> bool {
        self.is_integer() || self.is_real()
    }

    /// How many scalars and enum values it holds.
    pub(crate) fn cells(&self) -> usize {
        match self {
            Self::Scalar(_) | Self::Enum(_) => 1,
            Self::Array(item, length) => item.cells().saturating_mul(*length),
            Self::Struct(fields) => {
                fields.iter().map(|field| field.1.cells()).fold(0, usize::saturating_add)
            }
        }
    }

    pub(crate) fn depth(&self) -> usize {
        match self {
            Self::Scalar(_) | Self::Enum(_) => 0,
            Self::Array(item, _) => item.depth() + 1,
            Self::Struct(fields) => {
                fields.iter().map(|field| field.1.depth() + 1).max().unwrap_or(1)
            }
        }
    }

    /// The type of the item or field at `position`. A scalar is its own only part.
    pub(crate) fn part(&self, position: usize) -> &Self {
        match self {
            Self::Scalar(_) | Self::Enum(_) => self,
            Self::Array(item, _) => item,
            Self::Struct(fields) => &fields[position].1,
        }
    }

    /// The names of its values in order, if it can be a clock. `false` comes before `true`.
    pub(crate) fn tags(&self) -> Option<Vec<&str>> {
        match self {
            Self::Scalar(Scalar::Bool) => Some(vec!["false", "true"]),
            Self::Enum(values) => Some(values.iter().map(String::as_str).collect()),
            _ => None,
        }
    }

    /// As a program would write it. `names` are the declared types.
    pub(crate) fn describe(&self, names: &[(String, Self)]) -> String {
        let declared = names.iter().find(|(_, ty)| ty == self).map(|(name, _)| name.clone());
        match self {
            Self::Scalar(scalar) => scalar.name().to_owned(),
            Self::Array(item, length) => format!("{}^{length}", item.describe(names)),
            Self::Enum(values) => {
                declared.unwrap_or_else(|| format!("enum {{{}}}", values.join(", ")))
            }
            Self::Struct(fields) => declared.unwrap_or_else(|| {
                let fields: Vec<String> = fields
                    .iter()
                    .map(|(name, ty)| format!("{name} : {}", ty.describe(names)))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }),
        }
    }
}
