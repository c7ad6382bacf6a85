//! What `replay` has to say while it reads a log.

use ccsl_rt::BreachKind;

use super::{Citation, MonitorDriver};
use crate::{
    frontend::rules::LEXICON,
    reference::rules::{Breach, Reading, Stamp, text},
};

/// One thing that has come to light.
pub enum Note<'a> {
    /// A rule has printed this line.
    Print(&'a Place<'a>, &'a Citation, &'a str),
    /// There is one for each rule that an instant breaks, in the order of the file.
    Violation(&'a Place<'a>, Violation<'a>),
    /// About this line of the log.
    Warning(u64, String),
}

/// An instant of a log.
pub struct Place<'a> {
    /// From 1, or 0 for `$INIT`.
    pub number: u64,
    /// In the log, or 0 for `$INIT`.
    pub line: u64,
    /// Not wrapped.
    pub time: String,
    /// As the log has them. It is empty if time only passes.
    pub events: &'a str,
    /// `file:line`, if the log says who wrote the entry.
    pub origin: Option<&'a str>,
}

/// A rule that is broken in one instant.
pub struct Violation<'a> {
    /// The rule.
    pub rule: &'a Citation,
    /// In the order in which they happened.
    pub causes: Vec<Cause>,
}

/// One way in which a rule is broken.
pub struct Cause {
    /// The text of the condition or statement.
    pub condition: String,
    /// On which that starts.
    pub line: u32,
    /// What has happened.
    pub kind: BreachKind,
    /// The expressions that were read or compared, each with its value.
    pub values: Vec<(String, String)>,
    /// When the deadline that is late started, or else when the span woke.
    pub since: Option<Since>,
}

/// An earlier instant.
pub struct Since {
    /// In the log, or 0 for the start.
    pub line: u64,
    /// Not wrapped.
    pub time: String,
}

impl MonitorDriver {
    pub(super) fn cause(&self, breach: &Breach) -> Cause {
        let quote = match breach.kind {
            BreachKind::TwoStates => self.program.rules[breach.rule.0].quote(&self.sources),
            _ => self.sources.quote(breach.span, &LEXICON),
        };
        let mut values = Vec::new();
        for Reading { span, value, ty } in &breach.readings {
            let (written, value) =
                (self.sources.quote(*span, &LEXICON).text, text::literal(value, *ty));
            let is_literal = written == value
                || written.starts_with(['"', '\''])
                || written.parse::<f64>().is_ok();
            if !is_literal && values.iter().all(|(known, _)| *known != written) {
                values.push((written, value));
            }
        }
        let since = breach.since.as_ref().map(|stamp| self.since(stamp));
        Cause { condition: quote.text, line: quote.line, kind: breach.kind, values, since }
    }

    pub(super) fn since(&self, stamp: &Stamp) -> Since {
        Since { line: stamp.place, time: text::literal(&stamp.time, self.program.time) }
    }
}
