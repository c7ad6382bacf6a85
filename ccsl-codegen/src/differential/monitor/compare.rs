//! Runs a monitor and the interpreter on the same log.

use std::collections::BTreeSet;

use ccsl_rt::{__private::Cell, BreachKind};

use super::subject::Subject;
use crate::{
    differential::{Coverage, sequence::Difference},
    frontend::rules::{
        LEXICON,
        tree::{Program, Value},
    },
    reference::rules::{Breach, Instant, Interpreter, Reaction, wrap},
    source::Sources,
};

pub(super) struct Bench<'a, 's> {
    pub(super) program: &'a Program,
    pub(super) sources: &'a Sources,
    pub(super) subject: fn() -> Box<dyn Subject + 's>,
}

impl Bench<'_, '_> {
    pub(super) fn compare_outlines(&self) -> Result<(), String> {
        let subject = (self.subject)();
        let events = Vec::from_iter(self.program.events.iter().map(|event| event.name.as_str()));
        agree("the events", &events, subject.events())?;
        let cite = |label: &str, text: &str, line| format!("{label} on line {line}: `{text}`");
        let wanted = self.program.rules.iter().map(|rule| {
            let quote = rule.quote(self.sources);
            cite(&rule.label, &quote.text, quote.line)
        });
        let found = subject.rules().iter().map(|rule| cite(rule.label(), rule.text(), rule.line()));
        let counts = [wanted.len(), found.len()].map(|count| [count.to_string()]);
        agree("the number of rules", &counts[0], &counts[1])?;
        wanted.zip(found).try_for_each(|(wanted, found)| agree("a rule", &[wanted], &[found]))
    }

    /// Both start from their initial state.
    pub(super) fn run(&self, log: &[Instant], coverage: &mut Coverage) -> Result<(), Difference> {
        let ((mut reference, mut wanted), mut subject) =
            (Interpreter::start(self.program), (self.subject)());
        for (position, instant) in log.iter().enumerate() {
            let Reaction { prints, breaches, .. } = reference.observe(instant, 0);
            wanted.prints.extend(prints);
            wanted.breaches.extend(breaches);
            self.compare(std::mem::take(&mut wanted), &mut *subject, instant, coverage)
                .map_err(|text| Difference { instants: position + 1, text })?;
            coverage.steps += 1;
        }
        coverage.skips += reference.progress.iter().map(|it| it.skips as usize).sum::<usize>();
        let lost = |instant: &Instant| match instant.time {
            Value::Integer(time) => time - wrap(time, self.program.time),
            _ => 0,
        };
        coverage.wraps += log.windows(2).filter(|pair| lost(&pair[0]) != lost(&pair[1])).count();
        Ok(())
    }

    fn compare(
        &self,
        wanted: Reaction,
        subject: &mut dyn Subject,
        instant: &Instant,
        coverage: &mut Coverage,
    ) -> Result<(), String> {
        let events = instant.events.iter();
        let events = events.map(|it| (it.event.0, it.members.iter().flat_map(cells).collect()));
        let found = subject
            .observe(&cells(&instant.time), &Vec::from_iter(events))
            .ok_or("the monitor has other members or another type of time than the spec")?;

        let breaches = BTreeSet::from_iter(wanted.breaches.iter().map(|it| self.cite(it)));
        let found_breaches = found.breaches.iter();
        let found_breaches = found_breaches.map(|&(rule, text, line, kind)| {
            describe(subject.rules().get(rule).map_or("", |it| it.label()), text, line, kind)
        });
        let found_breaches = Vec::from_iter(BTreeSet::from_iter(found_breaches));
        agree("the breaches", &Vec::from_iter(breaches), &found_breaches)?;

        let quoted = |line: &String| format!("{line:?}");
        let prints = Vec::from_iter(wanted.prints.iter().map(|(_, line)| quoted(line)));
        agree("the prints", &prints, &Vec::from_iter(found.prints.iter().map(quoted)))?;

        coverage.prints += prints.len();
        coverage.breaches += found.breaches.len();
        coverage.faults +=
            found.breaches.iter().filter(|it| matches!(it.3, BreachKind::Fault(_))).count();
        Ok(())
    }

    fn cite(&self, breach: &Breach) -> String {
        let rule = &self.program.rules[breach.rule.0];
        let quote = match breach.kind {
            BreachKind::TwoStates => rule.quote(self.sources),
            _ => self.sources.quote(breach.span, &LEXICON),
        };
        describe(&rule.label, &quote.text, quote.line, breach.kind)
    }
}

fn describe(label: &str, condition: &str, line: u32, kind: BreachKind) -> String {
    format!("{label}: `{condition}` on line {line} {kind}")
}

fn agree<T: AsRef<str> + PartialEq>(what: &str, wanted: &[T], found: &[T]) -> Result<(), String> {
    if wanted == found {
        return Ok(());
    }
    let [wanted, found] = [wanted, found].map(|items| match items {
        [] => "none".to_owned(),
        _ => Vec::from_iter(items.iter().map(T::as_ref)).join("; "),
    });
    Err(format!("{what}\n  reference: {wanted}\n  monitor:   {found}"))
}

/// The monitor cuts an integer to the width of its type, which is how time wraps.
fn cells(value: &Value) -> Vec<Cell> {
    match value {
        Value::Bool(truth) => vec![Cell::Bool(*truth)],
        Value::Integer(number) => vec![Cell::Integer(*number as i64)],
        Value::Real(number) => vec![Cell::Real(*number)],
        Value::Text(text) => {
            let codes = text.chars().map(|character| u32::from(character).into());
            [text.chars().count() as i64].into_iter().chain(codes).map(Cell::Integer).collect()
        }
    }
}
