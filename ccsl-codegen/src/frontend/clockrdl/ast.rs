//! The syntax tree of ClockRDL. Names in it are not resolved: their meaning depends on the instance.

use crate::source::{Name, Span};

/// A spec with everything that it imports.
#[derive(Debug, Default)]
pub(crate) struct Program {
    /// Of all files. Libraries of one name are one library.
    pub(crate) libraries: Vec<Library>,
    /// The instance at the end of the spec's own file.
    pub(crate) root: Option<Instance>,
}

#[derive(Debug, Default)]
pub(crate) struct File {
    /// The paths, without their quotes.
    pub(crate) imports: Vec<Name>,
    pub(crate) libraries: Vec<Library>,
    pub(crate) root: Option<Instance>,
}

#[derive(Debug)]
pub(crate) struct Library {
    pub(crate) name: Name,
    pub(crate) libraries: Vec<Library>,
    pub(crate) relations: Vec<Relation>,
}

#[derive(Debug)]
pub(crate) struct Relation {
    pub(crate) name: Name,
    /// From `relation` to the name.
    pub(crate) header: Span,
    pub(crate) whole: Span,
    /// Parameters, then clocks, constants, variables and `ref`s: the order of positional arguments.
    pub(crate) slots: Vec<Slot>,
    pub(crate) functions: Vec<Function>,
    pub(crate) body: Body,
}

/// Something that an argument can go to.
#[derive(Debug)]
pub(crate) struct Slot {
    pub(crate) kind: SlotKind,
    pub(crate) name: Name,
    pub(crate) default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SlotKind {
    Parameter,
    Clock,
    Constant,
    Variable,
    Reference,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) enum Body {
    Primitive(Vec<Transition>),
    Composite { clocks: Vec<NewClock>, instances: Vec<Instance> },
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub(crate) guard: Option<Expr>,
    /// Those that tick.
    pub(crate) clocks: Vec<Name>,
    /// Those written with `!`.
    pub(crate) absent: Vec<Name>,
    pub(crate) action: Option<Statement>,
    pub(crate) span: Span,
}

/// `clock[name]`, or `internal clock[name]`.
#[derive(Debug)]
pub(crate) struct NewClock {
    pub(crate) name: Name,
    pub(crate) internal: bool,
}

#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) label: Option<Name>,
    pub(crate) kind: InstanceKind,
    /// What a violation quotes: without the label, and without a group's members.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum InstanceKind {
    /// `path` is never empty.
    Relation {
        path: Vec<Name>,
        arguments: Vec<Argument>,
    },
    /// `sequence`, or `loop` if it repeats.
    Sequence {
        members: Vec<Instance>,
        repeats: bool,
    },
    Spawn {
        slots: Expr,
        trigger: Name,
        member: Box<Instance>,
    },
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub(crate) name: Option<Name>,
    pub(crate) value: Expr,
}

pub(crate) type Block = Vec<Statement>;

#[derive(Debug)]
pub(crate) enum Statement {
    Block(Block),
    /// `var name := value`, or `const name := value`.
    Local {
        name: Name,
        value: Expr,
        constant: bool,
    },
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    While {
        condition: Expr,
        body: Block,
    },
    Return {
        value: Option<Expr>,
        span: Span,
    },
    /// `target := value`, or with an operator `target += value`.
    Assign {
        target: Expr,
        operator: Option<BinaryOp>,
        value: Expr,
    },
    Expr(Expr),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Int(i32),
    Bool(bool),
    Name(Name),
    NewClock(NewClock),
    Array(Vec<Expr>),
    Queue(Vec<Expr>),
    Record(Vec<(Name, Expr)>),
    Index {
        base: Box<Expr>,
        index: Box<Expr>,
    },
    /// A record's field or a method. `arguments` is `None` where there are no brackets.
    Member {
        base: Box<Expr>,
        name: Name,
        arguments: Option<Vec<Expr>>,
    },
    Call {
        function: Name,
        arguments: Vec<Expr>,
    },
    Unary {
        operator: UnaryOp,
        operand: Box<Expr>,
    },
    Binary {
        operator: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Not,
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Or,
    And,
    Nor,
    Nand,
    Xor,
}

impl Expr {
    /// The expressions directly inside this one, from left to right.
    pub(crate) fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Name(_) | ExprKind::NewClock(_) => {
                vec![]
            }
            ExprKind::Array(items)
            | ExprKind::Queue(items)
            | ExprKind::Call { arguments: items, .. } => items.iter().collect(),
            ExprKind::Record(fields) => fields.iter().map(|(_, value)| value).collect(),
            ExprKind::Index { base, index } => vec![base, index],
            ExprKind::Member { base, arguments, .. } => {
                [&**base].into_iter().chain(arguments.iter().flatten()).collect()
            }
            ExprKind::Unary { operand, .. } => vec![operand],
            ExprKind::Binary { left, right, .. } => vec![left, right],
            ExprKind::Conditional { condition, then, otherwise } => {
                vec![condition, then, otherwise]
            }
        }
    }
}

impl Instance {
    pub(crate) fn is_relation(&self) -> bool {
        matches!(self.kind, InstanceKind::Relation { .. })
    }

    /// What stands for a missing label: the relation's name, or the group's keyword.
    pub(crate) fn stem(&self) -> &str {
        match &self.kind {
            InstanceKind::Relation { path, .. } => path.last().map_or("", |name| &name.text),
            InstanceKind::Sequence { repeats: false, .. } => "sequence",
            InstanceKind::Sequence { repeats: true, .. } => "loop",
            InstanceKind::Spawn { .. } => "spawn",
        }
    }
}

impl SlotKind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Parameter => "parameter",
            Self::Clock => "clock",
            Self::Constant => "constant",
            Self::Variable => "variable",
            Self::Reference => "`ref`",
        }
    }
}
