//! A spec with its names resolved and its relations expanded. Every expression is a hidden clock.

use std::collections::BTreeMap;

use super::expression::Operation;

#[derive(Default)]
pub(super) struct Model {
    /// By the number of the clock that each defines.
    pub(super) definitions: BTreeMap<usize, Definition>,
    pub(super) relations: Vec<Relation>,
    pub(super) automata: Vec<Automaton>,
    /// What is outside any mode.
    pub(super) top: Contents,
}

/// What is born with a mode, or with the spec.
#[derive(Default)]
pub(super) struct Contents {
    /// The defined clocks that are no part of an expression.
    pub(super) expressions: Vec<usize>,
    pub(super) relations: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) clock: usize,
    pub(super) tie: Tie,
}

/// What an operand is to the expression or relation that it stands in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tie {
    /// An unnamed expression, which is born with it and ends with it.
    Part,
    /// A name, which a relation can kill.
    PlainName,
    /// A name that is only read: a parameter for an expression, or a `let` inside a mode.
    OtherName,
}

pub(super) struct Definition {
    pub(super) form: Form,
    /// The one that answers for its limits.
    pub(super) constraint: usize,
}

pub(super) enum Form {
    /// `always` or `never`.
    Constant(bool),
    /// A `let` or an argument. Unlike an expression it can be killed, and is not silenced by that.
    Alias(Operand),
    Operation(Operation, [Operand; 2]),
    Then([Operand; 2]),
    Repeat(Operand),
}

pub(super) struct Relation {
    pub(super) constraint: usize,
    pub(super) law: Law,
    pub(super) sides: Vec<Operand>,
    /// Each clock that it is able to kill, after the one whose death it passes on.
    pub(super) kills: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Law {
    Subclock,
    Equality,
    Exclusion,
    Precedence { strict: bool, ahead: i64, max: Option<i64> },
}

/// A `modes` block.
pub(super) struct Automaton {
    pub(super) constraint: usize,
    pub(super) modes: Vec<Mode>,
}

pub(super) struct Mode {
    pub(super) contents: Contents,
    /// What the ClockRDL relations in it are born with. It also knows the clocks declared inside.
    pub(super) member: usize,
    /// The clock of each `on`, with the position of its target.
    pub(super) exits: Vec<(usize, usize)>,
}

impl Form {
    pub(super) fn operands(&self) -> &[Operand] {
        match self {
            Self::Constant(_) => &[],
            Self::Alias(operand) | Self::Repeat(operand) => std::slice::from_ref(operand),
            Self::Operation(_, operands) | Self::Then(operands) => operands,
        }
    }
}

/// The clocks of those `operands` that are unnamed expressions.
pub(super) fn parts(operands: &[Operand]) -> impl Iterator<Item = usize> {
    operands.iter().filter(|operand| operand.tie == Tie::Part).map(|operand| operand.clock)
}
