//! Specialises a controller for one input at a time under the eager policy.
//!
//! With the input and the state for its only unknowns, each clock is a function that can be worked out
//! here. So can the check to blame, and each next value.

use super::tree::{Behaviour, Command, Profile, Subjects, Updates, synthesise};
use crate::{
    analysis::{
        diagram::{Diagram, TooLarge, Var},
        model::Model,
    },
    ir::{ClockId, ClockKind, Controller, Decision, Effect, Interval, Reactions, ValueSet},
};

/// The least share of all calls.
const COMMON_INPUT: f64 = 0.04;

/// The effects of any allowed step.
pub(super) fn update(
    model: &mut Model,
    subjects: &Subjects,
    controller: &Controller,
) -> Result<Vec<Decision>, TooLarge> {
    let taken = model.forest.and(model.reachable, model.allowed);
    let Updates { prechecks, changes, resets } =
        Updates::new(model, subjects, controller, &[], taken);
    let stages = prechecks.into_iter().chain([changes, resets]);
    synthesise(&mut model.forest, subjects, Profile::default(), stages.collect(), taken)
}

pub(super) fn reactions(
    model: &mut Model,
    subjects: &Subjects,
    controller: &Controller,
) -> Result<Reactions, TooLarge> {
    let kind = |clock: usize| controller.clocks[clock].kind;
    let (inputs, others): (Vec<usize>, Vec<usize>) =
        (0..model.free_clocks.len()).partition(|&clock| kind(clock) == ClockKind::Input);
    let offers = inputs.iter().chain([&controller.visible]);
    let offers = ValueSet::from_iter(offers.map(|&offer| Interval::only(offer as i64)));
    let is_offer = model.forest.is_among(model.input, &offers);
    let offered = model.forest.and(is_offer, model.reachable);

    let mut values = Vec::from_iter(inputs.iter().map(|&clock| {
        (
            model.free_clocks[clock],
            model.forest.is_within(model.input, Interval::only(clock as i64)),
        )
    }));
    let (allowed, clocks) = (model.forest.substitute(model.allowed, &values), model.clock_set());
    let has_step = model.forest.exists(allowed, clocks);
    let (taken, refused) =
        (model.forest.and(offered, has_step), model.forest.without(offered, has_step));
    let mut refusals = blame(model, &values, refused);
    refusals.push(Command::exactly(Effect::NotAnInput, model.forest.not(is_offer)));

    let (mut steps, mut ticks) = (model.forest.restrict(allowed, taken), Vec::new());
    for clock in others {
        let (variable, forest) = (model.free_clocks[clock], &mut model.forest);
        let is_eager = kind(clock).is_visible();
        let preferred = forest.is_within(variable, Interval::only(is_eager.into()));
        let can = forest.and_exists(steps, preferred, clocks);
        let value = if is_eager { can } else { forest.not(can) };
        let value = forest.restrict(value, taken);
        steps = forest.substitute(steps, &[(variable, value)]);
        values.push((variable, value));
        ticks.extend(is_eager.then(|| Command::exactly(Effect::Tick(ClockId(clock)), value)));
    }

    let forest = &mut model.forest;
    let (any_tick, none) = (forest.any(ticks.iter().map(|it| it.must)), controller.visible as i64);
    let (is_busy, no_input) = (forest.and(has_step, any_tick), forest.constant(none));
    let is_busy = forest.substitute(is_busy, &[(model.input, no_input)]);
    let (busy, settled) =
        (forest.and(model.reachable, is_busy), forest.without(model.reachable, is_busy));
    let is_settled = forest.separator(settled, busy);
    let is_settled = subjects.guard(forest, is_settled)?;

    let next = Vec::from_iter(model.stored.iter().map(|it| forest.substitute(it.next, &values)));
    let mut profile =
        Profile::new(model, &Behaviour { inputs: &inputs, has_step, ticks: any_tick, next: &next });
    ticks.extend(input_ticks(model, &inputs, &mut profile));
    let Updates { prechecks, changes, resets } =
        Updates::new(model, subjects, controller, &values, taken);
    let stages = if prechecks.is_empty() {
        vec![[refusals, ticks, changes].concat(), resets]
    } else {
        [vec![refusals], prechecks, vec![[ticks, changes].concat(), resets]].concat()
    };
    let react = synthesise(&mut model.forest, subjects, profile, stages, model.reachable)?;
    Ok(Reactions { react, is_settled })
}

/// The tick of a common input is a constant. That of the others is one shift for them all.
fn input_ticks(model: &mut Model, inputs: &[usize], profile: &mut Profile) -> Vec<Command> {
    let (forest, mut ticks, mut rare) = (&mut model.forest, Vec::new(), Vec::new());
    for &input in inputs {
        let is_given = forest.is_within(model.input, Interval::only(input as i64));
        let is_common = profile.share_of(forest, is_given) >= COMMON_INPUT;
        (if is_common { &mut ticks } else { &mut rare }).push(Command::exactly(Effect::Tick(ClockId(input)), is_given));
    }
    if rare.len() < 3 {
        return [ticks, rare].concat();
    }
    let must = forest.any(rare.iter().map(|tick| tick.must));
    let may = forest.is_below(model.input, forest.range(model.input).high);
    ticks.push(Command { effect: Effect::TickInput, must, may });
    ticks
}

/// For each check, where it is the first that leaves no step with those before it.
fn blame(model: &mut Model, inputs: &[(Var, Diagram)], refused: Diagram) -> Vec<Command> {
    let (clocks, forest) = (model.clock_set(), &mut model.forest);
    let (mut steps, mut unblamed, mut refusals) = (refused, refused, Vec::new());
    for &(check, passes) in &model.checks {
        let passes = forest.substitute(passes, inputs);
        steps = forest.and(steps, passes);
        let has_step = forest.exists(steps, clocks);
        refusals.push(Command::exactly(Effect::Refuse(check), forest.without(unblamed, has_step)));
        unblamed = has_step;
    }
    refusals
}
