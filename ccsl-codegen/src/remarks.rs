//! What each optimisation did, or why it did nothing. `--dump` prints it.

use std::fmt;

#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks(Vec<Remark>);

#[derive(Clone, Debug)]
struct Remark {
    optimisation: &'static str,
    has_applied: bool,
    text: String,
}

impl Remarks {
    /// `what` names the constraints or variables concerned, in the spec's words.
    pub(crate) fn applied(&mut self, optimisation: &'static str, what: impl Into<String>) {
        self.0.push(Remark { optimisation, has_applied: true, text: what.into() });
    }

    pub(crate) fn skipped(&mut self, optimisation: &'static str, reason: impl Into<String>) {
        self.0.push(Remark { optimisation, has_applied: false, text: reason.into() });
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }
}

impl fmt::Display for Remarks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|Remark { optimisation, has_applied, text }| {
            writeln!(
                f,
                "{} {optimisation}: {text}",
                if *has_applied { "applied" } else { "skipped" }
            )
        })
    }
}
