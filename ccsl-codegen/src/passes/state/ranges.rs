//! A counter holds only the values that it reaches, so a limit beyond them is not tested.

use super::Changes;
use crate::{
    analysis::model::{Model, Replacement},
    ir::{Controller, Interval},
};

pub(in crate::passes) fn narrow(model: &mut Model, _: &Controller) -> Changes {
    let mut changes = Vec::new();
    for stored in model.replaceable() {
        let (forest, old) = (&mut model.forest, stored.variable);
        let Some(reached) = forest.values(model.reachable, old).hull() else { continue };
        // Two values are a flag, unless they are those of a countdown that may yet take in one.
        let is_flag = reached.high - reached.low == 1 && reached.low != 1;
        let base = if is_flag { reached.low } else { 0 };
        let range = Interval::new(reached.low - base, reached.high - base);
        if range == forest.range(old) {
            continue;
        }
        let variable = forest.add_variable_beside(old, range)?;
        let (before, after) = (forest.value_of(old), forest.value_of(variable));
        let (value, decoded) = (forest.plus(before, -base), forest.plus(after, base));
        changes.push(format!("{} stays in {}..={}", stored.name, reached.low, reached.high));
        let mut name = stored.name;
        if base != 0 {
            name.note = format!("It tells {} from {base}.", base + 1);
        }
        model.replace(&[(old, decoded)], Replacement { variable, value, name });
    }
    Ok(changes)
}
