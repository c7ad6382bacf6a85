//! Changes to a spec that leave its steps as they are.

use std::mem;

use crate::{draws::Draws, outline::Item};

pub fn shuffle(file: &mut [Item], seed: u64) {
    let mut draws = Draws(seed);
    reorder(file, &mut |items| {
        for last in (1..items.len()).rev() {
            items.swap(last, draws.below(last + 1));
        }
    });
}

/// Permutes the constraints of every spec, relation and mode. Clocks and switches keep their places,
/// since their order is their priority, and so do the modes of a block.
pub fn reorder(owners: &mut [Item], permute: &mut impl FnMut(&mut [Item])) {
    let is_fixed =
        |item: &Item| item.declared_clocks().or(item.after("on")).or(item.after("const")).is_some();
    for block in owners.iter_mut().filter_map(|owner| owner.block.as_mut()) {
        for modes in block.iter_mut().filter_map(|item| item.block.as_mut()) {
            reorder(modes, permute);
        }
        let mut constraints = Vec::from_iter(block.iter().filter(|item| !is_fixed(item)).cloned());
        permute(&mut constraints);
        for (place, constraint) in block.iter_mut().filter(|item| !is_fixed(item)).zip(constraints)
        {
            *place = constraint;
        }
    }
}

/// Leaves the spec only its clocks, and one use of a relation over them all.
pub fn move_into_relation(file: &mut Vec<Item>) {
    let mut added = Vec::new();
    for spec in file.iter_mut().filter(|item| item.spec_name().is_some()) {
        let items = mem::take(&mut spec.block).into_iter().flatten();
        let (constants, items): (Vec<_>, Vec<_>) =
            items.partition(|item| item.after("const").is_some());
        let (mut clocks, body): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.declared_clocks().is_some());
        let names = Vec::from_iter(clocks.iter().filter_map(Item::declared_clocks).flat_map(names));
        let signature = format!("everything({})", names.join(", "));
        added.extend(constants);
        added.push(Item { head: format!("relation {signature}"), block: Some(body) });
        clocks.push(Item { head: format!("all: {signature}"), block: None });
        spec.block = Some(clocks);
    }
    file.splice(..0, added);
}

/// Of `a, b = c.every(2, 1)`, they are `a` and `b`.
fn names(declarations: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_separator = move |character| {
        depth +=
            i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
        character == ',' && depth == 0
    };
    declarations
        .split(is_separator)
        .filter_map(|declaration| declaration.split('=').next())
        .map(str::trim)
}
