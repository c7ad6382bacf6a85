//! Makes the rows that show a difference fewer and plainer.

use super::inputs::Row;
use crate::{
    differential::sequence::Shrinker, frontend::lustre::tree::Variable, reference::lustre::Value,
};

pub(super) fn shrink(shrinker: &mut Shrinker<Row>, inputs: &[Variable]) {
    loop {
        let length = shrinker.instants.len();
        shrinker.drop_instants();
        (0..shrinker.instants.len()).for_each(|row| zero_cells(shrinker, row, inputs));
        if shrinker.instants.len() == length {
            return;
        }
    }
}

fn zero_cells(shrinker: &mut Shrinker<Row>, row: usize, inputs: &[Variable]) {
    for (position, input) in inputs.iter().enumerate() {
        for cell in 0..input.ty.cells() {
            if row >= shrinker.instants.len() {
                return;
            }
            shrinker.attempt(|rows| {
                let mut old = rows[row][position].cells(&input.ty).into_iter().enumerate();
                rows[row][position] = Value::build(&input.ty, &mut |ty| match old.next() {
                    Some((at, (value, _))) if at != cell => value,
                    _ => Value::zero(ty),
                });
            });
        }
    }
}
