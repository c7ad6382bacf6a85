//! Resolves names, and gives everything a type.

mod declarations;
mod expression;
mod infer;
mod lints;
mod moments;
mod names;
mod numbers;
mod rule;

use rustc_hash::FxHashMap;

use super::{
    ast::{self, Number},
    tree::{EventId, Expr, Program, Type, VariableId},
};
use crate::source::{Problem, Problems, Reported, Span};
use moments::Moment;

type Checked<T> = Result<T, Reported>;

/// What a name stands for.
#[derive(Clone, Debug)]
enum Meaning {
    Event(EventId),
    Member(EventId, usize),
    Variable(VariableId),
    Constant(Operand),
}

/// A checked expression, or a number that still waits for its type.
#[derive(Clone, Debug)]
enum Operand {
    Number(Number, Span),
    Typed(Expr, Moment),
}

struct Checker<'a> {
    program: Program,
    problems: &'a mut Problems,
    /// Each with the place that has made it so. Members are there with their events' names.
    names: FxHashMap<String, (Meaning, Span)>,
    /// By variable: it has neither a type nor a first value.
    is_inferred: Vec<bool>,
    /// By variable: no type is written, though it may have a first value.
    may_take_time: Vec<bool>,
    /// By variable.
    moments: Vec<Moment>,
    /// Some integer type is declared, so counts and lone numbers are integers too.
    prefers_integers: bool,
    /// `$time_alert` has a meaning here.
    is_in_span: bool,
    /// Of the declaration of `Program::text_capacity`.
    capacity_span: Option<Span>,
}

/// `clocks` has the names that each import brings. After an error, the rules are incomplete.
pub(crate) fn check(file: &ast::File, clocks: &[Vec<String>], problems: &mut Problems) -> Program {
    const USUAL_TEXT_CAPACITY: usize = 32;
    let program = Program {
        time: Type::F64,
        text_capacity: USUAL_TEXT_CAPACITY,
        events: Vec::new(),
        imports: clocks.iter().map(Vec::len).collect(),
        variables: Vec::new(),
        rules: Vec::new(),
    };
    let mut checker = Checker {
        program,
        problems,
        names: FxHashMap::default(),
        is_inferred: Vec::new(),
        may_take_time: Vec::new(),
        moments: Vec::new(),
        prefers_integers: false,
        is_in_span: false,
        capacity_span: None,
    };
    checker.declare(file, clocks);
    checker.infer_types(&file.rules);
    checker.find_moments(&file.rules);
    checker.check_rules(&file.rules);
    checker.warn_of_like_events();
    checker.warn_of_unread_variables();
    checker.program
}

impl Checker<'_> {
    fn fail(&mut self, problem: Problem) -> Reported {
        self.problems.error(problem)
    }
}

impl Operand {
    fn span(&self) -> Span {
        match self {
            Self::Number(_, span) | Self::Typed(Expr { span, .. }, _) => *span,
        }
    }

    fn at(self, span: Span) -> Self {
        match self {
            Self::Number(number, _) => Self::Number(number, span),
            Self::Typed(expr, moment) => Self::Typed(Expr { span, ..expr }, moment),
        }
    }

    fn ty(&self) -> Option<Type> {
        match self {
            Self::Number(..) => None,
            Self::Typed(expr, _) => Some(expr.ty),
        }
    }

    /// For a message.
    fn describe(&self) -> String {
        self.ty().map_or("a number".to_owned(), |ty| format!("`{}`", ty.name()))
    }
}

impl From<Expr> for Operand {
    fn from(expr: Expr) -> Self {
        Self::Typed(expr, Moment::No)
    }
}
