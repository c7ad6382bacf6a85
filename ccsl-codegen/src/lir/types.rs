//! The types of the LIR.

use crate::ir::{self, StateVariable};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    /// A type of the IR, as code computes with it.
    Value(ir::Type),
    /// A state variable, in the narrowest type that holds its range.
    Stored(StateVariable),
    /// So many bits, in the fewest words that hold them.
    Row(usize),
    /// A row for each bit of a variable in a vector group.
    Planes {
        lanes: usize,
        planes: usize,
    },
    /// The same for counters without a bound.
    Counters {
        lanes: usize,
    },
    Array(Box<Type>, usize),
    Tuple(Vec<Type>),
    Option(Box<Type>),
    /// A value, or an error of this kind.
    Fallible(Box<Type>, Error),
    Reference {
        target: Box<Type>,
        is_mutable: bool,
    },
    /// The state of the whole machine.
    Machine,
    /// An index into a row or an array.
    Index,
    /// The position of a check.
    Check,
    /// Any set of checks.
    Checks,
    /// Any row that can be read a word at a time.
    Words,
    /// A tuple of one `bool`, which comparisons ignore.
    Hint,
    /// The ticks of a reaction, or why it is not taken.
    Reaction,
    /// The records that a node takes and gives.
    Inputs,
    Outputs,
    /// Any set of events of a monitor.
    Events,
    /// The rules that an instant breaks.
    Breaches,
    /// What a monitor prints to.
    Sink,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Error {
    Fault,
    /// The first check that fails.
    Refusal,
    /// The position of a constraint, and its fault.
    ConstraintFault,
}

impl Type {
    pub(crate) const BOOL: Self = Self::Value(ir::Type::Bool);
    pub(crate) const UNIT: Self = Self::Tuple(Vec::new());
    pub(crate) const WORD: Self = Self::Row(32);

    pub(crate) fn reference(self, is_mutable: bool) -> Self {
        Self::Reference { target: Box::new(self), is_mutable }
    }

    pub(crate) fn array(self, length: usize) -> Self {
        Self::Array(Box::new(self), length)
    }

    pub(crate) fn optional(self) -> Self {
        Self::Option(Box::new(self))
    }

    pub(crate) fn or(self, error: Error) -> Self {
        Self::Fallible(Box::new(self), error)
    }
}
