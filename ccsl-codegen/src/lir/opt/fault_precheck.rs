//! Makes a step all or nothing without a copy of the state.
//!
//! Each action that may fault is first run up to its last possible fault, and only then does anything
//! change. Constraints that share variables cannot be tried alone: they act at once, and what they
//! wrote is put back after a fault.

use std::collections::BTreeSet;

use super::{Log, splitting::apart};
use crate::{
    ir::{Controller, Rule, StateId, Usage},
    lir::{Error, Intrinsic, Name, Statement, build::when, lower::controller::Lowering},
    solver::{RuleLogic, Solution},
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    for (index, _) in lowering.single_constraints().filter(|(_, code)| code.precheck.is_some()) {
        match lowering.acts_in_precheck(index) && lowering.last_fallible != Some(index) {
            true => log
                .skipped(format!("{} shares variables, so they are saved", lowering.label(index))),
            false => log.applied(lowering.label(index)),
        }
    }
    if lowering.last_fallible.is_none() {
        log.skipped("no action can fault");
    }
}

/// The last constraint whose action can fault.
pub(crate) fn last_fallible(controller: &Controller, solution: &Solution) -> Option<usize> {
    let may_fault = |(rule, logic): (&Rule, &RuleLogic)| {
        let functions = Usage::of_functions(&rule.functions);
        logic
            .cases
            .iter()
            .any(|&(case, _)| Usage::of(&rule.cases[case].action.block, &functions).may_fault)
    };
    let fallible = Vec::from_iter(controller.rules.iter().zip(&solution.rules).map(may_fault));
    controller.constraints.iter().rposition(|constraint| fallible[constraint.rule.0])
}

impl Lowering<'_> {
    /// No fault can come after the last fallible constraint. One that shares variables has to act before
    /// the next can be tried.
    pub(crate) fn acts_in_precheck(&self, constraint: usize) -> bool {
        let shares_state =
            self.controller.rule_of(&self.controller.constraints[constraint]).shares_state();
        self.last_fallible
            .is_some_and(|last| constraint == last || constraint < last && shares_state)
    }

    /// Runs `prechecks`, which may change the variables `at_risk` before they fault.
    pub(crate) fn undoing_on_fault(
        &self,
        prechecks: Statement,
        at_risk: &BTreeSet<StateId>,
    ) -> Vec<Statement> {
        if at_risk.is_empty() {
            return vec![prechecks];
        }
        let (mut statements, mut undo, outcome) = (Vec::new(), Vec::new(), Name::Fixed("outcome"));
        for variable in at_risk {
            let (state, place) =
                (&self.controller.state[variable.0], &self.layout.state[variable.0]);
            let saved = Name::fresh(format!("saved {} {}", state.owner, state.variable.name));
            let copy = if state.variable.ty.holds_queue() {
                Intrinsic::Copy.of([place.clone()])
            } else {
                place.clone()
            };
            statements.push(saved.bind(copy));
            undo.push(place.clone().assign(saved.get()));
        }
        undo.push(Statement::Return(Some(outcome.get())));
        statements.push(outcome.bind(apart(vec![prechecks], true, Some(Error::ConstraintFault))));
        statements.push(when(Intrinsic::IsError.of([outcome.get()]), undo));
        statements
    }
}
