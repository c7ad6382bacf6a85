//! Expressions, which change nothing.
//!
//! An operation that can fault has a `may_fault` flag. Front ends set it, and range analysis clears it
//! where it can prove otherwise.

use std::sync::Arc;

use super::{Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LocalId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Variable {
    /// By its position among the variables of the rule.
    State(usize),
    Local(LocalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Both skip their right side if the left decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    And,
    Or,
}

/// An end of a queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum End {
    First,
    Last,
}

/// Only the last three can lack a result, and they stand only in an [`Attempt`](super::Attempt).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    /// Integers wrap and truncate, and a zero divisor gives zero.
    Total(Arithmetic),
    Negate,
    /// As Rust's `as`.
    Cast,
    Max,
    /// An array with the operand for every item.
    Repeat,
    /// From this index of an array, which is long enough.
    Slice(usize),
    /// Are from so many to so many items of an array true?
    CountIsBetween(usize, usize),
    /// An integer quotient is floored, a remainder has the divisor's sign, and a real must be finite.
    Checked(Arithmetic),
    /// To a type that may not hold the operand.
    Narrow,
    /// The second operand if the first is true, and otherwise nothing, which is no fault.
    IfKnown,
}

/// The fault of an [`Operation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stop {
    Overflow,
    DivisionByZero,
}

/// Operands are evaluated from left to right, which decides the fault if there could be two.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Bool(bool),
    Int(i32),
    /// Of any other type.
    Constant(Arc<Value>, Type),
    Variable(Variable),
    /// An array, queue or record, from its parts.
    Build(Vec<Expr>, Type),
    /// With the type of its result.
    Apply(Operation, Vec<Expr>, Type),
    Not(Box<Expr>),
    Arithmetic {
        operator: Arithmetic,
        operands: Box<[Expr; 2]>,
        may_fault: bool,
    },
    Compare(Comparison, Box<[Expr; 2]>),
    Logic(Logic, Box<[Expr; 2]>),
    /// The condition, and the values if it is true and false.
    If(Box<[Expr; 3]>),
    /// Of a record, or an item of an array that is long enough.
    Field(Box<Expr>, usize),
    /// An array or a queue, and the index.
    Index {
        operands: Box<[Expr; 2]>,
        may_fault: bool,
    },
    /// A row of bits, and the index. It is false past the end.
    Bit(Box<[Expr; 2]>),
    QueueSize(Box<Expr>),
    Peek {
        queue: Box<Expr>,
        end: End,
        may_fault: bool,
    },
}

impl Expr {
    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Constant(..) | Self::Variable(_) => &[],
            Self::Build(parts, _) | Self::Apply(_, parts, _) => parts,
            Self::Not(one)
            | Self::Field(one, _)
            | Self::QueueSize(one)
            | Self::Peek { queue: one, .. } => std::slice::from_ref(one),
            Self::Arithmetic { operands, .. }
            | Self::Compare(_, operands)
            | Self::Logic(_, operands)
            | Self::Bit(operands)
            | Self::Index { operands, .. } => &**operands,
            Self::If(operands) => &**operands,
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Constant(..) | Self::Variable(_) => &mut [],
            Self::Build(parts, _) | Self::Apply(_, parts, _) => parts,
            Self::Not(one)
            | Self::Field(one, _)
            | Self::QueueSize(one)
            | Self::Peek { queue: one, .. } => std::slice::from_mut(one),
            Self::Arithmetic { operands, .. }
            | Self::Compare(_, operands)
            | Self::Logic(_, operands)
            | Self::Bit(operands)
            | Self::Index { operands, .. } => &mut **operands,
            Self::If(operands) => &mut **operands,
        }
    }

    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.operands().iter().for_each(|operand| operand.visit(visitor));
    }

    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Expr)) {
        visitor(self);
        self.operands_mut().iter_mut().for_each(|operand| operand.visit_mut(visitor));
    }

    pub(crate) fn may_fault(&self) -> bool {
        matches!(
            self,
            Self::Arithmetic { may_fault: true, .. }
                | Self::Index { may_fault: true, .. }
                | Self::Peek { may_fault: true, .. }
                | Self::Apply(Operation::Checked(_) | Operation::Narrow | Operation::IfKnown, ..)
        ) || self.operands().iter().any(Self::may_fault)
    }

    pub(crate) fn height(&self) -> usize {
        self.operands().iter().map(|operand| operand.height() + 1).max().unwrap_or(0)
    }

    /// The variable that this place is part of.
    pub(crate) fn root(&self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Field(..) | Self::Index { .. } => self.operands()[0].root(),
            _ => None,
        }
    }

    pub(crate) fn ty<'a>(&'a self, type_of: &impl Fn(Variable) -> &'a Type) -> &'a Type {
        match self {
            Self::Bool(_) | Self::Not(_) | Self::Compare(..) | Self::Logic(..) | Self::Bit(_) => {
                &Type::Bool
            }
            Self::Int(_) | Self::Arithmetic { .. } | Self::QueueSize(_) => &Type::Int,
            Self::Constant(_, ty) | Self::Build(_, ty) | Self::Apply(_, _, ty) => ty,
            Self::Variable(variable) => type_of(*variable),
            Self::If(operands) => operands[1].ty(type_of),
            Self::Field(record, position) => record.ty(type_of).part(*position),
            Self::Index { .. } | Self::Peek { .. } => self.operands()[0].ty(type_of).part(0),
        }
    }
}
