//! The eager step for a lone input, as functions of that input and the state.

use crate::{
    analysis::{
        diagram::{Diagram, Var},
        model::Model,
    },
    ir::{ClockId, ClockKind, Controller, Effect, Interval, ValueSet},
    passes::tree::{Behaviour, Command, Profile},
};

pub(super) struct EagerStep {
    /// The positions of the input clocks.
    pub(super) inputs: Vec<usize>,
    /// Where each clock ticks, unless it is defined by others.
    pub(super) clocks: Vec<(Var, Diagram)>,
    /// The inputs and reachable states that have a step.
    pub(super) taken: Diagram,
    pub(super) refusals: Vec<Command>,
    /// Of the clocks that are not inputs.
    pub(super) ticks: Vec<Command>,
    /// The states in which a step without an input would tick a clock.
    pub(super) unsettled: Diagram,
    has_step: Diagram,
    any_tick: Diagram,
}

impl EagerStep {
    pub(super) fn new(model: &mut Model, controller: &Controller) -> Self {
        let kind = |clock: usize| controller.clocks[clock].kind;
        let (inputs, others): (Vec<usize>, Vec<usize>) =
            (0..model.free_clocks.len()).partition(|&clock| kind(clock) == ClockKind::Input);
        let (all_clocks, forest) = (model.clock_set(), &mut model.forest);
        let offers = inputs.iter().chain([&controller.visible]);
        let offers = ValueSet::from_iter(offers.map(|&offer| Interval::only(offer as i64)));
        let is_offer = forest.is_among(model.input, &offers);
        let offered = forest.and(is_offer, model.reachable);

        let mut clocks = Vec::from_iter(inputs.iter().map(|&clock| {
            (model.free_clocks[clock], forest.is_within(model.input, Interval::only(clock as i64)))
        }));
        let allowed = forest.substitute(model.allowed, &clocks);
        let has_step = forest.exists(allowed, all_clocks);
        let (taken, refused) = (forest.and(offered, has_step), forest.without(is_offer, has_step));
        let mut refusals = blame(model, &clocks, refused);
        let forest = &mut model.forest;
        refusals.push(Command::exactly(Effect::NotAnInput, forest.not(is_offer)));

        // In order, a visible clock ticks if it can, and a hidden one only if it must.
        let (mut steps, mut ticks) = (forest.restrict(allowed, taken), Vec::new());
        for clock in others {
            let (variable, is_visible) = (model.free_clocks[clock], kind(clock).is_visible());
            let preferred = forest.is_within(variable, Interval::only(is_visible.into()));
            let can = forest.and_exists(steps, preferred, all_clocks);
            let value = if is_visible { can } else { forest.not(can) };
            let value = forest.restrict(value, taken);
            steps = forest.substitute(steps, &[(variable, value)]);
            clocks.push((variable, value));
            ticks.extend(is_visible.then(|| Command::exactly(Effect::Tick(ClockId(clock)), value)));
        }
        let any_tick = forest.any(ticks.iter().map(|tick| tick.must));
        let (acts, none) =
            (forest.and(has_step, any_tick), forest.constant(controller.visible as i64));
        let unsettled = forest.substitute(acts, &[(model.input, none)]);
        let unsettled = forest.restrict(unsettled, model.reachable);
        Self { inputs, clocks, taken, refusals, ticks, unsettled, has_step, any_tick }
    }

    pub(super) fn profile(&self, model: &mut Model) -> Profile {
        let next =
            model.stored.iter().map(|stored| model.forest.substitute(stored.next, &self.clocks));
        let next = &Vec::from_iter(next);
        let Self { ref inputs, has_step, any_tick: ticks, unsettled, .. } = *self;
        Profile::new(model, &Behaviour { inputs, has_step, ticks, unsettled, next })
    }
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
