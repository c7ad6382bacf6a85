//! The policies of `ccsl_rt`, for clocks that are known only at run time. They choose the same steps.

use ccsl_rt::policy::Random;

use super::{Instant, Model, Step};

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

pub(crate) struct Chooser<'m> {
    model: &'m Model,
    policy: Policy,
    priority: Vec<usize>,
    /// The clock whose turn it is.
    turn: usize,
    for_steps: Random,
    for_inputs: Random,
}

impl<'m> Chooser<'m> {
    pub(crate) fn new(model: &'m Model, policy: Policy, priority: Vec<usize>, seed: u64) -> Self {
        let [for_steps, for_inputs] = [seed, !seed].map(Random::new);
        Self { model, policy, priority, turn: 0, for_steps, for_inputs }
    }

    /// The inputs of a random allowed step.
    pub(crate) fn invent_inputs(&mut self, now: &Instant) -> Step {
        if !self.model.visible().any(|clock| self.model.is_input(clock)) {
            return Step::new();
        }
        let mut step =
            now.solve(&[], &[], &coins(self.model, &mut self.for_inputs)).unwrap_or_default();
        step.retain(|&clock| self.model.is_input(clock));
        step
    }

    pub(crate) fn choose(&mut self, now: &Instant, must: &[bool], forbid: &[bool]) -> Option<Step> {
        let order = match self.policy {
            Policy::Lazy => return now.solve(must, forbid, &[]),
            Policy::Random => {
                return now.solve(must, forbid, &coins(self.model, &mut self.for_steps));
            }
            Policy::Eager => Vec::new(),
            Policy::Priority => self.priority.clone(),
            Policy::Fair => self.model.visible().skip(self.turn).collect(),
        };
        let (mut must, all) = (must.to_vec(), vec![true; must.len()]);
        let mut best = now.solve(&must, forbid, &all)?;
        for clock in order {
            must[clock] = true;
            if !best.contains(&clock) {
                match now.solve(&must, forbid, &all) {
                    Some(step) => best = step,
                    None => must[clock] = false,
                }
            }
        }
        if let Some(served) = best.iter().find(|&&clock| clock >= self.turn).or(best.first()) {
            self.turn = served + 1;
        }
        Some(best)
    }
}

fn coins(model: &Model, random: &mut Random) -> Vec<bool> {
    let mut word = 0;
    let coin = |clock: usize| {
        if clock.is_multiple_of(32) {
            word = ccsl_rt::__private::draw(random);
        }
        word >> (clock % 32) & 1 == 1
    };
    model.visible().map(coin).collect()
}
