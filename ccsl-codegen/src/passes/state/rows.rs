//! Delays of one clock on one base share a row: that of a shorter is the top of that of a longer.

use crate::analysis::{
    diagram::{Diagram, Var},
    model::{Model, Stored, row_bit},
};

pub(super) const NAME: &str = "rows within others";

/// Gives what it has changed.
pub(super) fn share(model: &mut Model) -> Vec<String> {
    let mut rows = model.stored.clone();
    rows.retain(|stored| !stored.bits.is_empty());
    rows.sort_by_key(|row| row.bits.len());
    let mut changes = Vec::new();
    for (position, short) in rows.iter().enumerate().filter(|it| !it.1.is_pinned) {
        for long in rows[position + 1..].iter().rev() {
            if let Some(mut values) = as_top_of(model, short.variable, long.variable) {
                values.push((short.variable, Diagram::FALSE));
                model.remove(&values);
                changes.push(format!("{} is in {}", short.name, long.name));
                break;
            }
        }
    }
    changes
}

/// The bits of `short` from those of `long`, if they are equal at first and every step keeps them so.
fn as_top_of(model: &mut Model, short: Var, long: Var) -> Option<Vec<(Var, Diagram)>> {
    let (short, long): (Stored, Stored) =
        (model.stored(short)?.clone(), model.stored(long)?.clone());
    let (forest, rest) = (&mut model.forest, long.bits.len() - short.bits.len());
    (long.initial >> rest == short.initial).then_some(())?;
    let pairs = short.bits.iter().zip(&long.bits[rest..]);
    let values = Vec::from_iter(pairs.map(|(&own, &other)| (own, forest.is_set(other))));
    let agrees = (0..short.bits.len() as u32).all(|index| {
        let own = row_bit(forest, short.next, &short.bits, index);
        let other = row_bit(forest, long.next, &long.bits, index + rest as u32);
        let [own, other] = [own, other].map(|bit| forest.substitute(bit, &values));
        own == other
    });
    agrees.then_some(values)
}
