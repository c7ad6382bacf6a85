//! A rule file as it is written.

use super::types::{Arithmetic, Comparison, Type};
use crate::source::{Name, Span};

#[derive(Debug, Default)]
pub(crate) struct File {
    pub(crate) imports: Vec<Import>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) rules: Vec<Rule>,
}

#[derive(Debug)]
pub(crate) struct Import {
    pub(crate) file: Name,
    pub(crate) root: Option<Name>,
}

#[derive(Debug)]
pub(super) enum Declaration {
    Event(Name, Vec<(Name, Type)>),
    Variable(Name, Option<Type>, Option<Expr>),
    Constant(Name, Option<Type>, Expr),
    Time(Type, Span),
    TextCapacity(usize, Span),
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) label: Option<Name>,
    pub(super) span: Span,
    pub(super) head: Head,
    pub(super) body: Block,
}

#[derive(Debug)]
pub(super) enum Head {
    Always,
    /// The triggers are names and transitions.
    On {
        at_start: bool,
        triggers: Vec<Expr>,
    },
    Once(Expr),
    Span {
        from: Option<Expr>,
        to: Option<Expr>,
    },
    Machine(Vec<Name>),
}

pub(super) type Block = Vec<Statement>;

#[derive(Debug)]
pub(super) struct Statement {
    pub(super) kind: StatementKind,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum StatementKind {
    Check(Expr),
    Deadline {
        answer: Expr,
        limit: Expr,
    },
    /// A `switch` has a copy of its subject in each condition.
    If(Vec<Branch>, Block),
    Print(Vec<Expr>),
    /// The value of `x += 1` is `x + 1`.
    Assign(Name, Expr),
}

#[derive(Debug)]
pub(super) struct Branch {
    pub(super) condition: Expr,
    pub(super) body: Block,
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// How many operators it has.
    pub(super) size: usize,
}

/// A number as it is written, or worked out from such numbers. It has no type until it meets one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    /// Its value among integers, where `/` floors. `None` if a point or an exponent went into it.
    pub(super) integer: Option<i128>,
    pub(super) real: f64,
    /// A constant of an integer type went into it, so `/` floors anywhere.
    pub(super) is_declared: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Bool(bool),
    Number(Number),
    Text(String),
    /// With its dots.
    Name(String),
    Count(Name),
    TimeOf(Name),
    Transition(Box<[Name; 2]>),
    In(Name),
    Now,
    TimeAwake,
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Compare(Comparison, Box<[Expr; 2]>),
    /// `-x` is `0 - x`.
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
}

impl Number {
    pub(super) fn whole(integer: i128) -> Self {
        Self { integer: Some(integer), real: integer as f64, is_declared: false }
    }
}

impl Kind {
    pub(super) fn operands(&self) -> &[Expr] {
        match self {
            Self::Not(operand) => std::slice::from_ref(operand),
            Self::And(operands)
            | Self::Or(operands)
            | Self::Compare(_, operands)
            | Self::Arithmetic(_, operands) => &**operands,
            _ => &[],
        }
    }
}

impl Rule {
    /// Visits each statement, also those inside others.
    pub(super) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a StatementKind)) {
        fn visit<'a>(block: &'a Block, visitor: &mut impl FnMut(&'a StatementKind)) {
            for statement in block {
                visitor(&statement.kind);
                if let StatementKind::If(branches, otherwise) = &statement.kind {
                    branches.iter().for_each(|branch| visit(&branch.body, visitor));
                    visit(otherwise, visitor);
                }
            }
        }
        visit(&self.body, visitor);
    }
}
