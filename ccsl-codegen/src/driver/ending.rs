//! How a controller's run has ended, in words.

use super::Citation;
use crate::verify::{Instant, Model, Rejection};

/// So many of the steps that were allowed instead are listed.
const MOST_ALTERNATIVES: usize = 8;

/// How a run went.
pub struct Run {
    /// How many steps were taken.
    pub instants: u64,
    /// Why there were no more.
    pub ending: Ending,
    /// Unless it is `Complete` or `Finished`.
    pub halt: Option<Halt>,
    /// The clocks that ticked in no step, which may be a sign that a capture is not what it seems.
    pub absent: Vec<String>,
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

type Outcome = (Ending, Option<Halt>);

/// The steps that have been taken.
pub(super) struct Tally<'a> {
    pub(super) instants: u64,
    /// Each clock, until it has ticked.
    absent: Vec<Option<&'a str>>,
}

impl<'a> Tally<'a> {
    pub(super) fn new(clocks: &[&'a str]) -> Self {
        Self { instants: 0, absent: clocks.iter().copied().map(Some).collect() }
    }

    pub(super) fn count(&mut self, step: &[usize]) {
        self.instants += 1;
        step.iter().for_each(|&clock| self.absent[clock] = None);
    }

    pub(super) fn end(&self, (ending, halt): Outcome) -> Run {
        let absent = self.absent.iter().flatten().map(|&name| name.to_owned()).collect();
        Run { instants: self.instants, ending, halt, absent }
    }
}

pub(super) fn deadlocked(
    model: &Model,
    now: &Instant,
    instants: u64,
    line: Option<u64>,
) -> Outcome {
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
    (Ending::Deadlock, Some(halt))
}

pub(super) fn rejected(
    model: &Model,
    now: &Instant,
    step: &[usize],
    rejection: Rejection,
    instants: u64,
    line: Option<u64>,
) -> Outcome {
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
    (ending, Some(halt))
}
