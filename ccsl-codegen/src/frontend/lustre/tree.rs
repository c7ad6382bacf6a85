//! A checked Lustre program. Lists are taken apart, so every expression is one flow.
//!
//! An expression runs on the clock of what it defines, except below `When` and `Merge`.

pub(crate) use super::{
    ast::{Binary, Iterator, Unary},
    types::{Scalar, Type, Value},
};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VariableId(pub(crate) usize);

#[derive(Debug)]
pub(crate) struct Program {
    /// A node calls only earlier ones. One with `const` parameters is there for each set of values.
    pub(crate) nodes: Vec<Node>,
    pub(crate) root: NodeId,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The inputs, the outputs, and then the rest. Each but the inputs has one definition.
    pub(crate) variables: Vec<Variable>,
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    /// In no particular order, as the calls are.
    pub(crate) equations: Vec<Equation>,
    pub(crate) calls: Vec<Call>,
    pub(crate) assertions: Vec<Assertion>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) clock: Clock,
    /// Its declaration, or the expression that it stands for.
    pub(crate) span: Span,
    /// The checker has added it.
    pub(crate) is_anonymous: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Clock {
    /// It ticks whenever the node steps.
    Base,
    /// It ticks when the variable's own clock does, and the variable has the value at this position
    /// of [`Type::tags`].
    On(VariableId, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(crate) target: VariableId,
    pub(crate) value: Expr,
    /// The place to show for the target.
    pub(crate) span: Span,
}

/// Each has a state of its own, and an iteration one for each index.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) callee: NodeId,
    /// With the number of rounds, which go from index 0 up. All its flows are on `clock`.
    pub(crate) iteration: Option<(Iterator, usize)>,
    /// The callee's base clock.
    pub(crate) clock: Clock,
    /// One that the callee uses as a clock is a variable.
    pub(crate) arguments: Vec<Expr>,
    pub(crate) targets: Vec<VariableId>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Assertion {
    /// It should be true whenever its clock ticks.
    pub(crate) condition: VariableId,
    /// Of the whole statement, without its `;`.
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Constant(Value),
    Variable(VariableId),
    Unary(Unary, Box<Expr>),
    /// Both operands have one type.
    Binary(Binary, Box<[Expr; 2]>),
    Pre(Box<Expr>),
    Arrow(Box<[Expr; 2]>),
    /// For `delay` instants the first value of `first`, and then `flow` from so many instants before.
    Fby {
        first: Box<Expr>,
        flow: Box<Expr>,
        delay: usize,
    },
    /// The operand runs on the variable's clock.
    When(Box<Expr>, VariableId, usize),
    /// Of a variable on a clock `On(x, _)`. It runs on the clock of `x`.
    Current(VariableId),
    /// Operand `i` runs on the clock `On(variable, i)`.
    Merge(VariableId, Vec<Expr>),
    If(Box<[Expr; 3]>),
    /// The subject, the patterns, and an operand for each. One more operand is for any other value.
    Case(VariableId, Vec<Value>, Vec<Expr>),
    /// Are from `least` to `most` items of this array true?
    Count {
        least: usize,
        most: usize,
        array: Box<Expr>,
    },
    /// An array or a struct, from its parts.
    Build(Vec<Expr>),
    /// An array with this value for every item.
    Repeat(Box<Expr>),
    /// A field, or an item at a constant index that is in range.
    Part(Box<Expr>, usize),
    /// From this index, as many items as its type has.
    Slice(Box<Expr>, usize),
    /// If an index is out of range it is `default`, or nil without one.
    Project {
        whole: Box<Expr>,
        path: Vec<Selector>,
        default: Option<Box<Expr>>,
    },
    /// If an index is out of range it is `whole`.
    With {
        whole: Box<Expr>,
        path: Vec<Selector>,
        part: Box<Expr>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Field(usize),
    /// Of any integer type.
    Index(Expr),
}

/// The operands of an expression, by shared or by mutable reference.
macro_rules! operands {
    ($kind:expr, $iter:ident $(, $mutable:tt)?) => {{
        fn indices(path: & $($mutable)? [Selector]) -> impl std::iter::Iterator<Item = & $($mutable)? Expr> {
            path.$iter().filter_map(|selector| if let Selector::Index(index) = selector { Some(index) } else { None })
        }
        match $kind {
            Kind::Constant(_) | Kind::Variable(_) | Kind::Current(_) => Vec::new(),
            Kind::Unary(_, one) | Kind::Pre(one) | Kind::When(one, ..) | Kind::Count { array: one, .. }
            | Kind::Repeat(one) | Kind::Part(one, _) | Kind::Slice(one, _) => vec![& $($mutable)? **one],
            Kind::Binary(_, two) | Kind::Arrow(two) => two.$iter().collect(),
            Kind::Fby { first, flow, .. } => vec![& $($mutable)? **first, flow],
            Kind::If(three) => three.$iter().collect(),
            Kind::Merge(_, all) | Kind::Case(_, _, all) | Kind::Build(all) => all.$iter().collect(),
            Kind::Project { whole, path, default } => {
                [whole].into_iter().chain(default).map(|one| & $($mutable)? **one).chain(indices(path)).collect()
            }
            Kind::With { whole, path, part } => [& $($mutable)? **whole, part].into_iter().chain(indices(path)).collect(),
        }
    }};
}

impl Expr {
    pub(crate) fn operands(&self) -> Vec<&Self> {
        operands!(&self.kind, iter)
    }

    pub(super) fn operands_mut(&mut self) -> Vec<&mut Self> {
        operands!(&mut self.kind, iter_mut, mut)
    }

    /// The variable that it names itself, apart from those of its operands.
    pub(super) fn variable(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Variable(variable)
            | Kind::When(_, variable, _)
            | Kind::Current(variable)
            | Kind::Merge(variable, _)
            | Kind::Case(variable, ..) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        self.operands().into_iter().for_each(|operand| operand.visit(visitor));
    }
}

impl Clock {
    pub(crate) fn variable(self) -> Option<VariableId> {
        if let Self::On(variable, _) = self { Some(variable) } else { None }
    }
}

impl Node {
    pub(crate) fn input_variables(&self) -> &[Variable] {
        &self.variables[..self.inputs]
    }

    pub(crate) fn output_variables(&self) -> &[Variable] {
        &self.variables[self.inputs..self.inputs + self.outputs]
    }

    /// The right sides of the equations, and the arguments of the calls.
    pub(super) fn expressions(&self) -> impl std::iter::Iterator<Item = &Expr> {
        self.equations
            .iter()
            .map(|equation| &equation.value)
            .chain(self.calls.iter().flat_map(|call| &call.arguments))
    }

    /// As in `base on not c on Red(light)`.
    pub(crate) fn describe(&self, clock: Clock) -> String {
        const MOST_SHOWN: usize = 8;
        let (mut parts, mut clock) = (Vec::new(), clock);
        while let Clock::On(id, tag) = clock
            && parts.len() < MOST_SHOWN
        {
            let variable = &self.variables[id.0];
            parts.push(match (&variable.ty, &variable.name) {
                (Type::Enum(values), name) => format!("{}({name})", values[tag]),
                (_, name) if tag == 0 => format!("not {name}"),
                (_, name) => name.clone(),
            });
            clock = variable.clock;
        }
        parts.push(if clock == Clock::Base { "base" } else { "..." }.to_owned());
        parts.reverse();
        parts.join(" on ")
    }
}

impl Program {
    pub(crate) fn main(&self) -> &Node {
        &self.nodes[self.root.0]
    }
}
