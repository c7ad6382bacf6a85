//! A delay with one booking at a time is a counter, whatever its length.
//!
//! A row of bits becomes the distance to its one set bit, and a queue of later bookings goes. What
//! would make a second booking becomes an `Ensure`, for the search to prove.

use super::conjectures::Conjecture;
use crate::ir::{
    Arithmetic, Comparison, Condition, Controller, Expr, Failure, Interval, Logic, Order, Rule,
    RuleId, StateId, StateVariable, Statement, Type, Value, Variable,
};

pub(super) const NAME: &str = "delays as counters";

/// The result has a rule for each constraint. Each conjecture comes with a constraint that can break it.
pub(super) fn as_counters(
    original: &Controller,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> (Controller, Vec<(Conjecture, usize)>) {
    let mut controller = original.clone();
    controller.rules = original.constraints.iter().map(|it| original.rule_of(it).clone()).collect();
    (0..).zip(&mut controller.constraints).for_each(|(rule, it)| it.rule = RuleId(rule));

    let mut conjectures = Vec::new();
    for (id, state) in original.state.iter().enumerate() {
        let (id, conjecture) = (StateId(id), Conjecture::OneBooking(StateId(id)));
        let (name, longest) = match state.variable.ty {
            Type::Bits(length) => ("due_in", length as i64),
            Type::Queue { .. } => (state.variable.name.as_str(), 0),
            _ => continue,
        };
        let users = original.constraints.iter().enumerate().filter_map(|(index, constraint)| {
            Some((index, constraint.state.iter().position(|&own| own == id)?))
        });
        let users = Vec::from_iter(users);
        let is_users_code = users.iter().any(|user| controller.rules[user.0].can_fault);
        if is_users_code || state.initial != state.variable.ty.zero() || !is_open(conjecture) {
            continue;
        }
        let counter = StateVariable {
            range: Interval::new(0, longest),
            ..StateVariable::new(name, Type::Int)
        };
        for (constraint, position) in users {
            let rule = &mut controller.rules[constraint];
            rule.variables[position] = counter.clone();
            rewrite_rule(rule, &Expr::Variable(Variable::State(position)));
            conjectures.extend((!rule.cases.is_empty()).then_some((conjecture, constraint)));
        }
        controller.lifecycle.conditions_mut(|condition| {
            if let Condition::Holds(expr) = condition {
                expr.visit_mut(&mut |part| rewrite_expr(part, &id.read()));
            }
        });
        controller.lifecycle.orders_mut(|order| match order {
            Order::Set(variable, value) if *variable == id => *value = Value::Int(0),
            _ => {}
        });
        (controller.state[id.0].variable, controller.state[id.0].initial) =
            (counter, Value::Int(0));
    }
    (controller, conjectures)
}

fn rewrite_rule(rule: &mut Rule, delay: &Expr) {
    for body in rule.bodies_mut() {
        body.visit_exprs_mut(&mut |expr| rewrite_expr(expr, delay));
        for statement in &mut body.block {
            statement.visit_mut(&mut |statement| rewrite_statement(statement, delay));
        }
    }
}

fn plus(value: &Expr, change: i32) -> Expr {
    let operands = Box::new([value.clone(), Expr::Int(change)]);
    Expr::Arithmetic { operator: Arithmetic::Add, operands, may_fault: false }
}

fn rewrite_expr(expr: &mut Expr, delay: &Expr) {
    if expr.operands().first() != Some(delay) {
        return;
    }
    *expr = match &*expr {
        Expr::Bit(operands) => {
            Expr::compare(Comparison::Equal, delay.clone(), plus(&operands[1], 1))
        }
        Expr::Compare(comparison, operands) if matches!(operands[1], Expr::Constant(..)) => {
            Expr::compare(*comparison, delay.clone(), Expr::Int(0))
        }
        Expr::QueueSize(_) => Expr::Int(0),
        _ => return,
    };
}

fn rewrite_statement(statement: &mut Statement, delay: &Expr) {
    let ensure =
        |condition| Statement::Ensure { condition, failure: Failure::Assertion, may_fault: false };
    let when = |condition, then| Statement::If { condition, then, otherwise: Vec::new() };
    let assign = |value| Statement::Assign { place: delay.clone(), value };
    let equals = |value| Expr::compare(Comparison::Equal, delay.clone(), value);
    *statement = match &*statement {
        Statement::Shift(row) if row == delay => {
            when(equals(Expr::Int(0)).negated(), vec![assign(plus(delay, -1))])
        }
        Statement::SetBit { row, index } if row == delay => {
            let is_alone = Expr::logic(Logic::Or, equals(Expr::Int(0)), equals(plus(index, 1)));
            when(Expr::Bool(true), vec![ensure(is_alone), assign(plus(index, 1))])
        }
        Statement::Push { queue, .. } | Statement::Pop { queue, .. } if queue == delay => {
            ensure(Expr::Bool(false))
        }
        _ => return,
    };
}
