//! Finds constraints that can be handled a word at a time.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    Circuit, RuleLogic,
    slices::{Column, Slices, find_sliced_groups},
};
use crate::ir::{Controller, RuleId, Usage};

/// Fewer lanes are as fast one by one, and each test to keep up to date asks for two more.
const FEWEST_LANES: usize = 3;

/// Like constraints, evenly spaced in the spec, over clocks that follow each other. Each has a *lane*.
#[derive(Clone, Debug)]
pub(crate) struct VectorGroup {
    /// That of lane 0. The others differ at most in their constants.
    pub(crate) rule: RuleId,
    /// The constraint in each lane.
    pub(crate) constraints: Vec<usize>,
    /// The origin of lane 0.
    pub(crate) first: usize,
    /// The distance from one lane's origin to the next one's.
    pub(crate) stride: usize,
    pub(crate) ports: Vec<LanePort>,
    pub(crate) storage: Storage,
}

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    /// Each variable is an array. The results of the tests are kept in the state as rows of bits, so
    /// that they line up with a shifted step. These are their values at the start.
    Arrays {
        initial_tests: Vec<Vec<bool>>,
    },
    Sliced(Slices),
}

/// Which constraints read or write a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ownership {
    /// One constraint.
    Constraint,
    /// Several constraints of one origin.
    Origin,
    /// Constraints of several origins, or the lifecycle.
    Common,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LanePort {
    /// Lane 0 has this clock, and each lane the one after the last.
    From(usize),
    /// Every lane has this clock.
    Shared(usize),
}

/// The position of a constraint in a vector group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane {
    pub(crate) group: usize,
    pub(crate) lane: usize,
}

impl VectorGroup {
    pub(crate) fn lanes(&self) -> usize {
        self.constraints.len()
    }

    pub(crate) fn slices(&self) -> Option<&Slices> {
        if let Storage::Sliced(slices) = &self.storage { Some(slices) } else { None }
    }

    pub(super) fn columns(&self) -> &[Column] {
        self.slices().map_or(&[], |slices| &slices.columns)
    }
}

/// In the order in which they act.
pub(super) fn find_groups(
    controller: &Controller,
    logic: &[RuleLogic],
    circuit: &mut Circuit,
) -> Vec<VectorGroup> {
    let ownership = ownership(controller);
    let mut vector_groups = find_sliced_groups(controller, logic, &ownership, circuit);
    let mut is_sliced = vec![false; controller.constraints.len()];
    vector_groups
        .iter()
        .flat_map(|group| &group.constraints)
        .for_each(|&member| is_sliced[member] = true);

    let mut by_rule: Vec<Vec<usize>> = vec![Vec::new(); controller.rules.len()];
    for (index, constraint) in controller.constraints.iter().enumerate() {
        let mut owners = constraint.state.iter().map(|variable| ownership[variable.0]);
        if !is_sliced[index] && owners.all(|owner| owner == Ownership::Constraint) {
            by_rule[constraint.rule.0].push(index);
        }
    }
    for (rule, members) in by_rule.iter().enumerate() {
        if members.len() < FEWEST_LANES || !suits_groups(controller, RuleId(rule), &logic[rule]) {
            continue;
        }
        let mut rest = members.as_slice();
        while !rest.is_empty() {
            let group = group_at_start(controller, rest);
            rest = &rest[group.as_ref().map_or(1, VectorGroup::lanes)..];
            vector_groups.extend(group);
        }
    }
    vector_groups.sort_by_key(|group| group.constraints[0]);
    vector_groups
}

/// The visible clock that most lanes share. Once it is known whether it ticks, they come apart.
pub(super) fn split_variable(
    controller: &Controller,
    vector_groups: &[VectorGroup],
) -> Option<usize> {
    let mut lanes: BTreeMap<usize, usize> = BTreeMap::new();
    for group in vector_groups {
        for port in &group.ports {
            if let LanePort::Shared(clock) = *port
                && clock < controller.visible
            {
                *lanes.entry(clock).or_default() += group.lanes();
            }
        }
    }
    lanes.into_iter().min_by_key(|&(_, lanes)| Reverse(lanes)).map(|(clock, _)| clock)
}

