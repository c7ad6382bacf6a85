//! Interprets checked temporal rules. It keeps everything, and shares no arithmetic with monitors.

mod expression;
mod memory;
mod operators;
mod rule;
pub(crate) mod text;

pub(crate) use memory::{Memory, Stamp};
pub(crate) use operators::{rounded, wrap};

use ccsl_rt::BreachKind;

use crate::{
    frontend::rules::tree::{EventId, Head, Kind, Program, Rule, RuleId, Type, Value},
    source::Span,
};

/// A time, and what occurs at it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Instant {
    /// Of the kind of the time's type. An integer is not wrapped, and an `f32` is rounded.
    pub(crate) time: Value,
    /// An event that is there twice occurs once, with its last members.
    pub(crate) events: Vec<Occurrence>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Occurrence {
    pub(crate) event: EventId,
    /// One for each member. That of a guessed member may be of any kind.
    pub(crate) members: Vec<Value>,
}

/// What an instant gives, in the order in which the rules ran.
#[derive(Debug, Default)]
pub(crate) struct Reaction {
    pub(crate) prints: Vec<(RuleId, String)>,
    pub(crate) breaches: Vec<Breach>,
    /// The rules that have, for the first time, used a time that is a whole period old.
    pub(crate) doubts: Vec<RuleId>,
}

#[derive(Debug)]
pub(crate) struct Breach {
    pub(crate) rule: RuleId,
    pub(crate) span: Span,
    pub(crate) kind: BreachKind,
    pub(crate) readings: Vec<Reading>,
    /// When the span woke, or the deadline that is late started.
    pub(crate) since: Option<Stamp>,
}

/// A value that went into a breach.
#[derive(Debug)]
pub(crate) struct Reading {
    pub(crate) span: Span,
    pub(crate) value: Value,
    pub(crate) ty: Type,
}

/// What one rule remembers.
#[derive(Debug)]
pub(crate) struct Progress {
    /// The value of its `once` or `from` condition in the latest gap.
    held_in_gap: bool,
    awake_since: Option<Stamp>,
    /// The start of each deadline that is running.
    pub(crate) deadlines: Vec<Option<Stamp>>,
    /// The statements that needed a member or a time that was not there.
    pub(crate) skips: u64,
    pub(crate) is_in_doubt: bool,
}

/// Evaluation recurses, so it needs a deep stack.
pub(crate) struct Interpreter<'p> {
    program: &'p Program,
    order: Vec<RuleId>,
    pub(crate) memory: Memory,
    /// For each rule.
    pub(crate) progress: Vec<Progress>,
    reaction: Reaction,
}

impl<'p> Interpreter<'p> {
    /// With what `$INIT` gives.
    pub(crate) fn start(program: &'p Program) -> (Self, Reaction) {
        let memory = Memory::new(program);
        let progress = program.rules.iter().map(|rule| Progress {
            held_in_gap: false,
            awake_since: matches!(rule.head, Head::Span { from: None, .. })
                .then(|| memory.now.clone()),
            deadlines: vec![None; rule.deadlines.len()],
            skips: 0,
            is_in_doubt: false,
        });
        let (progress, rules) = (progress.collect(), (0..program.rules.len()).map(RuleId));
        let mut order = Vec::from_iter(rules.clone());
        order.sort_by_key(|rule| group(&program.rules[rule.0]));
        let mut this = Self { program, order, memory, progress, reaction: Reaction::default() };
        rules.for_each(|rule| this.initialise(rule));
        let reaction = std::mem::take(&mut this.reaction);
        (this, reaction)
    }

    /// `place` is the caller's, and comes back in each [`Stamp`] of this instant.
    pub(crate) fn observe(&mut self, instant: &Instant, place: u64) -> Reaction {
        self.memory.enter(self.program, instant, place);
        for position in 0..self.order.len() {
            self.run(self.order[position]);
        }
        self.memory.leave();
        (0..self.order.len()).for_each(|rule| self.note_gap(RuleId(rule)));
        std::mem::take(&mut self.reaction)
    }
}

/// Lower groups run first.
fn group(rule: &Rule) -> u8 {
    match &rule.head {
        Head::Machine(_) => 0,
        Head::On { triggers, .. } => {
            if triggers.iter().any(|it| matches!(it.kind, Kind::Transition(..))) { 1 } else { 2 }
        }
        Head::Once(_) => 3,
        Head::Always => 4,
        Head::Span { .. } => 5,
    }
}
