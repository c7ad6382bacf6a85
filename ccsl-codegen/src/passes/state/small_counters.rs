//! A counter of a user's relation that has no bound of its own may be kept small by other constraints.
//!
//! Taken to be small, it can be added to another, and the search has a cell for each of its values.

use super::conjectures::Conjecture;
use crate::{
    analysis::model::Model,
    ir::{Controller, Interval, StateId, Type, Value},
};

pub(super) const NAME: &str = "small counters";

const SMALL: Interval = Interval::new(0, 15);
/// A range with more values comes from the type, not from the spec.
const UNBOUNDED: i64 = 1 << 24;

/// `controller` has a rule for each constraint. Gives the variables that it has narrowed.
pub(super) fn narrow(
    controller: &mut Controller,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> Vec<StateId> {
    let mut narrowed = Vec::new();
    for (constraint, rule) in controller.constraints.iter().zip(&mut controller.rules) {
        for (&id, own) in constraint.state.iter().zip(&mut rule.variables) {
            let state = &mut controller.state[id.0];
            let range = state.variable.range;
            let is_candidate = rule.can_fault
                && own.ty == Type::Int
                && range.high - range.low > UNBOUNDED
                && matches!(state.initial, Value::Int(first) if SMALL.contains(first.into()))
                && is_open(Conjecture::Small(id));
            if is_candidate {
                narrowed.push(id);
            }
            if narrowed.contains(&id) {
                (own.range, state.variable.range) = (SMALL, SMALL);
            }
        }
    }
    narrowed
}

/// Adds the steps in which `counter` grows out of its range to the unwanted ones, and gives their
/// position there. `None` if it is opaque.
pub(super) fn watch(model: &mut Model, counter: StateId) -> Option<usize> {
    let next = model.stored.iter().find(|stored| stored.source == Some(counter))?.next;
    let stays = model.forest.lies_in(next, SMALL);
    model.unwanted.push(model.forest.not(stays));
    Some(model.unwanted.len() - 1)
}
