//! Whole machines: their state, their functions and what they show to their users.

use super::{Binding, Block, Constant, Expr, Name, Pattern, Type};
use crate::ir;

pub(crate) struct Machine<'a> {
    pub(crate) interface: Interface<'a>,
    /// The layout of its state.
    pub(crate) fields: Vec<Field>,
    /// What the runtime library calls, under the names that it knows.
    pub(crate) methods: Vec<Function>,
    /// Each calls only those before it.
    pub(crate) functions: Vec<Function>,
    pub(crate) tables: Vec<Table>,
}

/// A back end takes only names, docs and public types from the IR, and no behaviour.
pub(crate) enum Interface<'a> {
    Controller(ControllerInterface<'a>),
    Node(NodeInterface<'a>),
    Monitor(&'a ir::Monitor),
}

pub(crate) struct ControllerInterface<'a> {
    pub(crate) source: &'a ir::Controller,
    pub(crate) checks_per_origin: usize,
    /// From this check on, a refusal may be due to the values that hidden clocks were given.
    pub(crate) first_doubtful: Option<usize>,
    /// For each set of modes, the place in `THIS` that holds the position of the present one.
    pub(crate) modes: Vec<Expr>,
    /// Some queue has items from the start, so all have the layout that allows it.
    pub(crate) has_seeded_queues: bool,
}

pub(crate) struct NodeInterface<'a> {
    pub(crate) source: &'a ir::Node,
    /// By procedure, the layout of its state.
    pub(crate) instances: Vec<Vec<Field>>,
    /// The field that holds the rank of the assertion that failed.
    pub(crate) failed: Option<Name>,
}

pub(crate) struct Field {
    pub(crate) doc: String,
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) initial: Expr,
}

/// Constant data, which has to fold into the code that reads it.
pub(crate) struct Table {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) value: Expr,
}

pub(crate) struct Function {
    pub(crate) docs: Vec<String>,
    pub(crate) name: Name,
    pub(crate) parameters: Vec<(Pattern, Type)>,
    pub(crate) result: Type,
    pub(crate) body: Block,
    pub(crate) role: Role,
    pub(crate) inlining: Inlining,
}

/// What a function is for, which decides what optimisations may do to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The spec defines it. It keeps its parameters, whose arguments may fault.
    Defined,
    /// A test, an action or a fault precheck of a rule.
    Leaf,
    /// A function of a rule over its clocks: a guard function, a disabled mask or a choice of case.
    Guard,
    /// A function of the whole machine.
    Whole,
}

/// What the compiler of the generated code is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inlining {
    Allowed,
    /// It is left to the optimiser, which then copies it only where that pays at the `opt-level`.
    Unhinted,
    /// It is quick only once its arguments are constants.
    Always,
    /// It is a long loop, which is better off with all the registers.
    Never,
    /// As `Always`, but its callers share one copy in a build that favours size.
    UnlessSmaller,
}

impl Inlining {
    pub(crate) fn always_if(condition: bool) -> Self {
        if condition { Self::Always } else { Self::Allowed }
    }
}

impl Function {
    /// A function of the whole machine, without docs, that may be inlined.
    pub(crate) fn new(
        name: Name,
        parameters: impl IntoIterator<Item = (Name, Type)>,
        result: Type,
        body: impl Into<Block>,
    ) -> Self {
        let declare = |(name, ty): (Name, Type)| {
            let is_reference = matches!(ty, Type::Reference { .. });
            (Pattern::Bind(Binding { is_reference, ..Binding::new(name) }), ty)
        };
        Self {
            docs: Vec::new(),
            name,
            parameters: parameters.into_iter().map(declare).collect(),
            result,
            body: body.into(),
            role: Role::Whole,
            inlining: Inlining::Allowed,
        }
    }

    pub(crate) fn doc(mut self, line: impl Into<String>) -> Self {
        self.docs.push(line.into());
        self
    }

    pub(crate) fn inlined(self, inlining: Inlining) -> Self {
        Self { inlining, ..self }
    }
}

impl Machine<'_> {
    /// The functions and then the methods, so that each comes after those that it calls.
    pub(crate) fn code(&self) -> impl DoubleEndedIterator<Item = &Function> {
        self.functions.iter().chain(&self.methods)
    }

    pub(crate) fn code_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Function> {
        self.functions.iter_mut().chain(&mut self.methods)
    }
}

impl Interface<'_> {
    /// What the spec calls it.
    pub(crate) fn name_of(&self, constant: Constant) -> String {
        let Self::Controller(ControllerInterface { source, checks_per_origin, .. }) = self else {
            return String::new();
        };
        let label = |origin: usize| source.origins.get(origin).map_or("none", |it| &it.label);
        match constant {
            Constant::Clock(clock) => source.clocks[clock].name.clone(),
            Constant::Check(check) if check % checks_per_origin == 1 => {
                format!("{} limit", label(check / checks_per_origin))
            }
            Constant::Check(check) => format!("{} check", label(check / checks_per_origin)),
            Constant::Constraint(origin) => format!("{} constraint", label(origin)),
        }
    }
}
