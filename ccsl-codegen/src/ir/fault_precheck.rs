//! Makes a step all or nothing without a copy of the state.
//!
//! Each action that may fault is first tried out by a *fault precheck*. That stops at the last point
//! where a fault can come, so most prechecks write nothing and need no copy even of their own variables.

use std::slice;

use super::{
    Arithmetic, Block, Body, Comparison, Expr, Failure, Rule, Statement, Type, Usage, Variable,
};

/// Code that faults exactly as `action` does, to run on copies of whatever it writes.
/// `None` if the action cannot fault.
pub(crate) fn fault_precheck(action: &Body, rule: &Rule, functions: &[Usage]) -> Option<Body> {
    let type_of = |variable| match variable {
        Variable::State(position) => &rule.variables[position].ty,
        Variable::Local(local) => &action.locals[local.0].ty,
    };
    let capacity_of = |queue: &Expr| match queue.ty(&|variable| type_of(variable)) {
        Type::Queue { capacity, .. } => *capacity as i32,
        _ => 0,
    };
    let block = up_to_last_fault(&action.block, functions, &capacity_of);
    (!block.is_empty()).then(|| Body { locals: action.locals.clone(), block })
}

fn up_to_last_fault(
    block: &[Statement],
    functions: &[Usage],
    capacity_of: &impl Fn(&Expr) -> i32,
) -> Block {
    let may_fault =
        |statement: &Statement| Usage::of(slice::from_ref(statement), functions).may_fault;
    let Some(last) = block.iter().rposition(may_fault) else { return Vec::new() };
    let mut kept = block[..last].to_vec();
    match block[last].clone() {
        Statement::If { condition, then, otherwise } => kept.push(Statement::If {
            condition,
            then: up_to_last_fault(&then, functions, capacity_of),
            otherwise: up_to_last_fault(&otherwise, functions, capacity_of),
        }),
        Statement::Assign { place, value } => {
            kept.extend(
                [value, place].into_iter().filter(Expr::may_fault).map(Statement::Evaluate),
            );
        }
        Statement::Push { queue, .. } => {
            let capacity = Expr::Int(capacity_of(&queue));
            let condition = Expr::compare(Comparison::Less, queue.queue_size(), capacity);
            kept.push(Statement::Ensure {
                condition,
                failure: Failure::FullQueue,
                may_fault: true,
            });
        }
        Statement::Pop { queue, end, .. } => {
            kept.push(Statement::Evaluate(Expr::Peek {
                queue: Box::new(queue),
                end,
                may_fault: true,
            }));
        }
        other => kept.push(other),
    }
    kept
}

/// `action` without the overflow checks that its precheck has passed.
pub(crate) fn after_precheck(action: &Body) -> Body {
    let mut action = action.clone();
    action.visit_exprs_mut(&mut |expr| {
        if let Expr::Arithmetic {
            operator: Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply,
            may_fault,
            ..
        } = expr
        {
            *may_fault = false;
        }
    });
    action
}
