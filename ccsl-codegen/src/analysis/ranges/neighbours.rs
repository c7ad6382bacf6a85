//! Bounds a counter by the constraints around it.
//!
//! `a causes b` alone lets `a` run ahead without end, but another constraint often stops it. If all
//! runs of a few constraints keep the counter small, so do all runs of the whole spec.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Interval;
use crate::ir::{
    ClockId, Constraint, Controller, Interpreter, StateId, Statement, Type, Value, Variable,
};

const MOST_CLOCKS: usize = 5;
const MOST_CONSTRAINTS: usize = 8;
/// The constraints tried for each clock. A spec can have thousands on the same two clocks.
const MOST_NEIGHBOURS_TRIED: usize = 64;
/// A counter that gets this far from zero is given up.
const FARTHEST: i64 = 127;
/// Steps tried for a whole spec. The macro runs unoptimised.
const BUDGET: usize = 40_000;

/// The counters that turn out to be small, each with all its values.
pub(super) fn small_counters(controller: &Controller) -> Vec<(StateId, Interval)> {
    let is_wide = |id: &usize| {
        let variable = &controller.state[*id].variable;
        variable.ty == Type::Int && variable.narrow().is_none()
    };
    let wide: Vec<usize> = (0..controller.state.len()).filter(is_wide).collect();
    if wide.is_empty() {
        return Vec::new();
    }
    let map = Map::new(controller);
    let mut search =
        Search { controller, interpreter: Interpreter::new(controller), budget: BUDGET };
    let mut known: FxHashMap<Outline, Option<Interval>> = FxHashMap::default();
    let bound = |counter: StateId| {
        let area = map.area_around(counter)?;
        let range = *known.entry(area.outline(controller)).or_insert_with(|| search.range(&area));
        Some((counter, range?))
    };
    wide.into_iter().map(StateId).filter_map(bound).collect()
}

/// Where variables and clocks are used.
struct Map<'a> {
    controller: &'a Controller,
    /// By `StateId`.
    users: Vec<Vec<usize>>,
    /// By `StateId`: the lifecycle reads or writes it.
    is_managed: Vec<bool>,
    /// By clock: the constraints that have no rarer clock.
    by_rarest_clock: Vec<Vec<usize>>,
    /// By clock: the constraint that defines it.
    definitions: Vec<Option<usize>>,
}

/// A few constraints whose variables no other constraint uses. The first variable is the counter.
#[derive(Clone, Default)]
struct Area {
    constraints: BTreeSet<usize>,
    clocks: Vec<usize>,
    variables: Vec<StateId>,
}

/// What a search depends on: each rule with its clocks and variables by position, and the start.
type Outline = (Vec<(usize, Vec<usize>, Vec<usize>)>, Vec<Value>);

impl<'a> Map<'a> {
    fn new(controller: &'a Controller) -> Self {
        let (variables, clocks) = (controller.state.len(), controller.clocks.len());
        let mut map = Self {
            controller,
            users: vec![Vec::new(); variables],
            is_managed: vec![false; variables],
            by_rarest_clock: vec![Vec::new(); clocks],
            definitions: vec![None; clocks],
        };
        controller.lifecycle.state(&controller.constraints, |id| map.is_managed[id.0] = true);
        let mut uses = vec![0; clocks];
        controller
            .constraints
            .iter()
            .flat_map(|it| &it.clocks)
            .for_each(|clock| uses[clock.0] += 1);
        for (index, constraint) in controller.constraints.iter().enumerate() {
            constraint.state.iter().for_each(|variable| map.users[variable.0].push(index));
            if let Some(rarest) = constraint.clocks.iter().min_by_key(|clock| uses[clock.0]) {
                map.by_rarest_clock[rarest.0].push(index);
            }
            if controller.rule_of(constraint).defines {
                map.definitions[constraint.clocks[0].0] = Some(index);
            }
        }
        map
    }

    /// The counter's own constraints, and those that bear on no other clocks.
    fn area_around(&self, counter: StateId) -> Option<Area> {
        let mut area = Area { variables: vec![counter], ..Area::default() };
        for &user in &self.users[counter.0] {
            let constraint = &self.controller.constraints[user];
            self.only_counts(constraint, counter).then_some(())?;
            self.include(&mut area, user)?;
        }
        let clocks = area.clocks.clone();
        let neighbours =
            |&clock: &usize| self.by_rarest_clock[clock].iter().take(MOST_NEIGHBOURS_TRIED);
        for &neighbour in clocks.iter().flat_map(neighbours) {
            let mut larger = area.clone();
            let mut own = self.controller.constraints[neighbour].clocks.iter();
            if own.all(|clock| clocks.contains(&clock.0))
                && self.include(&mut larger, neighbour).is_some()
            {
                area = larger;
            }
        }
        (area.constraints.len() > 1).then_some(area)
    }

