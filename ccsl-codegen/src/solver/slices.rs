//! Vector groups whose variables are stored a bit to a row, so that their actions too take 32 lanes at once.
//!
//! That needs tests and actions of a few simple forms. In return the lanes may differ in their
//! constants, as timers of different periods do.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{
    Circuit, RuleLogic, VectorGroup, Wire,
    shape::{Change, Constants, Form, Query, Shape, planes, take_apart},
    vector_group::{Ownership, Storage, aligned},
};
use crate::ir::{Controller, StateId, Type};

const FEWEST_LANES: usize = 4;
/// With more planes than this for each lane, the constraints are faster one by one.
const MOST_PLANES_PER_LANE: usize = 3;
/// A counter without a bound has these planes.
pub(crate) const COUNTER_PLANES: usize = 31;
/// It takes as long as about so many, since it seldom needs its high ones.
const COUNTER_COST: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct Slices {
    /// For each variable of the rule, that of each lane.
    pub(crate) columns: Vec<Column>,
    /// By test, each with its constant in each lane.
    pub(crate) tests: Vec<(Form<Query>, Vec<u32>)>,
    pub(crate) updates: Vec<Update>,
}

/// One variable of each lane. Vector groups whose constraints share their variables share the column.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) variables: Vec<StateId>,
    pub(crate) planes: usize,
}

/// A statement of one or more cases. Its wires are asked before anything changes.
#[derive(Clone, Debug)]
pub(crate) struct Update {
    pub(crate) variable: usize,
    pub(crate) change: Change,
    /// By lane.
    pub(crate) constants: Vec<u32>,
    pub(crate) when: Wire,
    /// A count goes down.
    pub(crate) down: Wire,
}

/// In the order in which they act.
pub(super) fn find_sliced_groups(
    controller: &Controller,
    logic: &[RuleLogic],
    ownership: &[Ownership],
    circuit: &mut Circuit,
) -> Vec<VectorGroup> {
    let forms: Vec<_> = controller.rules.iter().map(take_apart).collect();
    let mut by_shape: FxHashMap<&Shape, Vec<usize>> = FxHashMap::default();
    let mut shapes = Vec::new();
    for (index, constraint) in controller.constraints.iter().enumerate() {
        if let Some((shape, _)) = &forms[constraint.rule.0]
            && constraint.state.iter().all(|variable| ownership[variable.0] != Ownership::Common)
        {
            let members = by_shape.entry(shape).or_default();
            shapes.extend(members.is_empty().then_some(shape));
            members.push(index);
        }
    }
    let constants = |constraint: usize| {
        forms[controller.constraints[constraint].rule.0].as_ref().map(|form| &form.1)
    };
    let is_private = |constraint: usize| {
        let mut state = controller.constraints[constraint].state.iter();
        state.all(|variable| ownership[variable.0] == Ownership::Constraint)
    };
    let mut vector_groups = Vec::new();
    for shape in shapes {
        let mut rest = by_shape[shape].as_slice();
        while let [first, ..] = *rest {
            // Constants that differ are a word for each plane. Vector groups that share a column end together.
            let mut is_uniform = true;
            let group = aligned(controller, rest, |lane, member| {
                is_uniform &= is_private(member) && constants(member) == constants(first);
                is_uniform || lane < 32
            });
            let group = group.and_then(|group| {
                let lanes: Vec<_> =
                    group.constraints.iter().filter_map(|&c| constants(c)).collect();
                let slices = slices(controller, &group, shape, &lanes, logic, circuit)?;
                Some(VectorGroup { storage: Storage::Sliced(slices), ..group })
            });
            rest = &rest[group.as_ref().map_or(1, VectorGroup::lanes)..];
            vector_groups.extend(group);
        }
    }
    keep_agreeing(controller, &mut vector_groups);
    vector_groups.sort_by_key(|group| group.constraints[0]);
    vector_groups
}

