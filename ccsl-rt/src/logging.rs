//! `defmt::Format`, in the words of `Display`. The fixed words are interned, so they take no flash.

use defmt::{Format, Formatter, write};

use crate::{
    Clock, ClockSet, Constraint, Explanation, Fault, InboxFull, Request, Run, Violation,
    ViolationKind,
};

impl<C: Clock> Format for ClockSet<C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{{");
        for (position, clock) in self.iter().enumerate() {
            if position > 0 {
                write!(f, ", ");
            }
            write!(f, "{=str}", clock.name());
        }
        write!(f, "}}");
    }
}

impl<C: Clock> Format for Request<C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "require {}, forbid {}", self.required(), self.forbidden());
    }
}

impl Format for Constraint {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "`{=str}: {=str}` at {=str}:{=u32}", self.label, self.text, self.file, self.line);
    }
}

impl<C: Clock> Format for Explanation<C> {
    fn format(&self, f: Formatter<'_>) {
        for (position, constraint) in self.iter().enumerate() {
            if position > 0 {
                write!(f, "\n");
            }
            constraint.format(f);
        }
    }
}

impl<C: Clock> Format for Violation<C> {
    fn format(&self, f: Formatter<'_>) {
        match (self.kind(), self.constraint()) {
            (ViolationKind::Refused, Some(constraint)) => write!(f, "refused by {}", constraint),
            (kind, Some(constraint)) => write!(f, "{} in {}", kind, constraint),
            (kind, None) => kind.format(f),
        }
    }
}

impl Format for ViolationKind {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Refused => write!(f, "refused"),
            Self::Limit => write!(f, "a counter or buffer is at its limit"),
            Self::Fault(fault) => fault.format(f),
            Self::Contradiction => write!(f, "the request both requires and forbids a clock"),
            Self::Declined => write!(f, "the policy chose no step"),
        }
    }
}

impl Format for Fault {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Overflow => write!(f, "integer overflow"),
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::IndexOutOfRange => write!(f, "index out of range"),
            Self::EmptyQueue => write!(f, "empty queue"),
            Self::FullQueue => write!(f, "full queue"),
            Self::AssertionFailed => write!(f, "failed assertion"),
            Self::LoopLimit => write!(f, "loop past its limit"),
        }
    }
}

impl<C: Clock> Format for InboxFull<C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "the inbox is full, so `{=str}` is lost", self.clock().name());
    }
}

impl Format for Run {
    #[allow(clippy::if_same_then_else, reason = "clippy does not see the interned strings")]
    fn format(&self, f: Formatter<'_>) {
        if self.is_settled() {
            write!(f, "settled after step {=usize}", self.steps());
        } else {
            write!(f, "out of budget after step {=usize}", self.steps());
        }
    }
}
