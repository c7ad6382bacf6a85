//! Solves a controller's constraints at compile time, for every state and request at once.
//!
//! Each rule is split into factors (`rule`). Factors over one clock only narrow that clock. The others
//! fall into components (`factor`), whose clocks are eliminated one by one (`eliminate`), leaving
//! gates over what is known at run time (`circuit`). Like constraints (`vector_group`) and like gates
//! (`vectorise`) are then grouped, to be handled a word at a time, and where possible their variables too
//! (`slices`). Like constraints whose clocks do not line up share a loop (`table`).

mod circuit;
mod diagram;
mod eliminate;
#[cfg(feature = "cli")]
mod evaluator;
mod factor;
mod lookup;
mod order;
mod plan;
mod rule;
mod shape;
mod slices;
mod step_alphabet;
mod table;
mod unary;
mod vector_group;
mod vectorise;

pub(crate) use circuit::{Circuit, Gate, Row, Signal, Wire};
#[cfg(feature = "cli")]
pub(crate) use evaluator::{CircuitEvaluator, Request};
pub(crate) use lookup::Lookup;
pub(crate) use plan::{Exclusion, Pass, Plan};
pub(crate) use rule::{Pattern, RuleLogic};
pub(crate) use shape::{Change, Query};
pub(crate) use slices::{COUNTER_PLANES, Column, Slices};
pub(crate) use table::{Table, TableVariable};
pub(crate) use unary::UnaryConstraints;
pub(crate) use vector_group::{Lane, LanePort, Storage, VectorGroup};
pub(crate) use vectorise::{Operation, VectorOperation};

use crate::{
    ir::{ClockKind, Controller, RuleId},
    limits,
    source::Problem,
};
use factor::{Question, Setting};

/// After a shared narrowing, choices outside vector operations work out again the gates that they need from it.
const FEW_CHOICES: usize = 32;

/// The default is that for no constraints and no hidden clocks.
#[derive(Default)]
pub(crate) struct Solution {
    pub(crate) circuit: Circuit,
    /// By `RuleId`.
    pub(crate) rules: Vec<RuleLogic>,
    pub(crate) vector_groups: Vec<VectorGroup>,
    /// By constraint.
    pub(crate) lane_of: Vec<Option<Lane>>,
    pub(crate) tables: Vec<Table>,
    /// A clock that many lanes share. `best` and `feasible` have to be told whether it ticks.
    pub(crate) split_variable: Option<usize>,
    /// Finds the best step for a request and a preference.
    pub(crate) best: Plan,
    /// Finds the hidden clocks for given visible ones, if there are values that fit. `None` if all
    /// have definitions.
    pub(crate) hidden: Option<Plan>,
    /// Tells whether the constraints in `Row::Active` leave a step. It neither probes nor chooses.
    /// `None` if the narrowing of `best` does that.
    pub(crate) feasible: Option<Plan>,
    /// Every constraint allows each part of a step that it allows. A request is then refused exactly
    /// as the step of its required clocks alone is, and the check of that step also finds the
    /// clocks that are disabled. `best` takes them as given.
    pub(crate) is_downward_closed: bool,
    /// Every step that could ever be allowed, if there are few.
    pub(crate) step_alphabet: Option<Vec<u32>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Write {
    pub(crate) clock: usize,
    pub(crate) effect: Effect,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    /// Clears the clock's `MayRest` and `MayTick` unless these hold.
    Narrow { rest: Wire, tick: Wire },
    /// Sets the clock's `Step`.
    Choose(Wire),
}

impl Write {
    pub(crate) fn wires(&self) -> impl Iterator<Item = Wire> + use<> {
        match self.effect {
            Effect::Narrow { rest, tick } => vec![rest, tick],
            Effect::Choose(ticks) => vec![ticks],
        }
        .into_iter()
    }
}

pub(crate) fn solve(controller: &Controller) -> Result<Solution, Problem> {
    let mut circuit = Circuit::default();
    let rules = analyse_rules(controller, &mut circuit)?;
    let step_alphabet = step_alphabet::step_alphabet(controller, &rules);
    // With the step a constant, most constraints have nothing to do, which beats doing all at once.
    let vector_groups = match step_alphabet {
        Some(_) => Vec::new(),
        // Trees take the variables one by one.
        None if controller.reactions.is_some() => Vec::new(),
        None => vector_group::find_groups(controller, &rules, &mut circuit),
    };
    let split_variable = vector_group::split_variable(controller, &vector_groups);
    let mut lane_of = vec![None; controller.constraints.len()];
    for (index, group) in vector_groups.iter().enumerate() {
        group
            .constraints
            .iter()
            .copied()
            .enumerate()
            .for_each(|(lane, constraint)| lane_of[constraint] = Some(Lane { group: index, lane }));
    }
    let checks_per_origin = controller.checks_per_origin();
    let tables = match controller.update {
        Some(_) => Vec::new(),
        None => table::find_tables(controller, &lane_of, &mut circuit),
    };
    let is_downward_closed = controller.clocks.len() == controller.visible
        && rules
            .iter()
            .chain(tables.iter().map(|table| &table.logic))
            .all(RuleLogic::is_downward_closed);
    let mut plan = |question| {
        let has_disabled_mask = is_downward_closed && question == Question::Best;
        let setting = Setting {
            controller,
            rules: &rules,
            lane_of: &lane_of,
            question,
            split_variable,
            by_words: true,
            has_disabled_mask,
            checks_per_origin,
        };
        plan::plan(&setting, &mut circuit)
    };
    let best = plan(Question::Best)?;
    let hidden = controller
        .clocks
        .iter()
        .any(|clock| clock.kind == ClockKind::Free)
        .then(|| plan(Question::Hidden))
        .transpose()?;
    let may_share =
        !is_downward_closed && best.probing.is_none() && best.single_choices() <= FEW_CHOICES;
    let both = may_share.then(|| plan(Question::Both).ok()).flatten();
    let (best, feasible) = match both.filter(|both| both.is_as_quick_as(&best)) {
        Some(both) => (both, None),
        None => (best, Some(plan(Question::Feasible)?)),
    };
    Ok(Solution {
        circuit,
        rules,
        vector_groups,
        lane_of,
        tables,
        split_variable,
        best,
        hidden,
        feasible,
        is_downward_closed,
        step_alphabet,
    })
}

fn analyse_rules(
    controller: &Controller,
    circuit: &mut Circuit,
) -> Result<Vec<RuleLogic>, Problem> {
    let analyse =
        |(id, rule)| rule::analyse(rule, circuit).map_err(|_| too_involved(controller, RuleId(id)));
    controller.rules.iter().enumerate().map(analyse).collect()
}

fn too_involved(controller: &Controller, rule: RuleId) -> Problem {
    let message = format!("`{}` is too involved for the solver", controller.rules[rule.0].name);
    let problem = match controller.constraints.iter().find(|constraint| constraint.rule == rule) {
        Some(constraint) => Problem::limit(controller.origins[constraint.origin].span, message),
        None => Problem::unplaced(message),
    };
    problem
        .note(format!("its conditions take more than {} steps to analyse", limits::SOLVER_WORK))
        .help("split it into smaller relations")
}