    /// The values between steps are all that the counter takes, since an action assigns it only once.
    fn only_counts(&self, constraint: &Constraint, counter: StateId) -> bool {
        let rule = self.controller.rule_of(constraint);
        let is_counter = |variable| matches!(variable, Variable::State(position) if constraint.state[position] == counter);
        let assigns_once = |block: &[Statement]| {
            let mut assignments = 0;
            for statement in block {
                statement.visit(&mut |inner| match inner {
                    Statement::Assign { place, .. } if place.root().is_some_and(is_counter) => {
                        assignments += 1
                    }
                    Statement::While { .. } | Statement::Repeat { .. } | Statement::Call { .. } => {
                        assignments += 2
                    }
                    _ => {}
                });
            }
            assignments <= 1
        };
        !rule.can_fault && rule.cases.iter().all(|case| assigns_once(&case.action.block))
    }

    fn include(&self, area: &mut Area, first: usize) -> Option<()> {
        let mut pending = vec![first];
        while let Some(index) = pending.pop() {
            let constraint = &self.controller.constraints[index];
            if !area.constraints.insert(index) {
                continue;
            }
            for clock in &constraint.clocks {
                if !area.clocks.contains(&clock.0) {
                    area.clocks.push(clock.0);
                    pending.extend(self.definitions[clock.0]);
                }
                (area.clocks.len() <= MOST_CLOCKS).then_some(())?;
            }
            for variable in &constraint.state {
                let users = &self.users[variable.0];
                (!self.is_managed[variable.0] && users.len() <= MOST_CONSTRAINTS).then_some(())?;
                (self.controller.state[variable.0].variable.ty.cells() <= 16).then_some(())?;
                if !area.variables.contains(variable) {
                    area.variables.push(*variable);
                }
                pending.extend(users);
            }
            // Only built-in rules without shared variables are searched: a user's code may loop for long.
            let rule = self.controller.rule_of(constraint);
            (area.constraints.len() <= MOST_CONSTRAINTS && !rule.can_fault && !rule.shares_state())
                .then_some(())?;
        }
        Some(())
    }
}

fn position<T: PartialEq>(items: &[T], item: &T) -> usize {
    items.iter().position(|known| known == item).unwrap_or(items.len())
}

impl Area {
    fn outline(&self, controller: &Controller) -> Outline {
        let constraints = self.constraints.iter().map(|&index| {
            let Constraint { rule, clocks, state, .. } = &controller.constraints[index];
            (
                rule.0,
                clocks.iter().map(|clock| position(&self.clocks, &clock.0)).collect(),
                state.iter().map(|variable| position(&self.variables, variable)).collect(),
            )
        });
        let start = self.variables.iter().map(|id| controller.state[id.0].initial.clone());
        (constraints.collect(), start.collect())
    }
}

struct Search<'a> {
    controller: &'a Controller,
    /// Only the variables of the area that is being searched have meaningful values.
    interpreter: Interpreter<'a>,
    /// How many more steps may be tried.
    budget: usize,
}

impl Search<'_> {
    /// The counter's values in all states that the area can reach.
    fn range(&mut self, area: &Area) -> Option<Interval> {
        let controller = self.controller;
        self.interpreter.restrict_to(area.constraints.iter().copied().collect());
        let start: Vec<Value> =
            area.variables.iter().map(|id| controller.state[id.0].initial.clone()).collect();
        let (mut seen, mut pending) = (FxHashSet::from_iter([start.clone()]), vec![start]);
        let mut range = Interval::EMPTY;
        while let Some(values) = pending.pop() {
            let Value::Int(count) = values[0] else { return None };
            range = range.join(Interval::only(count.into()));
            range.is_within(Interval::new(-FARTHEST, FARTHEST)).then_some(())?;
            self.load(area, &values);
            self.interpreter.evaluate_tests();
            for step in 0..1 << area.clocks.len() {
                self.budget = self.budget.checked_sub(1)?;
                let ticks = |clock: ClockId| step >> position(&area.clocks, &clock.0) & 1 == 1;
                if let Some(next) = self.take(area, &values, &ticks)
                    && seen.insert(next.clone())
                {
                    pending.push(next);
                }
            }
        }
        Some(range)
    }

    fn load(&mut self, area: &Area, values: &[Value]) {
        area.variables
            .iter()
            .zip(values)
            .for_each(|(id, value)| self.interpreter.state[id.0].clone_from(value));
    }

    /// The area's values after a step from `values`, if it is allowed.
    fn take(
        &mut self,
        area: &Area,
        values: &[Value],
        ticks: &impl Fn(ClockId) -> bool,
    ) -> Option<Vec<Value>> {
        self.interpreter.allows(ticks).then_some(())?;
        self.load(area, values);
        self.interpreter.advance(ticks).ok()?;
        Some(area.variables.iter().map(|id| self.interpreter.state[id.0].clone()).collect())
    }
}
