//! A counter in a user's relation that cannot be seen to stay in range may yet be proved to.
//!
//! Code that may fault is opaque. So the check of `n += 10` becomes an `Ensure`, for the search to prove.

use super::conjectures::Conjecture;
use crate::ir::{Arithmetic, Comparison, Controller, Expr, Failure, Statement};

pub(super) const NAME: &str = "needless overflow checks";

/// Two numbers that are nearer to 0 have a sum and a difference in range.
const HALF: i32 = 1 << 30;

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
    let Statement::Assign { value, .. } = statement else { return None };
    let Expr::Arithmetic { operator, operands, may_fault: may_fault @ true } = value else {
        return None;
    };
    let is_plain = |operand: &Expr| matches!(operand, Expr::Variable(_) | Expr::Int(_));
    let is_sum = matches!(operator, Arithmetic::Add | Arithmetic::Subtract);
    (is_sum && operands.iter().all(is_plain)).then_some(())?;
    let bounds = operands.iter().flat_map(|operand| {
        [(Comparison::Less, HALF), (Comparison::Greater, -HALF)]
            .map(|(comparison, bound)| Expr::compare(comparison, operand.clone(), Expr::Int(bound)))
    });
    let condition = Expr::all(bounds.collect());
    *may_fault = false;
    let ensure = Statement::Ensure { condition, failure: Failure::Assertion, may_fault: false };
    let then = vec![ensure, statement.clone()];
    *statement = Statement::If { condition: Expr::Bool(true), then, otherwise: Vec::new() };
    Some(())
}
