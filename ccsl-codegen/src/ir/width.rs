//! How many bits an integer is stored in.

use super::{Interval, StateVariable, Type};

/// Integer types narrower than the 32 bits in which controllers compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Narrow {
    U8,
    I8,
    U16,
    I16,
}

impl Narrow {
    /// The first that holds all of `range`.
    pub(crate) fn holding(range: Interval) -> Option<Self> {
        let choices = [
            (Self::U8, 0, 255),
            (Self::I8, -128, 127),
            (Self::U16, 0, 65_535),
            (Self::I16, -32_768, 32_767),
        ];
        let fitting =
            choices.iter().find(|(_, low, high)| range.is_within(Interval::new(*low, *high)));
        fitting.map(|choice| choice.0)
    }
}

impl Type {
    /// Is it an array or a queue of integers?
    pub(crate) fn lists_integers(&self) -> bool {
        matches!(self, Self::Array { item, .. } | Self::Queue { item, .. } if **item == Self::Int)
    }
}

impl StateVariable {
    /// The type of the integer, or of the items, if it is narrow.
    pub(crate) fn narrow(&self) -> Option<Narrow> {
        Narrow::holding(self.range).filter(|_| self.ty == Type::Int || self.ty.lists_integers())
    }
}
