//! Takes steps one after another: those of a trace, or those that a policy chooses.

use std::io::{BufRead, Write};

use super::{Citation, ControllerDesk, Format, Policy, Trouble};
use crate::{
    explore::{Chooser, Instant, Model, Rejection, Stuck},
    source::spelling,
    trace::{self, Flaw, Reader, Signals},
};

/// So many of the steps that were allowed instead are listed.
const MOST_ALTERNATIVES: usize = 8;

/// A trace to read.
pub struct Recording<'a> {
    /// Its bytes.
    pub source: Box<dyn BufRead + 'a>,
    /// Text, CSV or VCD.
    pub format: Format,
    /// Each signal with its clock, or with `-` to ignore it.
    pub map: &'a [(String, String)],
    /// The cells of a CSV file are levels, and rising edges are ticks.
    pub by_edges: bool,
}

/// How to simulate.
pub struct Simulation<'a> {
    /// What has to tick in each instant. Without it, inputs are random.
    pub inputs: Option<Recording<'a>>,
    /// The most instants.
    pub steps: u64,
    /// Chooses each step.
    pub policy: Policy,
    /// For the policy `priority`, the most urgent clock first.
    pub priority: &'a [String],
    /// Fixes all random choices.
    pub seed: u64,
    /// Of what is written.
    pub format: Format,
    /// That of the terminal.
    pub width: usize,
}

/// How a run went.
pub struct Run {
    /// How many steps were taken.
    pub instants: u64,
    /// Why there were no more.
    pub ending: Ending,
    /// Unless it is `Complete` or `Finished`.
    pub halt: Option<Halt>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The trace or the number of steps was used up.
    Complete,
    /// Every clock is dead.
    Finished,
    /// Nothing can ever tick.
    Deadlock,
    /// Constraints refuse the step.
    Refused,
    /// The step would overflow a counter or a buffer.
    Limit,
    /// An action faults.
    Fault,
}

/// What stopped a run.
pub struct Halt {
    /// One line.
    pub message: String,
    /// In the trace that was read.
    pub line: Option<u64>,
    /// Further lines.
    pub notes: Vec<String>,
    /// For a refusal, a minimal set.
    pub constraints: Vec<Citation>,
    /// For a refusal, the nearest allowed steps.
    pub allowed: Vec<String>,
    /// There are others.
    pub allows_more: bool,
}

impl From<Flaw> for Trouble {
    fn from(Flaw { line, message, help }: Flaw) -> Self {
        match line {
            Some(line) => Self::Trace { line, message, help },
            None => Self::Usage(format!("cannot read the trace: {message}")),
        }
    }
}

impl ControllerDesk {
    /// Judges a trace, in constant memory.
    ///
    /// # Errors
    /// The trace cannot be read.
    pub fn replay(&self, recording: Recording) -> Result<Run, Trouble> {
        let (model, names) = (&self.model, self.model.names());
        let signals = signals(&names, recording.map)?;
        let (mut reader, mut now) = (open(recording, &signals)?, Instant::initial(model));
        let (mut ticks, mut instants) = (Vec::new(), 0);
        while let Some(line) = next(&mut *reader, &mut ticks)? {
            if let Err(rejection) = now.tick(&ticks) {
                return Ok(rejected(model, &now, &ticks, rejection, instants, Some(line)));
            }
            instants += 1;
        }
        Ok(Run { instants, ending: Ending::Complete, halt: None })
    }

