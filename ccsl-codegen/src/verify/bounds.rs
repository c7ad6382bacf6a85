//! The values that counters and the lengths that queues really reach.

use super::{
    local::{Code, Memory},
    store::StateNumber,
};
use crate::ir::{Controller, Type};

/// A variable has to move this far from its start to count as growing.
const TELLING_GROWTH: i64 = 8;

/// The least and the greatest value of a counter, or length of a queue.
#[derive(Clone, Debug)]
pub struct Bound {
    /// Its owner's label and its own name.
    pub name: String,
    /// The least.
    pub least: i64,
    /// The greatest.
    pub most: i64,
    /// For a queue, what it has room for.
    pub capacity: Option<usize>,
}

pub(super) struct Gauge {
    pub(super) variable: usize,
    pub(super) bound: Bound,
    start: Option<i64>,
    /// Its type lets it move far.
    has_room: bool,
    /// The last state that widened the bound.
    widened: StateNumber,
    /// The first state in which it is far from its start.
    far: Option<StateNumber>,
}

impl Gauge {
    /// `None` for a variable that is neither a counter nor a queue.
    pub(super) fn new(controller: &Controller, variable: usize) -> Option<Self> {
        let capacity = match controller.state[variable].variable.ty {
            _ if controller.mode_sets.iter().any(|modes| modes.present.0 == variable) => {
                return None;
            }
            Type::Int => None,
            Type::Queue { capacity, .. } => Some(capacity),
            _ => return None,
        };
        let bound =
            Bound { name: name(controller, variable), least: i64::MAX, most: i64::MIN, capacity };
        let range = controller.state[variable].variable.range;
        let room = capacity.map_or(range.high - range.low, |capacity| capacity as i64);
        Some(Self {
            variable,
            bound,
            start: None,
            has_room: room >= TELLING_GROWTH,
            widened: 0,
            far: None,
        })
    }

    #[inline]
    pub(super) fn read(&mut self, state: StateNumber, codes: &[Code], memory: &Memory) {
        let (code, bound) = (codes[self.variable], &mut self.bound);
        let value =
            if bound.capacity.is_some() { memory.length(code) as i64 } else { i64::from(code) };
        if !(bound.least..=bound.most).contains(&value) {
            (bound.least, bound.most, self.widened) =
                (bound.least.min(value), bound.most.max(value), state);
            if (value - *self.start.get_or_insert(value)).abs() >= TELLING_GROWTH {
                self.far.get_or_insert(state);
            }
        }
    }

    /// If it still reached new values from the state `recent` on: a state that shows it growing.
    pub(super) fn growth(&self, recent: StateNumber) -> Option<StateNumber> {
        (self.has_room && self.widened >= recent.max(1)).then(|| self.far.unwrap_or(self.widened))
    }
}

pub(super) fn name(controller: &Controller, variable: usize) -> String {
    let state = &controller.state[variable];
    [state.owner.as_str(), &state.variable.name].join(".").trim_start_matches('.').to_owned()
}
