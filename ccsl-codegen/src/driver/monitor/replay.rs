//! Feeds a log, or a controller's trace, to the interpreter.

use std::{collections::BTreeSet, io::BufRead, ops::ControlFlow};

use super::{
    super::{
        Recording, Trouble,
        recording::{next, open, signals},
    },
    Citation, MonitorDriver, Note, Place, Since, Violation,
};
use crate::{
    frontend::rules::{
        LEXICON,
        tree::{EventId, Value},
    },
    reference::rules::{Interpreter, Occurrence, Reaction, rounded, text},
    trace::{Entry, LogReader},
};

/// What to hold to the rules.
pub enum Log<'a> {
    /// The bytes of an `.evt` file.
    Events(Box<dyn BufRead + 'a>),
    /// Of the imported clocks. Each step is an instant, whose time is its number from 0.
    Trace(Recording<'a>),
}

/// How things stand at the end of a log.
pub struct Replayed<'a> {
    /// Without `$INIT`.
    pub instants: u64,
    /// A rule counts once in an instant.
    pub violations: u64,
    /// The deadlines that are still running.
    pub open: Vec<OpenDeadline<'a>>,
    /// The rules that have skipped statements, and how many.
    pub skips: Vec<(&'a Citation, u64)>,
    /// The events that never occurred.
    pub absent: Vec<&'a str>,
    /// A rule has used an integer time that was a whole period old.
    pub is_in_doubt: bool,
}

/// A deadline that is neither answered nor late.
pub struct OpenDeadline<'a> {
    /// The rule that has it.
    pub rule: &'a Citation,
    /// The text of its statement.
    pub condition: String,
    /// When it started.
    pub since: Since,
}

/// With `Break`, it wants no more of the log to be read.
type Listener<'a> = &'a mut dyn FnMut(Note) -> ControlFlow<()>;

struct Judge<'d, 'l> {
    driver: &'d MonitorDriver,
    interpreter: Interpreter<'d>,
    listener: Listener<'l>,
    is_stopped: bool,
    instants: u64,
    violations: u64,
}

impl MonitorDriver {
    /// Judges a log in constant memory, until it ends or `listener` breaks. Call it inside
    /// [`on_deep_stack`](super::super::on_deep_stack).
    ///
    /// # Errors
    /// The log is malformed, or cannot be read. `listener` has had all that came before.
    pub fn replay(&self, log: Log, listener: Listener) -> Result<Replayed<'_>, Trouble> {
        let (interpreter, reaction) = Interpreter::start(&self.program);
        let mut judge = Judge {
            driver: self,
            interpreter,
            listener,
            is_stopped: false,
            instants: 0,
            violations: 0,
        };
        judge.report(&reaction, &Entry { text: "$INIT".to_owned(), ..Entry::start(&self.program) });
        match log {
            Log::Events(source) => judge.read_events(source)?,
            Log::Trace(recording) => judge.read_trace(recording)?,
        }
        Ok(judge.conclude())
    }
}

impl<'d> Judge<'d, '_> {
    fn read_events(&mut self, source: impl BufRead) -> Result<(), Trouble> {
        let mut reader = LogReader::new(source, &self.driver.program)?;
        while !self.is_stopped {
            let has_entry = reader.advance();
            for (line, message) in reader.warnings.drain(..) {
                self.tell(Note::Warning(line, message));
            }
            if !has_entry? {
                break;
            }
            self.observe(&reader.entry);
        }
        Ok(())
    }

    fn read_trace(&mut self, recording: Recording) -> Result<(), Trouble> {
        let program = &self.driver.program;
        let clocks = program.events.iter().take(program.imports.iter().sum());
        let names = Vec::from_iter(clocks.map(|clock| clock.name.as_str()));
        let signals = signals(&names, Some(&recording))?;
        let mut reader = open(recording, &signals)?;
        let (mut ticks, mut entry) = (Vec::new(), Entry::start(program));
        while !self.is_stopped
            && let Some(line) = next(&mut *reader, &mut ticks)?
        {
            let occurrence = |&clock| Occurrence { event: EventId(clock), members: Vec::new() };
            entry.instant.events = ticks.iter().map(occurrence).collect();
            entry.instant.time = match program.time.is_integer() {
                true => Value::Integer(self.instants.into()),
                false => Value::Real(rounded(self.instants as f64, program.time)),
            };
            entry.text = Vec::from_iter(ticks.iter().map(|&clock| names[clock])).join(" & ");
            entry.line = line;
            self.observe(&entry);
        }
        Ok(())
    }

    fn observe(&mut self, entry: &Entry) {
        self.instants += 1;
        let reaction = self.interpreter.observe(&entry.instant, entry.line);
        self.report(&reaction, entry);
    }

    fn report(&mut self, Reaction { prints, breaches, doubts }: &Reaction, entry: &Entry) {
        if prints.is_empty() && breaches.is_empty() && doubts.is_empty() {
            return;
        }
        let (driver, time) = (self.driver, self.driver.program.time);
        let place = Place {
            number: self.instants,
            line: entry.line,
            time: text::literal(&entry.instant.time, time),
            events: &entry.text,
            origin: entry.origin.as_deref(),
        };
        for (rule, line) in prints {
            self.tell(Note::Print(&place, &driver.citations[rule.0], line));
        }
        for rule in BTreeSet::from_iter(breaches.iter().map(|breach| breach.rule)) {
            let causes = breaches.iter().filter(|it| it.rule == rule).map(|it| driver.cause(it));
            let violation = Violation { rule: &driver.citations[rule.0], causes: causes.collect() };
            self.violations += 1;
            self.tell(Note::Violation(&place, violation));
        }
        for rule in doubts {
            let (Citation { label, file, line, .. }, time) =
                (&driver.citations[rule.0], time.name());
            let message = format!(
                "`{label}` at {file}:{line} uses a time that is a whole period of `{time}` old, so its \
                 verdict is not to be trusted"
            );
            self.tell(Note::Warning(entry.line, message));
        }
    }

    fn tell(&mut self, note: Note) {
        self.is_stopped |= (self.listener)(note).is_break();
    }

    fn conclude(self) -> Replayed<'d> {
        let Self { driver, interpreter: Interpreter { memory, progress, .. }, .. } = self;
        let mut open = Vec::new();
        for ((rule, cited), progress) in
            driver.program.rules.iter().zip(&driver.citations).zip(&progress)
        {
            for (deadline, start) in rule.deadlines.iter().zip(&progress.deadlines) {
                open.extend(start.as_ref().map(|start| OpenDeadline {
                    rule: cited,
                    condition: driver.sources.quote(deadline.span, &LEXICON).text,
                    since: driver.since(start),
                }));
            }
        }
        let skips = driver.citations.iter().zip(progress.iter().map(|it| it.skips));
        let events = driver.program.events.iter().zip(&memory.events);
        Replayed {
            instants: self.instants,
            violations: self.violations,
            open,
            skips: skips.filter(|(_, count)| *count > 0).collect(),
            absent: events.filter(|(_, it)| it.count == 0).map(|(it, _)| &*it.name).collect(),
            is_in_doubt: progress.iter().any(|it| it.is_in_doubt),
        }
    }
}
