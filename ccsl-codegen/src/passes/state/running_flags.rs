//! A flag that says whether a countdown runs is kept in the countdown, as the value 0.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, Var},
        model::{Model, Replacement},
    },
    ir::{Controller, Interval},
};

pub(in crate::passes) fn fuse(model: &mut Model, _: &Controller) -> Changes {
    let mut changes = Vec::new();
    for counter in model.replaceable() {
        let (old, range) = (counter.variable, model.forest.range(counter.variable));
        if range.low != 1 || model.stored(old).is_none() {
            continue;
        }
        let Some(Running { flag, states, rest }) = running_flag(model, old) else { continue };
        let forest = &mut model.forest;
        let variable = forest.add_variable_beside(old, Interval::new(0, range.high))?;
        let (before, after) = (forest.value_of(old), forest.value_of(variable));
        let (is_stopped, rest) = (forest.is_below(variable, 1), forest.constant(rest));
        let value = forest.select(states, before, Diagram::FALSE);
        let if_running = if states == forest.is_set(flag) { Diagram::TRUE } else { Diagram::FALSE };
        let if_stopped = forest.not(if_running);
        let values = [
            (old, forest.select(is_stopped, rest, after)),
            (flag, forest.select(is_stopped, if_stopped, if_running)),
        ];
        let flag = model.stored(flag).map(|flag| flag.name.to_string()).unwrap_or_default();
        changes.push(format!("{flag} is in {}", counter.name));
        let mut name = counter.name;
        "It is 0 while it does not run.".clone_into(&mut name.note);
        model.replace(&values, Replacement { variable, value, name });
    }
    Ok(changes)
}

struct Running {
    flag: Var,
    /// Where the flag says that the counter runs.
    states: Diagram,
    /// The counter's value elsewhere.
    rest: i64,
}

/// Of the flags that could say so, the one that says so least often.
fn running_flag(model: &mut Model, counter: Var) -> Option<Running> {
    let mut best: Option<Running> = None;
    for flag in model.replaceable().iter().map(|stored| stored.variable) {
        if !model.is_flag(flag) {
            continue;
        }
        let (forest, reachable) = (&mut model.forest, model.reachable);
        let pair = forest.project(reachable, [flag, counter].into_iter().collect());
        for value in [1, 0] {
            let states = forest.is_within(flag, Interval::only(value));
            let stopped = forest.without(pair, states);
            let Some(rest) = forest.values(stopped, counter).only_value() else { continue };
            let running = forest.and(reachable, states);
            if best.as_ref().is_none_or(|best| forest.implies(running, best.states)) {
                best = Some(Running { flag, states, rest });
            }
        }
    }
    best
}
