//! What a tree costs, in instructions of a small 32-bit core.

use super::{
    Subjects,
    profile::{Profile, Samples, share},
};
use crate::ir::{Decision, Effect, Guard, Interval, StateId, Subject, Update, ValueSet};

/// One instruction less in the average call is worth so many in the code.
pub(in crate::passes) const WEIGHT_OF_TIME: f64 = 12.0;

/// To keep the old value of a variable takes a load that might not have been needed, and often a move.
const SAVING: f64 = 1.3;

const FLAG: Interval = Interval::new(0, 1);

/// Adds up the size of code and, weighted, its time.
pub(super) struct Meter<'a> {
    subjects: &'a Subjects,
    profile: &'a mut Profile,
    pub(super) total: f64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(subjects: &'a Subjects, profile: &'a mut Profile) -> Self {
        Self { subjects, profile, total: 0.0 }
    }

    fn add(&mut self, instructions: f64, calls: Samples) {
        self.total += instructions * (1.0 + WEIGHT_OF_TIME * share(calls));
    }

    /// Gives the calls that come out at the end.
    pub(super) fn block(&mut self, block: &[Decision], mut calls: Samples) -> Samples {
        let (mut has_ticks, mut has_flags) = (false, false);
        self.add(SAVING * self.saved(block) as f64, calls);
        for decision in block {
            match decision {
                Decision::Do(effect) => {
                    // The ticks of a block are one operation, and so are its flags.
                    let instructions = match effect {
                        Effect::Tick(_) if std::mem::replace(&mut has_ticks, true) => 0.0,
                        Effect::Assign(variable, _) if self.subjects.is_flag(*variable) => {
                            if std::mem::replace(&mut has_flags, true) {
                                0.3
                            } else {
                                2.0
                            }
                        }
                        _ => instructions(effect),
                    };
                    self.add(instructions, calls);
                    calls = if effect.is_refusal() { 0 } else { calls };
                }
                Decision::If { guard, then, otherwise } => {
                    let taken = self.guard(guard, calls);
                    self.total += if then.is_empty() || otherwise.is_empty() { 0.0 } else { 0.7 };
                    calls = self.block(then, taken) | self.block(otherwise, calls & !taken);
                }
                // Trees are compared before they have any.
                Decision::Switch { .. } => {}
            }
        }
        calls
    }

    /// How many variables are asked about after an earlier part of `block` may have changed them.
    fn saved(&self, block: &[Decision]) -> usize {
        // Flags are saved together.
        let cell = |variable: StateId| (!self.subjects.is_flag(variable)).then_some(variable);
        let (mut written, mut saved) = (Vec::new(), Vec::new());
        for decision in block.iter().filter(|_| block.len() > 1) {
            let mut own = Vec::new();
            decision.visit(&mut |inner| match inner {
                Decision::Do(Effect::Assign(variable, _)) => own.push(cell(*variable)),
                Decision::If { guard, .. } => guard.visit(&mut |subject| {
                    if let Subject::State(variable) | Subject::Bit { row: variable, .. } = subject
                        && written.contains(&cell(variable))
                        && !saved.contains(&cell(variable))
                    {
                        saved.push(cell(variable));
                    }
                }),
                _ => {}
            });
            written.extend(own);
        }
        saved.len()
    }

    /// Gives the calls in which it holds.
    pub(super) fn guard(&mut self, guard: &Guard, calls: Samples) -> Samples {
        let (parts, is_all) = match guard {
            Guard::Among { subject, values, range } => {
                let load = match subject {
                    Subject::Input => 0.0,
                    Subject::Test { .. } => 4.0,
                    _ => 0.5,
                };
                let rest = ValueSet::from(*range).without(values);
                let comparison = match (values.intervals(), rest.intervals()) {
                    _ if *subject == Subject::Awake => 1.5,
                    _ if *range == FLAG => 2.0,
                    _ if [values, &rest].iter().any(|side| side.only_value() == Some(0)) => 1.0,
                    _ if values.len() == 1 || rest.len() == 1 => 2.0,
                    ([_], [_]) => 2.0,
                    ([_], _) | (_, [_]) => 3.0,
                    _ => 4.5,
                };
                self.add(load + comparison, calls);
                return calls & self.profile.among(self.subjects.variable(*subject), values);
            }
            Guard::All(parts) => (parts, true),
            Guard::Any(parts) => (parts, false),
        };
        let (mut open, mut flags) = (calls, 0);
        for part in parts {
            let before = self.total;
            let holds = self.guard(part, open);
            // Flags are tested together.
            if matches!(part, Guard::Among { subject: Subject::State(_), range: FLAG, .. }) {
                flags += 1;
                self.total -= (self.total - before) * [0.0, 0.6, 1.0][flags.min(3) - 1];
            }
            open = if is_all { holds } else { open & !holds };
        }
        if is_all { open } else { calls & !open }
    }
}

fn instructions(effect: &Effect) -> f64 {
    match effect {
        Effect::Rarely => 0.0,
        Effect::Tick(_) | Effect::Wake | Effect::Assign(_, Update::Constant(0)) => 1.0,
        Effect::Refuse(_) | Effect::NotAnInput | Effect::Assign(_, Update::Constant(_)) => 2.0,
        Effect::Assign(_, Update::Add(_) | Update::Copy(..)) => 2.5,
        Effect::TickInput | Effect::Assign(_, Update::Shift { .. }) | Effect::Reset(..) => 3.5,
        Effect::Precheck { .. } | Effect::Act { .. } => 15.0,
    }
}
