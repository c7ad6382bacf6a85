//! Light-CCSL as it is written, before its macros are expanded.

use crate::{
    frontend::ccsl::ast::Operator,
    source::{Name, Span},
};

pub(super) struct Specification {
    pub(super) name: Name,
    pub(super) macros: Vec<Macro>,
    pub(super) body: Body,
}

pub(super) struct Macro {
    pub(super) name: Name,
    pub(super) parameters: Parameters,
    pub(super) body: Body,
}

#[derive(Default)]
pub(super) struct Parameters {
    pub(super) clocks: Vec<Name>,
    pub(super) numbers: Vec<Name>,
}

#[derive(Default)]
pub(super) struct Body {
    /// The names after `Clock`.
    pub(super) listed: Vec<Name>,
    pub(super) statements: Vec<Statement>,
}

/// A chain is one statement for each link.
pub(super) struct Statement {
    pub(super) kind: StatementKind,
    pub(super) span: Span,
}

pub(super) enum StatementKind {
    Precedence {
        left: Name,
        right: Name,
        strict: bool,
        bounds: Bounds,
    },
    Alternates(Name, Name),
    Subclock(Name, Name),
    Synchronizes(Name, Name),
    Exclusion(Vec<Name>),
    /// `SubClocking a`, which constrains nothing.
    Mention(Name),
    Definition(Name, Expr),
    Call(Call),
}

#[derive(Default)]
pub(super) struct Bounds {
    pub(super) init: Option<Number>,
    pub(super) max: Option<Number>,
}

pub(super) struct Call {
    pub(super) name: Name,
    pub(super) clocks: Vec<Name>,
    pub(super) numbers: Vec<Number>,
}

pub(super) struct Expr {
    pub(super) kind: ExprKind,
    pub(super) span: Span,
}

pub(super) enum ExprKind {
    Clock(Name),
    /// Two operands or more. The span is that of the first operator.
    Chain(Connective, Span, Vec<Expr>),
    /// `inf` or `sup`.
    Extremum(Name, Vec<Expr>),
    Delay {
        base: Box<Expr>,
        ticks: Number,
        on: Option<Box<Expr>>,
    },
    SampledOn(Box<Expr>, Box<Expr>),
    Window {
        base: Box<Expr>,
        period: Option<Number>,
        from: Option<Number>,
        up_to: Option<Number>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    Or,
    And,
    Minus,
    Xor,
    Nor,
    Nand,
}

pub(super) struct Number {
    pub(super) kind: NumberKind,
    pub(super) span: Span,
}

pub(super) enum NumberKind {
    Literal(i32),
    Infinity,
    Parameter(Name),
    /// From left to right.
    Arithmetic(Box<Number>, Vec<(Operator, Number)>),
}
