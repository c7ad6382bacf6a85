//! Trees of decisions.

use super::{Listing, joined, term::Term, values::value};
use crate::ir::{Controller, Decision, Effect, Guard, Interval, Subject, Update, ValueSet};

pub(super) struct Trees<'a> {
    pub(super) controller: &'a Controller,
    pub(super) clocks: &'a [String],
    pub(super) state: &'a [String],
}

impl Trees<'_> {
    pub(super) fn list(&self, out: &mut Listing) {
        if let Some(update) = &self.controller.update {
            out.nest("update", |out| self.block(update, out));
        }
        if let Some(reactions) = &self.controller.reactions {
            out.nest("react", |out| self.block(&reactions.react, out));
            out.line(format!("settled if {}", self.guard(&reactions.is_settled)));
        }
    }

    fn block(&self, block: &[Decision], out: &mut Listing) {
        for decision in block {
            match decision {
                Decision::Do(effect) => out.line(self.effect(effect)),
                Decision::If { guard, then, otherwise } => {
                    out.nest(format!("if {}", self.guard(guard)), |out| self.block(then, out));
                    out.section("else", |out| self.block(otherwise, out));
                }
                Decision::Switch { subject, arms, otherwise } => {
                    out.nest(format!("switch {}", self.subject(*subject)), |out| {
                        for (values, arm) in arms {
                            out.nest(self.values(*subject, values), |out| self.block(arm, out));
                        }
                        out.section("else", |out| self.block(otherwise, out));
                    });
                }
            }
        }
    }

    fn effect(&self, effect: &Effect) -> String {
        match effect {
            Effect::Refuse(check) => {
                let verb = if check.is_limit { "refuse at the limit of" } else { "refuse by" };
                format!("{verb} {}", self.controller.origins[check.origin].label)
            }
            Effect::NotAnInput => "refuse, as no input".to_owned(),
            Effect::Precheck { constraint, case } => format!("precheck case {case}@{constraint}"),
            Effect::Act { constraint, case } => format!("run case {case}@{constraint}"),
            Effect::Tick(clock) => format!("tick {}", self.clocks[clock.0]),
            Effect::TickInput => "tick the input".to_owned(),
            Effect::Wake => "wake".to_owned(),
            Effect::Rarely => "(rarely)".to_owned(),
            Effect::Reset(variable, new) => {
                let new = value(new, &self.controller.state[variable.0].variable.ty);
                format!("{} := {new}", self.state[variable.0])
            }
            Effect::Assign(variable, update) => {
                let name = &self.state[variable.0];
                match *update {
                    Update::Constant(value) => format!("{name} := {value}"),
                    Update::Add(change) => format!("{name} += {change}"),
                    Update::Copy(source, by) => {
                        format!("{name} := {} {by:+}", self.state[source.0])
                    }
                    Update::Shift { shift, set } => {
                        format!("{name} := {name} >> {shift} | {set:#b}")
                    }
                }
            }
        }
    }

    fn subject(&self, subject: Subject) -> String {
        match subject {
            Subject::Awake => "awake".to_owned(),
            Subject::Input => "input".to_owned(),
            Subject::Clock(clock) => self.clocks[clock.0].clone(),
            Subject::State(variable) => self.state[variable.0].clone(),
            Subject::Bit { row, index } => format!("{}[{index}]", self.state[row.0]),
            Subject::Test { constraint, test } => format!("${test}@{constraint}"),
        }
    }

    fn values(&self, subject: Subject, values: &ValueSet) -> String {
        if subject == Subject::Input {
            let visible = &self.clocks[..self.controller.visible];
            return joined(
                values.values().map(|it| visible.get(it as usize).map_or("none", |it| it)),
                " | ",
            );
        }
        let interval = |&Interval { low, high }: &Interval| {
            if low == high { low.to_string() } else { format!("{low}..={high}") }
        };
        joined(values.intervals().iter().map(interval), " | ")
    }

    fn guard(&self, guard: &Guard) -> Term {
        let each = |parts: &[Guard]| Vec::from_iter(parts.iter().map(|part| self.guard(part)));
        match guard {
            Guard::Among { subject, values, range }
                if *range == Interval::new(0, 1) && *subject != Subject::Input =>
            {
                let flag = Term::atom(self.subject(*subject));
                if values.contains(1) { flag } else { flag.negated() }
            }
            Guard::Among { subject, values, .. } => Term::Infix(format!(
                "{} is {}",
                self.subject(*subject),
                self.values(*subject, values)
            )),
            Guard::All(parts) => Term::all(each(parts)),
            Guard::Any(parts) => Term::any(each(parts)),
        }
    }
}
