//! Specialises a controller for one input at a time under the eager policy.
//!
//! With the input and the state for its only unknowns, each clock is a function that can be worked out
//! here. So can the check to blame, and each next value.

mod eager;
mod waking;

use super::tree::{
    Command, Effort, Profile, Stage, Subjects, Tree, Updates, WEIGHT_OF_TIME, synthesise,
};
use crate::{
    analysis::{diagram::TooLarge, model::Model},
    ir::{ClockId, Controller, Decision, Effect, Interval, Reactions, StateId},
    remarks::Remarks,
};
use eager::EagerStep;

/// The least share of all calls.
const COMMON_INPUT: f64 = 0.04;
/// A waking flag is tried where it takes so many comparisons to tell that nothing is to be done.
const SLOW_TO_SETTLE: usize = 3;
/// In instructions: a byte of state, and a store in every call.
const COST_OF_WAKING: f64 = 8.0 + 1.5 * WEIGHT_OF_TIME;

/// The effects of any allowed step.
pub(super) fn update(
    model: &mut Model,
    subjects: &Subjects,
    controller: &Controller,
) -> Result<Vec<Decision>, TooLarge> {
    let taken = model.forest.and(model.reachable, model.allowed);
    let Updates { prechecks, changes, resets } =
        Updates::new(model, subjects, controller, &[], taken);
    let stages = Vec::from_iter(prechecks.into_iter().chain([changes, resets]).map(Stage::from));
    let profile = &mut Profile::default();
    Ok(synthesise(&mut model.forest, subjects, profile, stages, taken, Effort::Greedy)?.decisions)
}

pub(super) fn reactions(
    model: &mut Model,
    subjects: &Subjects,
    controller: &Controller,
    may_hint: bool,
    remarks: &mut Remarks,
) -> Result<Reactions, TooLarge> {
    let step = EagerStep::new(model, controller);
    let mut planner =
        Planner { profile: &mut step.profile(model), step: &step, subjects, controller };
    let forest = &mut model.forest;
    let (busy, settled) = (
        forest.and(model.reachable, step.unsettled),
        forest.without(model.reachable, step.unsettled),
    );
    let known = forest.not(step.unsettled);
    let settled = forest.separator_or(settled, busy, &[known]);
    let is_settled = subjects.guard(forest, settled)?;

    let is_slow = forest.comparisons(settled) >= SLOW_TO_SETTLE;
    let plain = planner.tree(model, false, Effort::Thorough)?;
    let waking = match () {
        () if !is_slow => Err("it is quick to tell that nothing is to be done"),
        () if !may_hint => Err("the state has derives or attributes, which would see it"),
        () if !waking::is_possible(model, &step) => Err("settling depends on opaque state"),
        () => match planner.tree(model, true, Effort::Thorough)? {
            tree if tree.cost + COST_OF_WAKING < plain.cost => Ok(tree),
            _ => Err("it would cost more than it saves"),
        },
    };
    match &waking {
        Ok(_) => remarks
            .applied("waking flag", "a settled controller skips the clocks that need no input"),
        Err(reason) => remarks.skipped("waking flag", *reason),
    }
    Ok(Reactions {
        has_waking_flag: waking.is_ok(),
        react: waking.unwrap_or(plain).decisions,
        is_settled,
    })
}

/// Tells what the reactions would cost, while passes try other variables.
pub(super) struct Estimator(Profile);

impl Estimator {
    /// It holds for as long as no variable is added.
    pub(super) fn new(model: &mut Model, controller: &Controller) -> Self {
        Self(EagerStep::new(model, controller).profile(model))
    }

    /// In instructions, of code and of weighted time. A tree that is too large costs infinitely much.
    pub(super) fn cost(
        &mut self,
        model: &mut Model,
        controller: &Controller,
    ) -> Result<f64, TooLarge> {
        let step = &EagerStep::new(model, controller);
        let mut subjects =
            Subjects::new(model, &Vec::from_iter((0..model.stored.len()).map(StateId)));
        subjects.add_tests(model);
        let mut planner = Planner { step, subjects: &subjects, controller, profile: &mut self.0 };
        let tree = planner.tree(model, false, Effort::Estimate);
        model.forest.check().map(|()| tree.map_or(f64::INFINITY, |tree| tree.cost))
    }
}

struct Planner<'a> {
    step: &'a EagerStep,
    subjects: &'a Subjects,
    controller: &'a Controller,
    profile: &'a mut Profile,
}

impl Planner<'_> {
    fn tree(
        &mut self,
        model: &mut Model,
        has_waking_flag: bool,
        effort: Effort,
    ) -> Result<Tree, TooLarge> {
        let step = self.step;
        let Updates { prechecks, changes, resets } =
            Updates::new(model, self.subjects, self.controller, &step.clocks, step.taken);
        let mut effects = [step.ticks.clone(), self.input_ticks(model), changes].concat();
        let (mut care, mut gated) = (model.reachable, None);
        if has_waking_flag {
            effects.extend(waking::commands(model, step, &effects, self.profile));
            let forest = &mut model.forest;
            let gate = forest.is_set(model.awake);
            let is_missed = forest.without(step.unsettled, gate);
            care = forest.without(care, is_missed);
            let asleep = forest.without(care, gate);
            let commands = effects.extract_if(.., |effect| !forest.intersects(effect.must, asleep));
            gated = Some(Stage { commands: commands.collect(), gate });
        }
        let first = if prechecks.is_empty() {
            vec![[step.refusals.clone(), effects].concat()]
        } else {
            [vec![step.refusals.clone()], prechecks, vec![effects]].concat()
        };
        let stages = first.into_iter().map(Stage::from).chain(gated).chain([resets.into()]);
        let stages = Vec::from_iter(stages);
        synthesise(&mut model.forest, self.subjects, self.profile, stages, care, effort)
    }

    /// The tick of a common input is a constant. That of the others is one shift for them all.
    fn input_ticks(&mut self, model: &mut Model) -> Vec<Command> {
        let forest = &mut model.forest;
        let ticks = Vec::from_iter(self.step.inputs.iter().map(|&input| {
            let is_given = forest.is_within(model.input, Interval::only(input as i64));
            Command::exactly(Effect::Tick(ClockId(input)), is_given)
        }));
        let (mut ticks, rare): (Vec<Command>, Vec<Command>) = ticks
            .into_iter()
            .partition(|tick| self.profile.share_of(forest, tick.must) >= COMMON_INPUT);
        if rare.len() < 3 {
            return [ticks, rare].concat();
        }
        let must = forest.any(rare.iter().map(|tick| tick.must));
        let may = forest.is_below(model.input, forest.range(model.input).high);
        ticks.push(Command { effect: Effect::TickInput, must, may });
        ticks
    }
}
