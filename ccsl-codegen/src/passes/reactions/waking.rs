//! A flag that is clear only while no clock can tick without an input.
//!
//! Most calls find the controller settled, and to find that out can take a test for each clock. With the
//! flag it takes one. It is only a hint: any rare effect may set it, and every reaction clears it first.

use super::eager::EagerStep;
use crate::{
    analysis::{diagram::Diagram, model::Model},
    ir::{Effect, Interval},
    passes::tree::{COMMON, Command, Profile},
};

/// Commands that set the flag whenever a step may leave the controller unsettled. Each has the guard
/// of one of `effects` if it can, so that it needs no test of its own.
pub(super) fn commands(
    model: &mut Model,
    step: &EagerStep,
    effects: &[Command],
    profile: &mut Profile,
) -> Vec<Command> {
    let unsettled = model.after_step(step.unsettled);
    let (variables, forest) = (model.stored.clone(), &mut model.forest);
    let unsettled = forest.substitute(unsettled, &step.clocks);
    let mut uncovered = forest.and(step.taken, unsettled);

    let mut hosts = Vec::from_iter(effects.iter().map(|effect| (effect.must, effect.may)));
    hosts.sort_by_cached_key(|host| (1e3 * profile.share_of(forest, host.0)) as u32);
    for stored in &variables {
        if model.counts_down(stored) {
            let runs_out = model.forest.is_within(stored.variable, Interval::only(1));
            hosts.push((runs_out, runs_out));
        }
    }
    let (forest, mut commands) = (&mut model.forest, Vec::new());
    for (when, may) in hosts {
        let must = forest.and(uncovered, when);
        if must != Diagram::FALSE && profile.share_of(forest, when) < COMMON {
            commands.push(Command { effect: Effect::Wake, must, may: forest.or(when, may) });
            uncovered = forest.without(uncovered, when);
        }
    }
    commands.push(Command {
        effect: Effect::Wake,
        must: uncovered,
        may: forest.or(uncovered, unsettled),
    });
    commands
}

/// Can the next value of all that settling depends on be told?
pub(super) fn is_possible(model: &Model, step: &EagerStep) -> bool {
    let mut asked = model.forest.support(step.unsettled).iter();
    asked.all(|variable| model.stored(variable).is_some())
}
