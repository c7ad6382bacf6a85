//! The types of values, and the numbers that they hold.

use super::{Construct, draft::Draft};

/// The constant that gives [`Type::WideArray`] its size. No local hides it.
pub(super) const WIDTH: &str = "width";
/// The parameter that gives [`Type::Item`] its type. No local hides it.
pub(super) const ITEM: &str = "item";

/// Some are also the names of methods.
const FIELDS: [&str; 5] = ["id", "ok", "size", "first", "data"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Int,
    Bool,
    Array(Box<Type>, usize),
    Queue(Box<Type>),
    Record(Vec<(&'static str, Type)>),
    /// An array of integers whose size differs from instance to instance.
    WideArray,
    /// A type that differs from instance to instance.
    Item,
}

impl Type {
    /// A type with at most `depth` aggregates inside each other.
    pub(super) fn random(draft: &Draft, depth: usize) -> Self {
        let inner = || Self::random(draft, if draft.chance(55) { depth - 1 } else { 0 });
        match draft.below(if depth == 0 { 4 } else { 10 }) {
            0..3 => Self::Int,
            3 => Self::Bool,
            4..6 => Self::Array(Box::new(inner()), draft.count(1..=3)),
            6..9 => Self::Queue(Box::new(inner())),
            _ => {
                let mut names = FIELDS;
                draft.shuffle(&mut names);
                let names = &mut names[..draft.count(1..=3)];
                names.sort_unstable();
                Self::Record(names.iter().map(|&name| (name, inner())).collect())
            }
        }
    }

    pub(super) fn is_scalar(&self) -> bool {
        matches!(self, Self::Int | Self::Bool)
    }

    pub(super) fn is_queue(&self) -> bool {
        matches!(self, Self::Queue(_))
    }

    pub(super) fn element(&self) -> Option<&Self> {
        match self {
            Self::Array(element, _) | Self::Queue(element) => Some(element),
            Self::WideArray => Some(&Self::Int),
            _ => None,
        }
    }

    pub(super) fn note_nesting(&self, draft: &Draft) {
        match self {
            Self::Array(inner, _) if !inner.is_scalar() => draft.note(Construct::NestedArray),
            Self::Queue(inner) if !inner.is_scalar() => draft.note(Construct::NestedQueue),
            Self::Record(fields) if fields.iter().any(|field| !field.1.is_scalar()) => {
                draft.note(Construct::NestedRecord);
            }
            _ => {}
        }
    }
}

/// The first or last value of one of the integer types that the compiler narrows to.
pub(super) fn edge(draft: &Draft) -> i64 {
    draft.one_of(&[
        (i8::MIN.into(), Construct::Near8Bits),
        (i8::MAX.into(), Construct::Near8Bits),
        (u8::MAX.into(), Construct::Near8Bits),
        (i16::MIN.into(), Construct::Near16Bits),
        (i16::MAX.into(), Construct::Near16Bits),
        (u16::MAX.into(), Construct::Near16Bits),
        (i32::MIN.into(), Construct::Near32Bits),
        (i32::MAX.into(), Construct::Near32Bits),
    ])
}

pub(super) fn number(draft: &Draft) -> i64 {
    match draft.below(20) {
        0..13 => draft.int(0..=4),
        13..16 => draft.int(-3..=9),
        // Their squares straddle the edges.
        16 => draft.pick(&[11, 12, 16, 181, 182, 256, 46_340, 46_341]),
        _ => edge(draft) + draft.int(-2..=2),
    }
}
