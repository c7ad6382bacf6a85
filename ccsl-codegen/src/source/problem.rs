//! Errors and warnings as the passes raise them.

use std::{io, path::Path};

use super::{Diagnostic, Severity, Sources, Span, spelling};
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) struct Problem(Box<Details>);

/// Which check has found a problem, in the languages that tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Syntax,
    Definition,
    Type,
    Clock,
    Causality,
    Initialisation,
    Limit,
}

impl Class {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Definition => "definition",
            Self::Type => "type",
            Self::Clock => "clock",
            Self::Causality => "causality",
            Self::Initialisation => "initialisation",
            Self::Limit => "limit",
        }
    }
}

/// Boxed, so that a `Result` of a problem stays small in deep recursion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) severity: Severity,
    pub(crate) class: Option<Class>,
    pub(crate) message: String,
    pub(crate) span: Option<Span>,
    /// Shown under `span`.
    pub(crate) label: Option<String>,
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
    /// The call or the file system is at fault, not the spec.
    pub(crate) is_usage: bool,
}

impl std::ops::Deref for Problem {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Problem {
    /// An error that belongs to no one place.
    pub(crate) fn unplaced(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            class: None,
            message: message.into(),
            span: None,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            is_usage: false,
        }))
    }

    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        let mut problem = Self::unplaced(message);
        problem.0.span = Some(span);
        problem
    }

    pub(crate) fn limit(span: Span, message: impl Into<String>) -> Self {
        Self::error(span, message).class(Class::Limit)
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::error(span, message).into_warning()
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// A file that cannot be read or written, or an option that makes no sense.
    pub(crate) fn io(message: impl Into<String>) -> Self {
        let mut problem = Self::unplaced(message);
        problem.0.is_usage = true;
        problem
    }

    /// For an operation on constants that has no result.
    pub(crate) fn of_arithmetic(left: i32, right: i32, span: Span) -> Self {
        let cause =
            if right == 0 { "division by zero" } else { "the result does not fit in 32 bits" };
        Self::error(span, cause).label(format!("the operands are {left} and {right}"))
    }

    pub(crate) fn declared_twice(name: &str, span: Span, first: Span) -> Self {
        Self::error(span, format!("`{name}` is declared twice")).related(first, "the first time")
    }

    /// A file that is too large is the spec's fault, like any limit.
    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Self {
        let mut problem = Self::io(format!("cannot read `{}`: {error}", path.display()));
        problem.0.is_usage = error.kind() != io::ErrorKind::FileTooLarge;
        problem
    }

    /// A fault of the compiler's own.
    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self::unplaced(format!("internal error: {cause}"))
            .note("this is a bug in ccsl-codegen, not in the spec")
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn class(mut self, class: Class) -> Self {
        self.0.class = Some(class);
        self
    }

    /// Gives it a place, unless it has one.
    pub(crate) fn or_at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.related.push((span, label.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Notes the cycle in which each of `names` is related to the next by `verb`.
    pub(crate) fn cycle<'a>(self, names: impl IntoIterator<Item = &'a str>, verb: &str) -> Self {
        self.note(spelling::chain(names, verb))
    }

    /// Hints at the known name nearest to `written`, if one is near.
    pub(crate) fn suggest<'a>(
        self,
        written: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match spelling::nearest(written, spelling::rationed(known)) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Like [`suggest`](Self::suggest), but lists the names if none is near.
    pub(crate) fn suggest_or_list(self, written: &str, what: &str, known: &[&str]) -> Self {
        let problem = self.suggest(written, known.iter().copied());
        if problem.help.is_some() || known.is_empty() {
            return problem;
        }
        problem.help(format!("{what} {}", spelling::list(known)))
    }
}

/// Proof that an error was recorded, for passes that carry on with the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reported(());

#[derive(Debug, Default)]
pub(crate) struct Problems {
    found: Vec<Problem>,
    errors: usize,
    /// Some were dropped because there were too many.
    overflowed: bool,
}

impl Problems {
    pub(crate) fn error(&mut self, problem: Problem) -> Reported {
        self.add(problem);
        Reported(())
    }

    /// A fault in a relation shows once, however many instances have it.
    pub(crate) fn add(&mut self, problem: Problem) {
        let is_error = problem.is_error();
        let repeats =
            |other: &Problem| other.span == problem.span && other.message == problem.message;
        if self.found.iter().any(repeats) {
            return;
        }
        let alike = if is_error { self.errors } else { self.found.len() - self.errors };
        if alike >= limits::PROBLEMS {
            self.overflowed = true;
            return;
        }
        self.errors += usize::from(is_error);
        self.found.push(problem);
    }

    /// Gives this class to the errors so far that have none.
    pub(crate) fn classify(&mut self, class: Class) {
        self.found
            .iter_mut()
            .filter(|problem| problem.is_error())
            .for_each(|problem| _ = problem.0.class.get_or_insert(class));
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.overflowed |= other.overflowed;
        other.found.into_iter().for_each(|problem| self.add(problem));
    }

    /// Further errors would not be shown.
    pub(crate) fn is_full(&self) -> bool {
        self.errors >= limits::PROBLEMS
    }

    pub(crate) fn check(&self) -> Result<(), Reported> {
        if self.errors == 0 { Ok(()) } else { Err(Reported(())) }
    }

    /// Runs a pass for its result. After an error, what else it finds would only be echoes.
    pub(crate) fn unless_failed<T>(&mut self, pass: impl FnOnce(&mut Self) -> T) -> T {
        if self.errors == 0 { pass(self) } else { pass(&mut Self::default()) }
    }

    pub(crate) fn into_diagnostics(self, sources: &Sources) -> Vec<Diagnostic> {
        let overflowed = self.overflowed;
        let mut problems = self.into_sorted();
        if overflowed && let Some(last) = problems.pop() {
            problems.push(
                last.note(format!("only the first {} of a kind are shown", limits::PROBLEMS)),
            );
        }
        problems.into_iter().map(|problem| Diagnostic::new(problem, sources)).collect()
    }

    /// In the order of the text.
    pub(crate) fn into_sorted(mut self) -> Vec<Problem> {
        self.found.sort_by_key(|problem| (problem.span.is_none(), problem.span));
        self.found
    }
}
