//! Describes a set of rules, and holds logs to it on the reference interpreter.

mod notes;
mod replay;

pub use notes::{Cause, Note, Place, Since, Violation};
pub use replay::{Log, OpenDeadline, Replayed};

use super::Citation;
use crate::{
    frontend::rules::tree::{Member, Program, Rule},
    reference::rules::text,
    source::Sources,
};

/// Rules that are ready to be run.
pub struct MonitorDriver {
    program: Program,
    sources: Sources,
    /// For each rule.
    citations: Vec<Citation>,
}

/// What a rule file is made of.
pub struct Contents<'a> {
    /// The name of its type.
    pub time: &'static str,
    /// The bytes that a string holds in generated code.
    pub text_capacity: usize,
    /// Each with its members.
    pub events: Vec<(&'a str, Vec<Slot<'a>>)>,
    /// Each with its first value.
    pub variables: Vec<(Slot<'a>, String)>,
    /// In the order of the file.
    pub rules: &'a [Citation],
}

/// A member or a variable.
pub struct Slot<'a> {
    /// As the rules have it.
    pub name: &'a str,
    /// In generated code.
    pub ty: &'static str,
}

impl MonitorDriver {
    pub(super) fn new(program: Program, sources: Sources) -> Self {
        let cite = |rule: &Rule| {
            let (quote, file) = (rule.quote(&sources), sources.file(rule.span.file).name.clone());
            Citation { label: rule.label.clone(), text: quote.text, file, line: quote.line }
        };
        Self { citations: program.rules.iter().map(cite).collect(), program, sources }
    }

    /// Do the rules import a spec, so that they can read its traces?
    pub fn has_imports(&self) -> bool {
        !self.program.imports.is_empty()
    }

    /// What `check` shows.
    pub fn contents(&self) -> Contents<'_> {
        fn slot(member: &Member) -> Slot<'_> {
            Slot { name: &member.name, ty: member.ty.name() }
        }
        let Program { time, text_capacity, events, variables, .. } = &self.program;
        let events = events.iter().map(|it| (&*it.name, it.members.iter().map(slot).collect()));
        let variables = variables.iter().map(|it| {
            (Slot { name: &it.name, ty: it.ty.name() }, text::literal(&it.initial, it.ty))
        });
        Contents {
            time: time.name(),
            text_capacity: *text_capacity,
            events: events.collect(),
            variables: variables.collect(),
            rules: &self.citations,
        }
    }
}
