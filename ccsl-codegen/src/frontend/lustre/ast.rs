//! A Lustre program as it is written.

use super::types::{Scalar, Value};
use crate::source::{Name, Span};

#[derive(Debug, Default)]
pub(crate) struct File {
    pub(crate) includes: Vec<Name>,
    pub(crate) types: Vec<TypeDeclaration>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) nodes: Vec<Node>,
}

#[derive(Debug)]
pub(crate) struct TypeDeclaration {
    pub(crate) name: Name,
    pub(crate) ty: Type,
}

#[derive(Debug)]
pub(crate) struct Constant {
    pub(crate) name: Name,
    pub(crate) ty: Option<Type>,
    pub(crate) value: Expr,
}

#[derive(Debug)]
pub(crate) enum Type {
    /// A scalar type too.
    Named(Name),
    Enum(Vec<Name>),
    Struct(Vec<Fields>),
    /// The sizes from the innermost array out.
    Array(Box<Type>, Vec<Expr>),
}

#[derive(Debug)]
pub(crate) struct Fields {
    pub(crate) names: Vec<Name>,
    pub(crate) ty: Type,
    pub(crate) default: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) name: Name,
    pub(crate) is_function: bool,
    /// It is written `main node`.
    pub(crate) is_main: bool,
    /// It holds `--%MAIN`.
    pub(crate) is_marked_main: bool,
    pub(crate) inputs: Vec<Variables>,
    pub(crate) outputs: Vec<Variables>,
    pub(crate) locals: Vec<Variables>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) equations: Vec<Equation>,
    /// Each with the span of the whole statement.
    pub(crate) assertions: Vec<(Expr, Span)>,
    /// Every node that it calls or iterates.
    pub(crate) callees: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct Variables {
    pub(crate) names: Vec<Name>,
    pub(crate) is_constant: bool,
    pub(crate) ty: Type,
    pub(crate) clock: Option<Sampler>,
}

/// What follows `when`.
#[derive(Clone, Debug)]
pub(crate) struct Sampler {
    pub(crate) variable: Name,
    /// `true`, `false` or an enum value.
    pub(crate) value: Name,
}

#[derive(Debug)]
pub(crate) struct Equation {
    /// `_` drops a value.
    pub(crate) targets: Vec<Name>,
    pub(crate) value: Expr,
    /// Of the left side.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    pub(crate) height: usize,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Literal(Value, Scalar),
    Name(Name),
    /// Also one expression in brackets.
    List(Vec<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    Pre(Box<Expr>),
    Arrow(Box<[Expr; 2]>),
    /// The first values, the flow, and the delay if it is not 1.
    Fby(Box<[Expr; 2]>, Option<Box<Expr>>),
    When(Box<Expr>, Sampler),
    Current(Box<Expr>),
    /// Only the checker can tell whether an operand in brackets is a case arm.
    Merge(Name, Vec<Expr>),
    If(Box<[Expr; 3]>),
    /// The pattern `_` is a name.
    Case(Box<Expr>, Vec<[Expr; 2]>),
    /// The least, the most and perhaps the number of operands; or none of them for `#`.
    Count(Counting, Box<Expr>),
    Array(Vec<Expr>),
    Repeat(Box<[Expr; 2]>),
    Struct {
        name: Option<Name>,
        base: Option<Box<Expr>>,
        fields: Vec<(Name, Expr)>,
    },
    Select(Box<Expr>, Box<Selector>),
    Slice(Box<[Expr; 3]>),
    /// The array and the default.
    Project(Box<[Expr; 2]>, Vec<Selector>),
    /// The whole and the new part.
    With(Box<[Expr; 2]>, Vec<Selector>),
    Call {
        callee: Callee,
        iteration: Option<(Iterator, Box<Expr>)>,
        arguments: Vec<Expr>,
    },
}

#[derive(Debug)]
pub(crate) enum Counting {
    /// `#`
    AtMostOne,
    /// `nor`
    None,
    /// `boolred`: the least, the most, and perhaps how many there are.
    Between(Vec<Expr>),
}

#[derive(Debug)]
pub(crate) enum Selector {
    Field(Name),
    Index(Expr),
}

#[derive(Debug)]
pub(crate) enum Callee {
    Node(Name),
    /// A bare `+` or `-` can be either.
    Operator(Option<Unary>, Option<Binary>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Iterator {
    Map,
    Red,
    Fill,
    FillRed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    Plus,
    Minus,
    Cast(Scalar),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    /// `/`. On integers it is `div`.
    Divide,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Implies,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Iterator {
    pub(super) const ALL: [(&str, Self); 4] =
        [("map", Self::Map), ("red", Self::Red), ("fill", Self::Fill), ("fillred", Self::FillRed)];

    /// 1 if the first argument and the first result are an accumulator, else 0.
    pub(crate) fn accumulators(self) -> usize {
        usize::from(self != Self::Map)
    }
}

impl Unary {
    pub(super) fn named(text: &str) -> Option<Self> {
        match text {
            "not" => Some(Self::Not),
            "+" => Some(Self::Plus),
            "-" => Some(Self::Minus),
            _ => Scalar::named(text).map(Self::Cast),
        }
    }

    pub(super) fn text(self) -> &'static str {
        match self {
            Self::Not => "not",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Cast(target) => target.name(),
        }
    }
}

impl Binary {
    const ALL: [(&str, Self); 16] = [
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("/", Self::Divide),
        ("div", Self::Div),
        ("mod", Self::Mod),
        ("and", Self::And),
        ("or", Self::Or),
        ("xor", Self::Xor),
        ("=>", Self::Implies),
        ("=", Self::Equal),
        ("<>", Self::NotEqual),
        ("<", Self::Less),
        ("<=", Self::LessOrEqual),
        (">", Self::Greater),
        (">=", Self::GreaterOrEqual),
    ];

    pub(super) fn named(text: &str) -> Option<Self> {
        Self::ALL.iter().find(|row| row.0 == text).map(|row| row.1)
    }

    pub(super) fn text(self) -> &'static str {
        Self::ALL.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

impl Kind {
    /// That of its highest operand.
    pub(super) fn operand_height(&self) -> usize {
        fn highest<'a>(operands: impl IntoIterator<Item = &'a Expr>) -> usize {
            operands.into_iter().map(|operand| operand.height).max().unwrap_or(0)
        }
        let path = |path: &[Selector]| {
            let index = |selector: &Selector| {
                if let Selector::Index(index) = selector { index.height } else { 0 }
            };
            path.iter().map(index).max().unwrap_or(0) + path.len()
        };
        match self {
            Self::Literal(..) | Self::Name(_) => 0,
            Self::Unary(_, one)
            | Self::Pre(one)
            | Self::When(one, _)
            | Self::Current(one)
            | Self::Count(_, one) => one.height,
            Self::List(all)
            | Self::Merge(_, all)
            | Self::Array(all)
            | Self::Call { arguments: all, .. } => highest(all),
            Self::Binary(_, two) | Self::Arrow(two) | Self::Fby(two, _) | Self::Repeat(two) => {
                highest(&**two)
            }
            Self::If(three) | Self::Slice(three) => highest(&**three),
            Self::Case(subject, arms) => subject.height.max(highest(arms.iter().flatten())),
            Self::Struct { base, fields, .. } => {
                highest(base.as_deref().into_iter().chain(fields.iter().map(|field| &field.1)))
            }
            Self::Select(whole, selector) => whole.height.max(path(std::slice::from_ref(selector))),
            Self::Project(two, selectors) | Self::With(two, selectors) => {
                highest(&**two) + path(selectors)
            }
        }
    }
}
