//! Variables that are needed in different modes of one block share their storage.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, TooLarge, Var},
        model::{Model, Name, Replacement, Stored},
    },
    ir::{Controller, Interval, ValueSet},
};

/// A variable that has the value `rest` outside `modes`.
struct Tenant {
    stored: Stored,
    modes: ValueSet,
    rest: i64,
}

pub(in crate::passes) fn share(model: &mut Model, controller: &Controller) -> Changes {
    let mut changes = Vec::new();
    for block in &controller.mode_sets {
        let present = model.stored.iter().find(|stored| stored.source == Some(block.present));
        let Some(mode) = present.map(|stored| stored.variable) else { continue };
        // A flag from outside the block would spoil the counter's tests, to save one bit.
        let (mut candidates, inside) = (model.replaceable(), format!("{}.", block.name));
        candidates.retain(|it| !model.is_flag(it.variable) || it.name.owner.starts_with(&inside));
        let tenants = candidates.into_iter().filter_map(|it| tenant(model, it, mode));
        let mut tenants = Vec::from_iter(tenants);
        tenants.sort_by_key(|tenant| {
            let range = model.forest.range(tenant.stored.variable);
            (range.low - range.high, tenant.modes.hull().map(|modes| modes.low))
        });
        let mut slots: Vec<Vec<Tenant>> = Vec::new();
        for tenant in tenants {
            let has_room = |slot: &&mut Vec<Tenant>| {
                slot.iter().all(|other| other.modes.is_disjoint(&tenant.modes))
            };
            match slots.iter_mut().find(has_room) {
                Some(slot) => slot.push(tenant),
                None => slots.push(vec![tenant]),
            }
        }
        for mut slot in slots.into_iter().filter(|slot| slot.len() > 1) {
            slot.sort_by_key(|tenant| tenant.modes.hull().map(|modes| modes.low));
            let names = Vec::from_iter(slot.iter().map(|it| it.stored.name.to_string())).join(", ");
            let name = Name {
                owner: block.name.clone(),
                variable: "counter".to_owned(),
                note: format!("By the present mode, it is one of {names}."),
            };
            merge(model, mode, &slot, name)?;
            changes.push(names);
        }
    }
    Ok(changes)
}

fn tenant(model: &mut Model, stored: Stored, mode: Var) -> Option<Tenant> {
    let (forest, variable) = (&mut model.forest, stored.variable);
    let pair = forest.project(model.reachable, [mode, variable].into_iter().collect());
    let all = forest.values(pair, mode);
    let tenants = [0, stored.initial].map(|rest| {
        let rests = forest.is_within(variable, Interval::only(rest));
        let busy = forest.without(pair, rests);
        (forest.values(busy, mode), rest)
    });
    let (modes, rest) = tenants.into_iter().min_by_key(|tenant| tenant.0.len())?;
    (modes != all).then_some(Tenant { stored, modes, rest })
}

fn merge(model: &mut Model, mode: Var, tenants: &[Tenant], name: Name) -> Result<(), TooLarge> {
    let forest = &mut model.forest;
    let ranges = tenants.iter().map(|tenant| forest.range(tenant.stored.variable));
    let variable =
        forest.add_variable_beside(mode, ranges.fold(Interval::only(0), Interval::join))?;
    let shared = forest.value_of(variable);
    let (mut value, mut values) = (Diagram::FALSE, Vec::new());
    for Tenant { stored, modes, rest } in tenants {
        let (is_present, rest) = (forest.is_among(mode, modes), forest.constant(*rest));
        let own = forest.value_of(stored.variable);
        value = forest.select(is_present, own, value);
        values.push((stored.variable, forest.select(is_present, shared, rest)));
    }
    model.replace(&values, Replacement { variable, value, name });
    Ok(())
}
