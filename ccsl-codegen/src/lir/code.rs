//! Expressions and statements.

use std::{ops::RangeInclusive, sync::Arc};

use super::{Error, Intrinsic, Name, Type};
use crate::ir::{self, Comparison, StateVariable, Stop, Value};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Literal(Literal),
    Variable(Name),
    /// Operands are evaluated from left to right.
    Apply(Operator, Vec<Expr>),
    If(Box<If>),
    /// The first arm that fits. One must.
    Match(Box<Expr>, Vec<Arm>),
    Block(Box<Block>),
    /// Only as an operand of an intrinsic, which calls it and does not keep it.
    Closure(Box<Closure>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Bool(bool),
    /// Of whichever integer type its place needs, except that the two extremes of `i32` are of that type.
    Integer(i64),
    /// The same, where its bits matter and not its value.
    Bits(u32),
    /// Always of 32 bits.
    Word(u32),
    Row(Vec<bool>),
    /// The bits of these clocks, in a word whose bit 0 is the clock `start`.
    Mask {
        clocks: Vec<usize>,
        start: usize,
    },
    Constant(Constant),
    Value(Arc<Value>, ir::Type),
    /// The same, kept in read-only memory so that reading an item copies nothing.
    Static(Arc<Value>, ir::Type),
    /// Of `Type::Stored`.
    Stored(Value, StateVariable),
    /// One of the machine's [`Table`](super::Table)s.
    Table(Name),
}

/// A number that has a name in the spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Constant {
    /// The position of a clock in a step, as a `Type::Index`.
    Clock(usize),
    /// A `Type::Check`.
    Check(usize),
    /// The position of a constraint of the spec, as a `Type::Check`.
    Constraint(usize),
}

/// Those that select a part of their operand, and intrinsics that work on their first operand, follow a
/// reference by themselves.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operator {
    /// Of a `bool`, or of each bit.
    Not,
    Negate,
    Binary(Binary),
    Dereference,
    Borrow {
        is_mutable: bool,
    },
    /// Of a state struct.
    Field(Name),
    /// Of a record of this type.
    Member(ir::Type, usize),
    /// Of an array that is long enough.
    Item(usize),
    /// Of a tuple.
    Part(usize),
    /// Of the inputs of a node.
    Input(usize),
    Array,
    /// An array of so many copies.
    Repeat(usize),
    Tuple,
    /// An array, queue or record from its parts.
    Build(ir::Type),
    /// The outputs of a node.
    Outputs,
    /// To a type that holds every value of the operand's.
    Widen(Type),
    /// To any type of number. Integers wrap, and reals saturate.
    Cast(Type),
    Some,
    None,
    /// Of its operand, or of nothing if it has none.
    Ok,
    Err,
    /// The value of something fallible. An error leaves the function or closure.
    Try,
    Call(Name),
    Intrinsic(Intrinsic),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Binary {
    /// These two skip their right side if the left decides.
    And,
    Or,
    BitAnd,
    BitOr,
    /// By less than the width of the left side.
    ShiftRight,
    Compare(Comparison),
    /// Of reals, or where it cannot fail. See [`Intrinsic::Wrapping`] for the rest.
    Arithmetic(ir::Arithmetic),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct If {
    pub(crate) condition: Expr,
    pub(crate) then: Block,
    pub(crate) otherwise: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arm {
    pub(crate) comment: Option<String>,
    pub(crate) pattern: Pattern,
    pub(crate) guard: Option<Expr>,
    pub(crate) body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern {
    Any,
    Bind(Binding),
    /// A number, a `bool` or a clock.
    Literal(Literal),
    Range(RangeInclusive<i64>),
    OneOf(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Array(Vec<Pattern>),
    Some(Box<Pattern>),
    Ok(Box<Pattern>),
    Err(Box<Pattern>),
    Stop(Stop),
    /// An event of a monitor, and some of its members by position.
    Event(usize, Vec<(usize, Pattern)>),
}

/// The declaration of a variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Binding {
    pub(crate) name: Name,
    /// It points to its value, so that a change to the value is none to the variable.
    pub(crate) is_reference: bool,
    /// It is the spec's, which is free to assign a value that nothing reads.
    pub(crate) has_dead_stores: bool,
    /// These two are worked out by [`liveness`](super::liveness).
    pub(crate) is_used: bool,
    pub(crate) is_mutable: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Closure {
    pub(crate) parameters: Vec<(Pattern, Option<Type>)>,
    pub(crate) result: Option<Type>,
    pub(crate) body: Block,
    pub(crate) is_always_inlined: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Block {
    pub(crate) statements: Vec<Statement>,
    pub(crate) value: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Statement {
    /// One line about what follows. The spec's words in it must have been [`quoted`](super::quoted).
    Comment(String),
    Let(Pattern, Option<Type>, Expr),
    /// With an operator, the place is its left side.
    Assign(Expr, Option<Binary>, Expr),
    Do(Expr),
    For(Box<For>),
    /// Without a condition, it goes on until a `Break` or `Return`.
    While(Option<Expr>, Block),
    Break,
    /// From the function or closure.
    Return(Option<Expr>),
    Parts(Parts),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct For {
    pub(crate) counter: Pattern,
    pub(crate) start: Expr,
    /// The counter stays below it.
    pub(crate) end: Expr,
    pub(crate) is_descending: bool,
    pub(crate) body: Block,
}

/// Blocks without values that run in turn. None sees the variables of another, so a long list can be
/// cut into functions. No back end meets this, since the optimisation `splitting` replaces it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parts {
    pub(crate) blocks: Vec<Block>,
    pub(crate) changes_state: bool,
    /// They leave early only with an error of this kind.
    pub(crate) error: Option<Error>,
}
