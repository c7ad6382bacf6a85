//! Flags that take turns at being set, as in a ring of alternations, are one small enum.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, TooLarge},
        model::{Model, Name, Replacement, Stored},
    },
    ir::{Controller, Interval},
};

/// Fewer flags take less room as bits of one byte, and no more time.
const SHORTEST_RING: usize = 5;

/// A flag, and where it is away from its first value.
type Member = (Stored, Diagram);

pub(in crate::passes) fn merge(model: &mut Model, _: &Controller) -> Changes {
    let mut flags = model.replaceable();
    flags.retain(|stored| model.is_flag(stored.variable));
    let mut flags = Vec::from_iter(flags.into_iter().map(|stored| {
        let away = model.forest.is_within(stored.variable, Interval::only(1 - stored.initial));
        (stored, away)
    }));
    let mut changes = Vec::new();
    while flags.len() >= SHORTEST_RING {
        let mut ring = vec![flags.remove(0)];
        let mut taken = model.forest.and(model.reachable, ring[0].1);
        for member in flags.clone() {
            if !model.forest.intersects(taken, member.1) {
                let own = model.forest.and(model.reachable, member.1);
                taken = model.forest.or(taken, own);
                ring.push(member);
            }
        }
        if ring.len() >= SHORTEST_RING {
            flags.retain(|flag| ring.iter().all(|member| member.0.variable != flag.0.variable));
            changes.push(replace(model, &ring)?);
        }
    }
    Ok(changes)
}

/// Gives the names of the members.
fn replace(model: &mut Model, ring: &[Member]) -> Result<String, TooLarge> {
    let forest = &mut model.forest;
    let variable =
        forest.add_variable_beside(ring[0].0.variable, Interval::new(0, ring.len() as i64))?;
    let (mut value, mut values) = (Diagram::FALSE, Vec::new());
    for (turn, (stored, away)) in (1..).zip(ring) {
        let (code, has_turn) =
            (forest.constant(turn), forest.is_within(variable, Interval::only(turn)));
        value = forest.select(*away, code, value);
        values.push((
            stored.variable,
            if stored.initial == 0 { has_turn } else { forest.not(has_turn) },
        ));
    }
    let names = Vec::from_iter(ring.iter().map(|member| member.0.name.to_string())).join(", ");
    let note = format!("From 1, which of these is away from its first value: {names}.");
    let name = Name { owner: ring[0].0.name.owner.clone(), variable: "turn".to_owned(), note };
    model.replace(&values, Replacement { variable, value, name });
    Ok(names)
}
