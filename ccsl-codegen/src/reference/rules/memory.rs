//! What expressions can read.

use super::Instant;
use crate::frontend::rules::tree::{EventId, Head, Program, Value};

/// Which instant something happened in.
#[derive(Clone, Debug)]
pub(crate) struct Stamp {
    /// Not wrapped.
    pub(crate) time: Value,
    /// 0 for `$INIT`.
    pub(crate) place: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub(super) occurs: bool,
    pub(crate) count: u64,
    /// The time, not wrapped, of the latest occurrence.
    pub(super) time: Option<Value>,
    /// Empty before the first occurrence.
    pub(super) members: Vec<Value>,
    /// It is the state of its machine.
    pub(super) is_state: bool,
    /// It was that before this instant.
    pub(super) was_state: bool,
}

#[derive(Debug)]
pub(super) struct Variable {
    pub(super) value: Value,
    /// When it was assigned, not wrapped.
    pub(super) time: Value,
}

#[derive(Debug)]
pub(crate) struct Memory {
    pub(crate) now: Stamp,
    pub(crate) events: Vec<History>,
    pub(super) variables: Vec<Variable>,
}

impl Memory {
    pub(super) fn new(program: &Program) -> Self {
        let variable = |value: &Value| Variable { value: value.clone(), time: program.time.zero() };
        Self {
            now: Stamp { time: program.time.zero(), place: 0 },
            events: vec![History::default(); program.events.len()],
            variables: program.variables.iter().map(|it| variable(&it.initial)).collect(),
        }
    }

    /// Stores time, members and states.
    pub(super) fn enter(&mut self, program: &Program, instant: &Instant, place: u64) {
        self.now = Stamp { time: instant.time.clone(), place };
        for occurrence in &instant.events {
            let history = &mut self.events[occurrence.event.0];
            history.count += u64::from(!history.occurs);
            history.occurs = true;
            history.time = Some(instant.time.clone());
            history.members.clone_from(&occurrence.members);
        }
        for rule in &program.rules {
            let Head::Machine(states) = &rule.head else { continue };
            let entered = self.occurring(states);
            for state in states.iter().filter(|_| entered > 0) {
                let history = &mut self.events[state.0];
                history.is_state = history.occurs && entered == 1;
            }
        }
    }

    /// Goes on to the gap, in which nothing occurs.
    pub(super) fn leave(&mut self) {
        for history in &mut self.events {
            (history.occurs, history.was_state) = (false, history.is_state);
        }
    }

    /// How many of these occur.
    pub(super) fn occurring(&self, events: &[EventId]) -> usize {
        events.iter().filter(|event| self.events[event.0].occurs).count()
    }

    pub(super) fn is_transition(&self, from: EventId, to: EventId) -> bool {
        self.events[from.0].was_state && self.events[to.0].occurs
    }
}
