use std::fmt;

use crate::{
    Diagnostic,
    source::{Problem, Sources},
};

/// Why no code came out: every error found, and the warnings beside them.
///
/// `Display` and `Debug` both show them as rustc would, so `?` in a `main` or a test reads well.
#[derive(Clone)]
#[non_exhaustive]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// For a problem that points into no file.
    pub(crate) fn from_problem(problem: Problem) -> Self {
        Self { diagnostics: vec![Diagnostic::new(problem, &Sources::default())] }
    }

    /// The errors and warnings, in the order of the text. At least one is an error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// True if an option or the file system is at fault rather than the spec.
    pub fn is_usage(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.problem.is_usage)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&shown.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
