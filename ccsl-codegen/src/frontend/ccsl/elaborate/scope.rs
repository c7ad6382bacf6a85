//! What names mean in one block, and the numbers that they stand for.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::{
    frontend::ccsl::{
        arithmetic,
        ast::{Expr, ExprKind},
        network::{NamedId, Word},
    },
    limits,
    source::{Name, Problem, Problems, Reported, Span, values},
};

pub(super) enum Meaning<'a> {
    Clock(Result<NamedId, Reported>),
    Int(Result<i32, Reported>),
    /// Worked out when it is first needed, since it may use later ones.
    Constant(&'a Expr, Cell<Progress>),
}

#[derive(Clone, Copy)]
pub(super) enum Progress {
    Waiting,
    Running,
    Done(Result<i32, Reported>),
}

#[derive(Default)]
pub(super) struct Scope<'a, 's> {
    /// The constants of the files.
    pub(super) outer: Option<&'s Scope<'a, 's>>,
    /// What the labels and clocks inside it start with.
    pub(super) prefix: String,
    names: FxHashMap<&'a str, (Span, Meaning<'a>)>,
    /// Constants being worked out, each for the next.
    depth: Cell<usize>,
}

impl<'a, 's> Scope<'a, 's> {
    pub(super) fn inside(outer: &'s Self, prefix: String) -> Self {
        Self { outer: Some(outer), prefix, ..Self::default() }
    }

    pub(super) fn is_free(&self, name: &Name) -> Result<(), Problem> {
        match self.names.get(name.text.as_str()) {
            Some((first, _)) => Err(Problem::declared_twice(&name.text, name.span, *first)),
            None => Ok(()),
        }
    }

    pub(super) fn declare(
        &mut self,
        name: &'a Name,
        meaning: Meaning<'a>,
        problems: &mut Problems,
    ) {
        match self.is_free(name) {
            Ok(()) => drop(self.names.insert(&name.text, (name.span, meaning))),
            Err(problem) => problems.add(problem),
        }
    }

    /// The meaning, and the scope that gives it.
    pub(super) fn find(&self, name: &str) -> Option<(&Self, &Meaning<'a>)> {
        self.names.get(name).map(|found| (self, &found.1)).or_else(|| self.outer?.find(name))
    }

    pub(super) fn unknown(&self, name: &Name, what: &str) -> Problem {
        let known = self
            .names
            .keys()
            .chain(self.outer.iter().flat_map(|outer| outer.names.keys()))
            .copied();
        let problem = Problem::error(name.span, format!("cannot find the {what} `{}`", name.text))
            .suggest(&name.text, known.chain(["always", "never"]));
        let keyword = if what == "clock" { "clock" } else { "const" };
        if problem.help.is_some() {
            problem
        } else {
            problem.help(format!("declare it with `{keyword}`"))
        }
    }

    /// Does the expression look like a number rather than a clock?
    pub(super) fn is_number(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Int(_) => true,
            ExprKind::Name(name) => {
                matches!(self.find(&name.text), Some((_, Meaning::Int(_) | Meaning::Constant(..))))
            }
            ExprKind::Chain { first, .. } => self.is_number(first),
            _ => false,
        }
    }

    pub(super) fn int(&self, expr: &Expr, problems: &mut Problems) -> Result<i32, Reported> {
        match &expr.kind {
            ExprKind::Int(value) => Ok(*value),
            ExprKind::Name(name) => self.named_int(name, problems),
            ExprKind::Chain { first, rest } => {
                rest.iter().try_fold(self.int(first, problems)?, |left, (operator, right)| {
                    let (span, right) = (first.span.to(right.span), self.int(right, problems)?);
                    arithmetic::apply(*operator, left, right)
                        .ok_or_else(|| problems.error(Problem::of_arithmetic(left, right, span)))
                })
            }
            ExprKind::Word { .. } => {
                Err(problems.error(Problem::error(expr.span, "expected a number, found a word")))
            }
            _ => Err(problems.error(Problem::error(expr.span, "expected a number, found a clock"))),
        }
    }

    pub(super) fn named_int(&self, name: &Name, problems: &mut Problems) -> Result<i32, Reported> {
        let problem = match self.find(&name.text) {
            None => self.unknown(name, "constant"),
            Some((_, Meaning::Clock(_))) => Problem::error(
                name.span,
                format!("expected a number, found the clock `{}`", name.text),
            ),
            Some((_, Meaning::Int(value))) => return *value,
            Some((home, Meaning::Constant(expr, progress))) => match progress.get() {
                Progress::Done(value) => return value,
                Progress::Running => {
                    Problem::error(name.span, format!("`{}` depends on itself", name.text))
                }
                Progress::Waiting if home.depth.get() == limits::NESTING => Problem::limit(
                    name.span,
                    format!("constants depend on later ones more than {} deep", limits::NESTING),
                ),
                Progress::Waiting => {
                    progress.set(Progress::Running);
                    home.depth.set(home.depth.get() + 1);
                    let value = home.int(expr, problems);
                    home.depth.set(home.depth.get() - 1);
                    progress.set(Progress::Done(value));
                    return value;
                }
            },
        };
        Err(problems.error(problem))
    }

    /// A number that `what` needs to be at least `least`.
    pub(super) fn int_from(
        &self,
        least: i32,
        what: &str,
        expr: &Expr,
        problems: &mut Problems,
    ) -> Result<i32, Reported> {
        match self.int(expr, problems)? {
            value if value >= least => Ok(value),
            value => Err(problems.error(Problem::error(
                expr.span,
                format!("{what} must be at least {least}, but is {value}"),
            ))),
        }
    }

    /// `letter` works out and checks each letter.
    pub(super) fn word(
        &self,
        expr: &Expr,
        problems: &mut Problems,
        letter: impl Fn(&Expr, &mut Problems) -> Result<i32, Reported>,
    ) -> Result<Word, Reported> {
        let ExprKind::Word { prefix, period } = &expr.kind else {
            return Err(problems.error(
                Problem::error(expr.span, "expected a word")
                    .help("write one like `[1, 0, (1, 1, 0)]`"),
            ));
        };
        values::check_size(prefix.len() + period.len(), 0, expr.span)
            .map_err(|problem| problems.error(problem))?;
        let letters: Vec<Result<i32, Reported>> =
            prefix.iter().chain(period).map(|expr| letter(expr, problems)).collect();
        Ok(Word {
            letters: letters.into_iter().collect::<Result<_, _>>()?,
            repeats_from: (!period.is_empty()).then_some(prefix.len()),
        })
    }
}