    /// Writes the steps that are taken to `sink`.
    ///
    /// # Errors
    /// An option is wrong, the inputs cannot be read, or the steps cannot be written.
    pub fn simulate(&self, simulation: Simulation, sink: &mut dyn Write) -> Result<Run, Trouble> {
        let Simulation { inputs, steps, policy, priority, seed, format, width } = simulation;
        let (model, names) = (&self.model, self.model.names());
        let signals = signals(&names, inputs.as_ref().map_or(&[], |inputs| inputs.map))?;
        let priority =
            priority.iter().map(|name| clock(&names, name.trim())).collect::<Result<_, _>>()?;
        let mut reader = inputs.map(|inputs| open(inputs, &signals)).transpose()?;
        let mut writer = trace::writer(format, sink, &names, width)?;
        let (mut chooser, mut now) =
            (Chooser::new(model, policy, priority, seed), Instant::initial(model));
        let (mut request, mut instants) = (Vec::new(), 0);
        let run = loop {
            let mut line = None;
            match &mut reader {
                _ if instants == steps => {}
                Some(reader) => line = next(&mut **reader, &mut request)?,
                None => request = chooser.invent_inputs(&now),
            }
            let is_over = instants == steps || reader.is_some() && line.is_none();
            let must = model.row(&request);
            let forbid = model.other_inputs(&must);
            let step = if is_over { None } else { chooser.choose(&now, &must, &forbid) };
            match (step.as_ref().is_none_or(Vec::is_empty).then(|| now.stuck()).flatten(), step) {
                (Some(Stuck::Deadlock), _) => break deadlocked(model, &now, instants, line),
                (Some(Stuck::Finished), _) if is_over || request.is_empty() => {
                    break Run { instants, ending: Ending::Finished, halt: None };
                }
                (_, None) if is_over => {
                    break Run { instants, ending: Ending::Complete, halt: None };
                }
                (_, None) => {
                    break rejected(
                        model,
                        &now,
                        &request,
                        now.refusal(&must, &forbid),
                        instants,
                        line,
                    );
                }
                (_, Some(step)) => match now.tick(&step) {
                    Ok(()) => writer.instant(&step)?,
                    Err(rejection) => {
                        break rejected(model, &now, &step, rejection, instants, line);
                    }
                },
            }
            instants += 1;
        };
        writer.finish()?;
        Ok(run)
    }
}

fn clock(names: &[&str], name: &str) -> Result<usize, Trouble> {
    names.iter().position(|known| *known == name).ok_or_else(|| {
        let help = match spelling::nearest(name, names.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("its clocks are {}", spelling::list(names)),
        };
        Trouble::Usage(format!("the spec has no clock `{name}`; {help}"))
    })
}

pub(super) fn signals<'a>(
    names: &'a [&str],
    map: &'a [(String, String)],
) -> Result<Signals<'a>, Trouble> {
    let mut signals = Signals::new(names);
    for (signal, name) in map {
        signals.map(signal, (name != "-").then(|| clock(names, name)).transpose()?);
    }
    Ok(signals)
}

pub(super) fn open<'a, 'r: 'a>(
    recording: Recording<'r>,
    signals: &'a Signals,
) -> Result<Box<dyn Reader + 'a>, Trouble> {
    trace::reader(recording.format, recording.source, signals, recording.by_edges)?
        .ok_or_else(|| Trouble::Usage("only text, CSV and VCD traces can be read".to_owned()))
}

pub(super) fn next(reader: &mut dyn Reader, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
    ticks.clear();
    let line = reader.next(ticks)?;
    ticks.sort_unstable();
    ticks.dedup();
    Ok(line)
}

fn deadlocked(model: &Model, now: &Instant, instants: u64, line: Option<u64>) -> Run {
    let (notes, origins) = now.blockers(model.visible());
    let message = format!("deadlock at instant {}", instants + 1);
    let halt = Halt {
        message,
        line,
        notes,
        constraints: model.cite(&origins),
        allowed: Vec::new(),
        allows_more: false,
    };
    Run { instants, ending: Ending::Deadlock, halt: Some(halt) }
}

fn rejected(
    model: &Model,
    now: &Instant,
    step: &[usize],
    rejection: Rejection,
    instants: u64,
    line: Option<u64>,
) -> Run {
    let (ending, outcome, origins) = match rejection {
        Rejection::Refused { constraints, is_limit: false } => {
            (Ending::Refused, "is refused".to_owned(), constraints)
        }
        Rejection::Refused { constraints, is_limit: true } => {
            (Ending::Limit, "would pass a limit".to_owned(), constraints)
        }
        Rejection::Fault { constraint, fault } => {
            (Ending::Fault, format!("faults: {fault}"), vec![constraint])
        }
    };
    let most = if ending == Ending::Fault { 0 } else { MOST_ALTERNATIVES + 1 };
    let mut allowed: Vec<String> =
        now.steps_near(step).take(most).map(|step| model.show(&step)).collect();
    let allows_more = allowed.len() > MOST_ALTERNATIVES;
    allowed.truncate(MOST_ALTERNATIVES);
    let notes = (most > 0 && allowed.is_empty()).then(|| "no step is allowed here".to_owned());
    let message = format!("`{}` at instant {} {outcome}", model.show(step), instants + 1);
    let halt = Halt {
        message,
        line,
        notes: Vec::from_iter(notes),
        constraints: model.cite(&origins),
        allowed,
        allows_more,
    };
    Run { instants, ending, halt: Some(halt) }
}
