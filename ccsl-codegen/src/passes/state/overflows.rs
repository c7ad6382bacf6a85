//! A counter in a user's relation that cannot be seen to stay in range may yet be proved to.
//!
//! Code that may fault is opaque. So the check of `n += 10` becomes an `Ensure`, for the search to prove.

use super::conjectures::Conjecture;
use crate::ir::{Arithmetic, Comparison, Controller, Expr, Failure, Statement};

pub(super) const NAME: &str = "needless overflow checks";

/// `controller` has a rule for each constraint. Each conjecture comes with its constraint.
pub(super) fn drop_checks(
    controller: &mut Controller,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> Vec<(Conjecture, usize)> {
    let mut conjectures = Vec::new();
    for (constraint, rule) in controller.rules.iter_mut().enumerate() {
        let (conjecture, mut has_changed) = (Conjecture::NoOverflow { constraint }, false);
        if !is_open(conjecture) {
            continue;
        }
        // Not the functions, since a guard that calls one has nobody to see its `Ensure`s.
        for statement in rule.cases.iter_mut().flat_map(|case| &mut case.action.block) {
            statement.visit_mut(&mut |statement| has_changed |= drop_check(statement).is_some());
        }
        conjectures.extend(has_changed.then_some((conjecture, constraint)));
    }
    conjectures
}

fn drop_check(statement: &mut Statement) -> Option<()> {
    let Statement::Assign { value: Expr::Arithmetic { operator, operands, may_fault }, .. } =
        statement
    else {
        return None;
    };
    let [counter @ Expr::Variable(_), Expr::Int(amount)] = &**operands else { return None };
    let change = match operator {
        Arithmetic::Add if *may_fault => *amount,
        Arithmetic::Subtract if *may_fault => amount.checked_neg()?,
        _ => return None,
    };
    let (comparison, bound) = match change {
        0.. => (Comparison::LessOrEqual, i32::MAX - change),
        _ => (Comparison::GreaterOrEqual, i32::MIN - change),
    };
    let condition = Expr::compare(comparison, counter.clone(), Expr::Int(bound));
    *may_fault = false;
    let ensure = Statement::Ensure { condition, failure: Failure::Assertion, may_fault: false };
    let then = vec![ensure, statement.clone()];
    *statement = Statement::If { condition: Expr::Bool(true), then, otherwise: Vec::new() };
    Some(())
}
