//! Finds the arrays and queues that are used as a whole, whose items cannot be stored narrowly.

use crate::ir::{Expr, Rule, Statement, Variable};

/// By variable: is it copied, compared or passed on?
pub(super) fn used_whole(rule: &Rule) -> Vec<bool> {
    // Mentions, less those that only reach into the variable or give it a constant.
    let mut whole_uses = vec![0; rule.variables.len()];
    let mut count = |expr: &Expr, change: isize| {
        if let Expr::Variable(Variable::State(position)) = expr {
            whole_uses[*position] += change;
        }
    };
    for body in rule.bodies() {
        body.visit_exprs(&mut |expr| match expr {
            Expr::Index { .. } | Expr::Peek { .. } | Expr::QueueSize(_) => {
                count(&expr.operands()[0], -1)
            }
            _ => count(expr, 1),
        });
        for statement in &body.block {
            statement.visit(&mut |inner| match inner {
                Statement::Push { queue: place, .. }
                | Statement::Pop { queue: place, .. }
                | Statement::Assign { place, value: Expr::Constant(..) } => count(place, -1),
                _ => {}
            });
        }
    }
    whole_uses.into_iter().map(|uses| uses > 0).collect()
}
