//! The methods, global functions and operators that every spec has.

use super::ast::{BinaryOp, Expr};
use crate::{
    ir::{Arithmetic, Comparison, End, Logic},
    source::{Name, Problem, Span, repeats},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    AsQueue,
    Size,
    IsEmpty,
    IsNotEmpty,
    Peek(End),
    Add(End),
    Remove(End),
}

/// Arrays have the first two, and queues all but the first.
const METHODS: &[(&str, Method)] = &[
    ("asQueue", Method::AsQueue),
    ("size", Method::Size),
    ("isEmpty", Method::IsEmpty),
    ("isNotEmpty", Method::IsNotEmpty),
    ("first", Method::Peek(End::First)),
    ("last", Method::Peek(End::Last)),
    ("add", Method::Add(End::Last)),
    ("addFirst", Method::Add(End::First)),
    ("addLast", Method::Add(End::Last)),
    ("remove", Method::Remove(End::First)),
    ("removeFirst", Method::Remove(End::First)),
    ("removeLast", Method::Remove(End::Last)),
];

impl Method {
    pub(super) fn named(name: &str) -> Option<Self> {
        METHODS.iter().find(|(known, _)| *known == name).map(|(_, method)| *method)
    }

    /// The method that a queue, or else an array, has for this call.
    pub(super) fn resolve(
        name: &Name,
        arguments: Option<&[Expr]>,
        of_queue: bool,
    ) -> Result<Self, Problem> {
        let available = if of_queue { &METHODS[1..] } else { &METHODS[..2] };
        let Some(&(_, method)) = available.iter().find(|(known, _)| *known == name.text) else {
            let owner = if of_queue { "a queue" } else { "an array" };
            let known: Vec<&str> = available.iter().map(|(known, _)| *known).collect();
            let problem = Problem::error(name.span, format!("{owner} has no `{}`", name.text));
            return Err(problem.suggest_or_list(&name.text, "it has", &known));
        };
        let wanted = usize::from(matches!(method, Self::Add(_)));
        check_arity(name, wanted, arguments.map_or(0, <[Expr]>::len)).map(|()| method)
    }

    pub(super) fn changes_queue(self) -> bool {
        matches!(self, Self::Add(_) | Self::Remove(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Global {
    Array,
    Assert,
    Print,
    Queue,
    Die,
    Dead,
}

/// Each with its number of arguments. `die` can do without.
pub(super) const GLOBALS: &[(&str, Global, usize)] = &[
    ("array", Global::Array, 1),
    ("assert", Global::Assert, 2),
    ("print", Global::Print, 1),
    ("queue", Global::Queue, 1),
    ("die", Global::Die, 1),
    ("dead", Global::Dead, 1),
];

pub(super) fn check_arity(callee: &Name, wanted: usize, given: usize) -> Result<(), Problem> {
    if wanted == given {
        return Ok(());
    }
    let plural = if wanted == 1 { "" } else { "s" };
    Err(Problem::error(
        callee.span,
        format!("`{}` takes {wanted} argument{plural}, but gets {given}", callee.text),
    ))
}

pub(super) enum Operation {
    Arithmetic(Arithmetic),
    Order(Comparison),
    Equality(Comparison),
    Logic { operator: Logic, negated: bool },
    Xor,
}

impl From<BinaryOp> for Operation {
    fn from(operator: BinaryOp) -> Self {
        match operator {
            BinaryOp::Multiply => Self::Arithmetic(Arithmetic::Multiply),
            BinaryOp::Divide => Self::Arithmetic(Arithmetic::Divide),
            BinaryOp::Remainder => Self::Arithmetic(Arithmetic::Remainder),
            BinaryOp::Add => Self::Arithmetic(Arithmetic::Add),
            BinaryOp::Subtract => Self::Arithmetic(Arithmetic::Subtract),
            BinaryOp::Less => Self::Order(Comparison::Less),
            BinaryOp::LessOrEqual => Self::Order(Comparison::LessOrEqual),
            BinaryOp::Greater => Self::Order(Comparison::Greater),
            BinaryOp::GreaterOrEqual => Self::Order(Comparison::GreaterOrEqual),
            BinaryOp::Equal => Self::Equality(Comparison::Equal),
            BinaryOp::NotEqual => Self::Equality(Comparison::NotEqual),
            BinaryOp::Or => Self::Logic { operator: Logic::Or, negated: false },
            BinaryOp::And => Self::Logic { operator: Logic::And, negated: false },
            BinaryOp::Nor => Self::Logic { operator: Logic::Or, negated: true },
            BinaryOp::Nand => Self::Logic { operator: Logic::And, negated: true },
            BinaryOp::Xor => Self::Xor,
        }
    }
}

// What follows words the errors that compile-time and run-time code have in common.

pub(super) fn mismatch(span: Span, wanted: &str, found: &str) -> Problem {
    Problem::error(span, format!("expected {wanted}, found {found}"))
}

pub(super) fn no_member(name: &Name, owner: &str, fields: &[&str]) -> Problem {
    let problem = Problem::error(name.span, format!("{owner} has no `{}`", name.text));
    problem.suggest_or_list(&name.text, "it has", fields)
}

pub(super) fn not_indexable(span: Span, found: &str) -> Problem {
    mismatch(span, "an array or a queue", found)
        .help("if the `[` starts the next item of a list, put a comma before it")
}

pub(super) fn not_a_place(span: Span) -> Problem {
    Problem::error(span, "this cannot be changed")
        .help("only a variable can, or an element or field of one")
}

pub(super) fn no_value(function: &Name) -> Problem {
    Problem::error(function.span, format!("`{}` can end without returning a value", function.text))
        .label("but its value is used here")
}

pub(super) fn check_distinct<'a>(
    what: &str,
    names: impl IntoIterator<Item = &'a Name>,
) -> Result<(), Problem> {
    repeats(what, names).next().map_or(Ok(()), Err)
}
