//! The syntax tree of CCSL. Light-CCSL parses into it too, with its macros expanded.
//!
//! Numbers and clocks share one type of expression, since only a name's meaning tells them apart.

use std::sync::Arc;

use crate::source::{Lexicon, Name, Span};

/// A spec with the CCSL files that it imports.
#[derive(Debug, Default)]
pub(crate) struct Program {
    /// Of all files, as the relations are.
    pub(crate) constants: Vec<Constant>,
    pub(crate) relations: Vec<Relation>,
    /// Of the spec's own file.
    pub(crate) specs: Vec<Spec>,
    pub(crate) is_light: bool,
}

#[derive(Debug, Default)]
pub(crate) struct File {
    /// The paths, without their quotes.
    pub(crate) imports: Vec<Name>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) relations: Vec<Relation>,
    pub(crate) specs: Vec<Spec>,
}

/// The lines of a `///` comment.
/// Shared, since one comment can stand above many clocks.
pub(crate) type Docs = Arc<[String]>;

#[derive(Debug)]
pub(crate) struct Constant {
    pub(crate) name: Name,
    pub(crate) value: Expr,
}

#[derive(Debug)]
pub(crate) struct Relation {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) items: Vec<Item>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: Name,
    pub(crate) is_int: bool,
}

#[derive(Debug)]
pub(crate) struct Spec {
    pub(crate) docs: Docs,
    pub(crate) name: Name,
    pub(crate) items: Vec<Item>,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "most items are of the large kinds")]
pub(crate) enum Item {
    Constant(Constant),
    /// One clock of an `input`, `clock` or `let` list.
    Clock(Clock),
    Constraint(Constraint),
    Modes(Modes),
}

#[derive(Debug)]
pub(crate) struct Clock {
    pub(crate) docs: Docs,
    pub(crate) kind: ClockKind,
    pub(crate) name: Name,
    /// Always there for a `let`, and never for an input.
    pub(crate) definition: Option<Expr>,
    /// From the name to the end of the definition.
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClockKind {
    Input,
    Visible,
    Let,
}

#[derive(Debug)]
pub(crate) struct Constraint {
    pub(crate) docs: Docs,
    pub(crate) label: Option<Name>,
    pub(crate) kind: ConstraintKind,
    /// Without the label and the `;`.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ConstraintKind {
    /// `precedes` if it is strict, else `causes`.
    Precedence {
        left: Expr,
        right: Expr,
        strict: bool,
        ahead: Option<Expr>,
        max: Option<Expr>,
    },
    Alternates(Expr, Expr),
    Excludes(Expr, Expr),
    Equals(Expr, Expr),
    Subclock(Expr, Expr),
    Exclusive(Vec<Expr>),
    /// A path of one name is a CCSL relation, and a longer one a ClockRDL relation.
    Use {
        path: Vec<Name>,
        arguments: Vec<Argument>,
    },
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub(crate) name: Option<Name>,
    pub(crate) value: Expr,
}

#[derive(Debug)]
pub(crate) struct Modes {
    pub(crate) docs: Docs,
    pub(crate) name: Name,
    /// From `modes` to the name.
    pub(crate) header: Span,
    pub(crate) modes: Vec<Mode>,
}

#[derive(Debug)]
pub(crate) struct Mode {
    pub(crate) docs: Docs,
    pub(crate) name: Name,
    pub(crate) constraints: Vec<Constraint>,
    /// Each `on` expression with its target.
    pub(crate) exits: Vec<(Expr, Name)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Int(i32),
    /// Also `always`, `never`, `true` and `false`, unless they are declared.
    Name(Name),
    /// `period` is empty in a finite word.
    Word {
        prefix: Vec<Expr>,
        period: Vec<Expr>,
    },
    /// `first`, then each operator with its right side, from left to right. `-x` is `0 - x`.
    Chain {
        first: Box<Expr>,
        rest: Vec<(Operator, Expr)>,
    },
    /// `inf`, `sup` or `xor`.
    Function {
        name: Name,
        arguments: Vec<Expr>,
    },
    Method {
        receiver: Box<Expr>,
        name: Name,
        arguments: Vec<Expr>,
    },
    /// Light-CCSL's filter, which does not die of itself. With h earlier ticks of `base`, it ticks
    /// with `base` if `from <= h <= up_to` and `h - from` is a multiple of `period`, which is at least 1.
    Window {
        base: Box<Expr>,
        from: i32,
        period: i32,
        up_to: Option<i32>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
}

impl Program {
    /// To quote its text with.
    pub(crate) fn lexicon(&self) -> &'static Lexicon {
        if self.is_light { &super::light::LEXICON } else { &super::parser::LEXICON }
    }
}

impl ConstraintKind {
    /// What a missing label starts with.
    pub(crate) fn keyword(&self) -> &str {
        match self {
            Self::Precedence { strict: true, .. } => "precedes",
            Self::Precedence { strict: false, .. } => "causes",
            Self::Alternates(..) => "alternates",
            Self::Excludes(..) => "excludes",
            Self::Equals(..) => "equals",
            Self::Subclock(..) => "subclock",
            Self::Exclusive(_) => "exclusive",
            Self::Use { path, .. } => path.last().map_or("", |name| &name.text),
        }
    }
}
