//! Runs the policies of `ccsl_rt` on a controller that is interpreted.

use ccsl_rt::{
    __private::choosing::{self, Candidates},
    policy::{Fair, Random},
};

use crate::verify::{Instant, Model, Step};

/// How `simulate` chooses among the allowed steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Policy {
    /// Tick all that can, earlier clocks first
    Eager,
    /// Tick only what has to
    Lazy,
    /// Like eager, with the clocks of --priority first
    Priority,
    /// Like eager, with the clocks taking turns at being first
    Fair,
    /// Any allowed step, by --seed
    Random,
}

/// A policy with its state.
pub(super) struct Chooser<'m> {
    model: &'m Model,
    policy: Policy,
    priority: Vec<usize>,
    fair: Fair,
    for_steps: Random,
    for_inputs: Random,
}

impl<'m> Chooser<'m> {
    pub(super) fn new(model: &'m Model, policy: Policy, priority: Vec<usize>, seed: u64) -> Self {
        let [for_steps, for_inputs] = [seed, !seed].map(Random::new);
        Self { model, policy, priority, fair: Fair::new(), for_steps, for_inputs }
    }

    /// The inputs of a random allowed step.
    pub(super) fn invent_inputs(&mut self, now: &Instant) -> Step {
        if !self.model.visible().any(|clock| self.model.is_input(clock)) {
            return Step::new();
        }
        let any = Steps { model: self.model, now, must: self.model.row(&[]), forbid: &[] };
        let mut step = choosing::random(&any, &mut self.for_inputs).unwrap_or_default();
        step.retain(|&clock| self.model.is_input(clock));
        step
    }

    pub(super) fn choose(&mut self, now: &Instant, must: &[bool], forbid: &[bool]) -> Option<Step> {
        let steps = Steps { model: self.model, now, must: must.to_vec(), forbid };
        match self.policy {
            Policy::Eager => choosing::eager(&steps),
            Policy::Lazy => choosing::lazy(&steps),
            Policy::Priority => choosing::in_order(steps, self.priority.iter().copied()),
            Policy::Fair => choosing::fair(steps, &self.fair, self.model.visible()),
            Policy::Random => choosing::random(&steps, &mut self.for_steps),
        }
    }

    /// Hears that the step it chose was taken.
    pub(super) fn taken(&mut self, step: &Step) {
        let (count, ticks) = (self.model.visible().len(), |clock| Steps::ticks(step, clock));
        choosing::pass_turn(&mut self.fair, count, ticks, || step.first().copied());
    }
}

/// The allowed steps that meet a request. `must` and `forbid` are by visible clock.
struct Steps<'a> {
    model: &'a Model,
    now: &'a Instant<'a>,
    must: Vec<bool>,
    forbid: &'a [bool],
}

impl Candidates for Steps<'_> {
    type Clock = usize;
    type Step = Step;

    fn ticks(step: &Step, clock: usize) -> bool {
        step.binary_search(&clock).is_ok()
    }

    fn with_tick(&self, clock: usize) -> Self {
        let mut must = self.must.clone();
        must[clock] = true;
        Self { must, ..*self }
    }

    fn prefer_words(&self, mut next_word: impl FnMut() -> u32) -> Option<Step> {
        let mut word = 0;
        let is_preferred = |clock: usize| {
            if clock.is_multiple_of(32) {
                word = next_word();
            }
            word >> (clock % 32) & 1 == 1
        };
        let prefer = Vec::from_iter(self.model.visible().map(is_preferred));
        self.now.solve(&self.must, self.forbid, &prefer)
    }
}
