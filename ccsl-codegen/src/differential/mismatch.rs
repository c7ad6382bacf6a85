use std::{error, fmt};

use crate::{
    Error,
    reference::{Clocks, Outline},
    source::spelling,
};

/// A controller, a node or a monitor does not behave as its spec says, or the spec does not compile.
///
/// `Display` and `Debug` both show the [`trace`](Self::trace), so `?` in a test reads well.
///
/// ```
/// use ccsl_codegen::{Spec, differential};
///
/// ccsl_macros::ccsl! { struct Link = "src/differential/link.crd"; }
///
/// let deeper = std::fs::read_to_string("src/differential/link.crd")?.replace(":= 2", ":= 3");
/// let mismatch = differential::check::<Link>(&Spec::text("link.crd", deeper), 0).unwrap_err();
/// assert_eq!(
///     mismatch.trace(),
///     "receive\n\
///      receive\n\
///      ## steps(): is {receive} among them?\n\
///      ##   reference:  true\n\
///      ##   controller: false\n"
/// );
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Mismatch {
    headline: String,
    trace: String,
}

impl Mismatch {
    /// A short way from the initial state to one in which the two differ, as a text trace: a step on
    /// each line, and `-` for the empty one. `#` comments at the end give the call and both answers.
    ///
    /// For a node it is input for `simulate`, and for a monitor a log for `replay`. The two differ in its
    /// last instant.
    pub fn trace(&self) -> &str {
        &self.trace
    }

    pub(super) fn new(outline: &Outline, seed: u64, steps: &[Clocks], difference: &str) -> Self {
        let place = match steps.len() {
            0 => "in its initial state".to_owned(),
            1 => "after 1 step".to_owned(),
            count => format!("after {count} steps"),
        };
        let line = |step: &Clocks| spelling::step(outline.names(step)) + "\n";
        Self {
            headline: format!("the controller differs from the reference {place} (seed {seed})"),
            trace: steps.iter().map(line).chain([comment(difference)]).collect(),
        }
    }

    pub(super) fn of_instants(machine: &str, seed: u64, rows: &[String], difference: &str) -> Self {
        let place = match rows.len() {
            0 => "before its first instant".to_owned(),
            count => format!("in instant {count}"),
        };
        Self {
            headline: format!("the {machine} differs from the reference {place} (seed {seed})"),
            trace: rows.iter().map(|row| format!("{row}\n")).chain([comment(difference)]).collect(),
        }
    }
}

/// A spec that does not compile cannot be matched.
impl From<Error> for Mismatch {
    fn from(error: Error) -> Self {
        let headline = "the spec does not compile".to_owned();
        Self { headline, trace: comment(&error.to_string()) }
    }
}

fn comment(text: &str) -> String {
    text.lines().map(|line| format!("# {line}").trim_end().to_owned() + "\n").collect()
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:\n{}", self.headline, self.trace.trim_end())
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for Mismatch {}
