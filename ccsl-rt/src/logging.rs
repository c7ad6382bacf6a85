//! `defmt::Format`, in the words of `Display`. The fixed words are interned, so they take no flash.

use defmt::{Format, Formatter, write};

use crate::{
    Breach, BreachKind, Broken, Clock, ClockSet, Constraint, Event, Explanation, Fault, InboxFull,
    Printed, PrintedValue, Request, Run, Violation, ViolationKind,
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
            Self::NotAnInput => write!(f, "the clock is not an input"),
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

impl<E: Event> Format for Broken<E> {
    fn format(&self, f: Formatter<'_>) {
        for (position, breach) in self.breaches().enumerate() {
            if position > 0 {
                write!(f, "\n");
            }
            breach.format(f);
        }
    }
}

impl<E: Event> Format for Breach<E> {
    fn format(&self, f: Formatter<'_>) {
        let mut ending = "time";
        for (position, event) in self.events().enumerate() {
            write!(f, "{=str}{=str}", if position == 0 { "`" } else { " & " }, event);
            ending = "`";
        }
        let Constraint { label, file, line, .. } = *self.rule();
        write!(
            f,
            "{=str} breaks `{=str}` at {=str}:{=u32}: `{=str}` {}",
            ending,
            label,
            file,
            line,
            self.condition(),
            self.kind()
        );
    }
}

impl Format for BreachKind {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Failed => write!(f, "is false"),
            Self::Late => write!(f, "is late"),
            Self::TwoStates => write!(f, "gets two states at once"),
            Self::Fault(Fault::DivisionByZero) => write!(f, "divides by zero"),
            Self::Fault(_) => write!(f, "overflows"),
        }
    }
}

impl Format for Printed<'_> {
    fn format(&self, f: Formatter<'_>) {
        for (has_blank, value) in self.spaced() {
            if has_blank {
                write!(f, " ");
            }
            value.format(f);
        }
    }
}

impl Format for PrintedValue<'_> {
    fn format(&self, f: Formatter<'_>) {
        match *self {
            Self::Bool(value) => write!(f, "{=bool}", value),
            Self::Signed(value) => write!(f, "{=i64}", value),
            Self::Unsigned(value) => write!(f, "{=u64}", value),
            Self::F32(value) => write!(f, "{=f32}", value),
            Self::F64(value) => write!(f, "{=f64}", value),
            Self::Text(value) => write!(f, "{=str}", value),
        }
    }
}