/// By `StateId`.
fn ownership(controller: &Controller) -> Vec<Ownership> {
    let mut ownership = vec![Ownership::Constraint; controller.state.len()];
    let mut origins = vec![None; controller.state.len()];
    for constraint in &controller.constraints {
        for variable in &constraint.state {
            let owner = &mut ownership[variable.0];
            match origins[variable.0].replace(constraint.origin) {
                None => {}
                Some(origin) if origin == constraint.origin && *owner != Ownership::Common => {
                    *owner = Ownership::Origin;
                }
                Some(_) => *owner = Ownership::Common,
            }
        }
    }
    let flags = controller.clocks.iter().filter_map(|clock| clock.dead_flag);
    flags.for_each(|flag| ownership[flag.0] = Ownership::Common);
    controller
        .lifecycle
        .state(&controller.constraints, |variable| ownership[variable.0] = Ownership::Common);
    ownership
}

/// Lanes act in no particular order, so none may fault.
fn suits_groups(controller: &Controller, id: RuleId, logic: &RuleLogic) -> bool {
    let rule = &controller.rules[id.0];
    let functions = Usage::of_functions(&rule.functions);
    let is_safe =
        |&(case, _): &(usize, _)| !Usage::of(&rule.cases[case].action.block, &functions).may_fault;
    !rule.defines
        && rule.variables.iter().all(|variable| variable.ty.is_scalar())
        && logic.cases.iter().all(is_safe)
}

fn group_at_start(controller: &Controller, members: &[usize]) -> Option<VectorGroup> {
    let rule = controller.rule_of(&controller.constraints[*members.first()?]);
    let mut rows = vec![Vec::new(); rule.tests.len()];
    let group = aligned(controller, members, |_, member| {
        let Some(results) = initial_tests(controller, member) else { return false };
        rows.iter_mut().zip(results).for_each(|(row, result)| row.push(result));
        true
    })?;
    (group.lanes() >= FEWEST_LANES + 2 * rows.len())
        .then_some(VectorGroup { storage: Storage::Arrays { initial_tests: rows }, ..group })
}

/// As many of the first `members` as line up, and as `admits` lets into their lanes. The storage is
/// for the caller to fill in.
pub(super) fn aligned(
    controller: &Controller,
    members: &[usize],
    mut admits: impl FnMut(usize, usize) -> bool,
) -> Option<VectorGroup> {
    let [first, second, ..] = *members else { return None };
    let clocks =
        |constraint: usize| controller.constraints[constraint].clocks.iter().map(|clock| clock.0);
    let ports =
        clocks(first).zip(clocks(second)).map(|(clock, next)| match next.checked_sub(clock)? {
            0 => Some(LanePort::Shared(clock)),
            1 => Some(LanePort::From(clock)),
            _ => None,
        });
    let ports: Vec<LanePort> = ports.collect::<Option<_>>()?;
    let rule = controller.constraints[first].rule;
    let origin = |constraint: usize| controller.constraints[constraint].origin;
    let (first, stride) = (origin(first), origin(second).checked_sub(origin(first))?);
    let mut group = VectorGroup {
        rule,
        first,
        stride,
        constraints: Vec::new(),
        ports,
        storage: Storage::Arrays { initial_tests: Vec::new() },
    };
    for (lane, &member) in members.iter().enumerate() {
        let expected = group.ports.iter().map(|port| match *port {
            LanePort::From(clock) => clock + lane,
            LanePort::Shared(clock) => clock,
        });
        if origin(member) != first + lane * stride
            || !expected.eq(clocks(member))
            || !admits(lane, member)
        {
            break;
        }

        group.constraints.push(member);
    }
    Some(group)
}

/// `None` if a test is too involved to work out here, as `const fn new` needs.
fn initial_tests(controller: &Controller, constraint: usize) -> Option<Vec<bool>> {
    let constraint = &controller.constraints[constraint];
    let state = controller.initial_state(constraint);
    controller.rule_of(constraint).tests.iter().map(|test| test.result(&state)).collect()
}
