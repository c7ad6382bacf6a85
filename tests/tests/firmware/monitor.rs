//! The walk of a monitor on the reference interpreter, as `targets/checks/traces/src/monitor.rs` takes it.

use std::{
    collections::BTreeMap,
    fmt::{self, Write},
    ops::ControlFlow,
};

use ccsl_codegen::{
    __driver::{Cause, Contents, Driver, Log, Note, Runnable},
    Spec,
};
use ccsl_rt::__private::{Cells, Source};

use crate::{
    instants::{Instants, MOST_EVENTS, write_breaches},
    walk::{STEPS, Walk},
};

pub struct MonitorWalk {
    pub steps: Vec<Step>,
}

#[derive(Default)]
pub struct Step {
    pub prints: Vec<String>,
    /// Each with the position of its rule.
    pub breaches: Vec<(usize, Cause)>,
}

impl MonitorWalk {
    pub fn new(spec: &Spec) -> Self {
        let driver = Driver::open(spec).unwrap();
        let Runnable::Monitor(monitor) = driver.machine() else { panic!("the spec is no monitor") };
        let (contents, mut instants) = (monitor.contents(), Instants::new());
        let log = String::from_iter((0..STEPS).map(|_| entry(&contents, &mut instants)));
        let mut steps = Vec::from_iter((0..STEPS).map(|_| Step::default()));
        // A monitor reports `$INIT` with its first instant.
        let step = |number: u64| number.saturating_sub(1) as usize;
        let mut listener = |note: Note| {
            match note {
                Note::Print(place, _, line) => {
                    steps[step(place.number)].prints.push(line.to_owned())
                }
                Note::Violation(place, violation) => {
                    let rule =
                        contents.rules.iter().position(|it| it.label == violation.rule.label);
                    let breaches = violation.causes.into_iter().map(|it| (rule.unwrap(), it));
                    steps[step(place.number)].breaches.extend(breaches);
                }
                Note::Warning(..) => {}
            }
            ControlFlow::Continue(())
        };
        monitor.replay(Log::Events(Box::new(log.as_bytes())), &mut listener).unwrap();
        Self { steps }
    }
}

/// Draws as the monitor's `Event` does. Of an event that is drawn twice, the last counts.
fn entry(contents: &Contents, instants: &mut Instants) -> String {
    instants.let_time_pass();
    let mut events = BTreeMap::new();
    for _ in 0..MOST_EVENTS {
        let Some(position) = instants.event(contents.events.len()) else { continue };
        let (name, members) = &contents.events[position];
        let members = members
            .iter()
            .map(|it| format!("{}={}", it.name, value(it.ty, contents.text_capacity, instants)));
        events.insert(position, format!("{name}({})", Vec::from_iter(members).join(", ")));
    }
    let time = match contents.time {
        "f32" | "f64" => instants.now.real().to_string(),
        _ => instants.now.integer().to_string(),
    };
    format!("{time}: {};\n", Vec::from_iter(events.into_values()).join(" & "))
}

fn value(ty: &str, text_capacity: usize, instants: &mut Instants) -> String {
    match ty {
        "bool" => instants.bool().to_string(),
        "i8" => i8::read(instants).to_string(),
        "f32" => format!("{:?}", f32::read(instants)),
        "f64" => format!("{:?}", f64::read(instants)),
        "string" => {
            let mut text = String::new();
            for _ in 0..instants.integer() {
                let character = char::from(u8::read(instants));
                text.extend(
                    (text.len() + character.len_utf8() <= text_capacity).then_some(character),
                );
            }
            format!("\"{text}\"")
        }
        _ => instants.integer().to_string(),
    }
}

impl Walk for MonitorWalk {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        let Step { prints, breaches } = &self.steps[number];
        prints.iter().try_for_each(|line| writeln!(trace, "{line}"))?;
        write_breaches(
            trace,
            breaches.iter().map(|(rule, it)| (*rule, &*it.condition, it.line, it.kind)),
        )
    }
}