/// Drops vector groups until all that use a variable keep it in the same column.
fn keep_agreeing(controller: &Controller, vector_groups: &mut Vec<VectorGroup>) {
    let mut users = vec![0; controller.state.len()];
    for variable in controller.constraints.iter().flat_map(|constraint| &constraint.state) {
        users[variable.0] += 1;
    }
    loop {
        let mut groups_with: BTreeMap<Vec<StateId>, usize> = BTreeMap::new();
        for column in vector_groups.iter().flat_map(VectorGroup::columns) {
            *groups_with.entry(column.variables.clone()).or_default() += 1;
        }
        let before = vector_groups.len();
        vector_groups.retain(|group| {
            group.columns().iter().all(|Column { variables, .. }| {
                let vector_groups = groups_with[variables];
                variables.iter().all(|variable| users[variable.0] == vector_groups)
            })
        });
        if vector_groups.len() == before {
            return;
        }
    }
}

/// `None` if they would not pay.
fn slices(
    controller: &Controller,
    group: &VectorGroup,
    shape: &Shape,
    lanes: &[&Constants],
    logic: &[RuleLogic],
    circuit: &mut Circuit,
) -> Option<Slices> {
    let column = |position: usize| {
        let members = group.constraints.iter().map(|&member| &controller.constraints[member]);
        let variables: Vec<StateId> = members.map(|member| member.state[position]).collect();
        let each = variables.iter().map(|variable| planes(&controller.state[variable.0].variable));
        Some(Column { planes: each.max()??, variables })
    };
    let columns: Vec<Column> =
        (0..shape.ports_and_variables[1]).map(column).collect::<Option<_>>()?;
    let cost = |column: &Column| {
        if column.planes == COUNTER_PLANES { COUNTER_COST } else { column.planes }
    };
    let is_mixed = |column: &Column| {
        let ty = |variable: &StateId| &controller.state[variable.0].variable.ty;
        column.planes == COUNTER_PLANES && column.variables.iter().any(|v| *ty(v) != Type::Int)
    };
    if group.lanes() < FEWEST_LANES
        || columns.iter().map(cost).sum::<usize>() > MOST_PLANES_PER_LANE * group.lanes()
        || columns.iter().any(is_mixed)
    {
        return None;
    }
    let tests = shape
        .tests
        .iter()
        .enumerate()
        .map(|(test, &form)| (form, lanes.iter().map(|lane| lane.tests[test]).collect()));
    let updates = updates(shape, lanes, &logic[group.rule.0], circuit);
    Some(Slices { columns, tests: tests.collect(), updates })
}

/// The statements of all cases in one list. One that several cases have is there once, if their
/// order allows.
fn updates(
    shape: &Shape,
    lanes: &[&Constants],
    logic: &RuleLogic,
    circuit: &mut Circuit,
) -> Vec<Update> {
    let (mut updates, mut open): (Vec<Update>, Wire) = (Vec::new(), Wire::TRUE);
    for &(case, condition) in &logic.cases {
        let when = circuit.and(open, condition);
        open = circuit.and(open, !condition);
        let mut done = 0;
        for (position, &Form { variable, kind, is_reversed }) in
            shape.actions[case].iter().enumerate()
        {
            let constants: Vec<u32> =
                lanes.iter().map(|lane| lane.actions[case][position]).collect();
            let down = if is_reversed { when } else { Wire::FALSE };
            let is_same = |update: &Update| {
                (update.variable, update.change, &update.constants) == (variable, kind, &constants)
            };
            if let Some(skipped) = updates[done..].iter().position(is_same) {
                let update = &mut updates[done + skipped];
                update.when = circuit.or(update.when, when);
                update.down = circuit.or(update.down, down);
                done += skipped + 1;
            } else {
                updates.push(Update { variable, change: kind, constants, when, down });
                done = updates.len();
            }
        }
    }
    // Only the lanes that count are asked for their direction.
    updates.iter_mut().filter(|update| update.down == update.when).for_each(|update| {
        update.down = Wire::TRUE;
    });
    updates
}
