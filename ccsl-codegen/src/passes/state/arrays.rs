//! A short array of flags or integers is a variable for each item, which diagrams can hold.
//!
//! The code that comes of it is only for the model, so the array stays if any of its users keeps code.

use super::conjectures::Conjecture;
use crate::ir::{
    Comparison, Condition, Controller, Expr, Order, Rule, State, StateId, StateVariable, Statement,
    Type, Variable,
};

pub(super) const NAME: &str = "arrays as variables";

const LONGEST: usize = 8;

/// `controller` has a rule for each constraint. Each conjecture comes with a constraint that has the array.
pub(super) fn split(
    controller: &mut Controller,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> Vec<(Conjecture, usize)> {
    let mut conjectures = Vec::new();
    for array in (0..controller.state.len()).map(StateId) {
        let users = controller.constraints.iter().enumerate().filter_map(|(index, constraint)| {
            Some((index, constraint.state.iter().position(|&own| own == array)?))
        });
        let users = Vec::from_iter(users);
        let Some(items) = items(&controller.state[array.0]) else { continue };
        if users.is_empty()
            || !is_open(Conjecture::Items(array))
            || is_in_lifecycle(controller, array)
            || !users.iter().all(|&(rule, at)| is_only_indexed(&mut controller.rules[rule], at))
        {
            continue;
        }
        let (old, first_new) = (controller.state[array.0].clone(), controller.state.len());
        controller.state[array.0] = items[0].clone();
        controller.state.extend_from_slice(&items[1..]);
        for (index, position) in users {
            let (constraint, rule) =
                (&mut controller.constraints[index], &mut controller.rules[index]);
            let positions = [position].into_iter().chain(rule.variables.len()..).take(items.len());
            let split = Split {
                items: positions.map(|it| Expr::Variable(Variable::State(it))).collect(),
                any: Expr::Constant(old.initial.clone().into(), old.variable.ty.clone()),
            };
            constraint.state.extend((first_new..controller.state.len()).map(StateId));
            rule.variables[position] = items[0].variable.clone();
            rule.variables.extend(items[1..].iter().map(|item| item.variable.clone()));
            split.rewrite(rule);
            conjectures.push((Conjecture::Items(array), index));
        }
    }
    conjectures
}

fn items(array: &State) -> Option<Vec<State>> {
    let Type::Array { item, length: 1..=LONGEST } = &array.variable.ty else { return None };
    matches!(**item, Type::Bool | Type::Int).then_some(())?;
    let items = array.initial.parts().iter().enumerate().map(|(index, initial)| State {
        variable: StateVariable {
            name: format!("{}_{index}", array.variable.name),
            ty: (**item).clone(),
            ..array.variable.clone()
        },
        initial: initial.clone(),
        ..array.clone()
    });
    Some(items.collect())
}

fn is_in_lifecycle(controller: &mut Controller, array: StateId) -> bool {
    let mut is_used = false;
    controller.lifecycle.orders_mut(|order| {
        is_used |= matches!(order, Order::Set(variable, _) if *variable == array);
    });
    controller.lifecycle.conditions_mut(|condition| {
        if let Condition::Holds(expr) = condition {
            expr.visit(&mut |part| is_used |= *part == array.read());
        }
    });
    is_used
}

/// An index is copied for each item, so it must not have another in it.
fn is_only_indexed(rule: &mut Rule, position: usize) -> bool {
    let (array, mut other_uses) = (Expr::Variable(Variable::State(position)), 0);
    for body in rule.bodies_mut() {
        body.visit_exprs_mut(&mut |expr| match &*expr {
            Expr::Index { operands, .. } if operands[0] == array => {
                let mut is_nested = false;
                operands[1].visit(&mut |part| is_nested |= matches!(part, Expr::Index { .. }));
                other_uses -= i32::from(!is_nested);
            }
            other => other_uses += i32::from(*other == array),
        });
    }
    other_uses == 0
}

/// One array, in one rule.
struct Split {
    /// The first is where the array was.
    items: Vec<Expr>,
    /// A constant of the array's type, for an index out of range to fault on.
    any: Expr,
}

impl Split {
    fn rewrite(&self, rule: &mut Rule) {
        for body in rule.bodies_mut() {
            for statement in &mut body.block {
                statement.visit_mut(&mut |statement| self.rewrite_assignment(statement));
            }
            body.visit_exprs_mut(&mut |expr| {
                if let Some((choices, outside)) = self.choices(expr) {
                    *expr = choices.into_iter().rfold(outside, |others, (is_it, item)| {
                        Expr::If(Box::new([is_it, item, others]))
                    });
                }
            });
        }
    }

    fn rewrite_assignment(&self, statement: &mut Statement) {
        let Statement::Assign { place, value } = &*statement else { return };
        let Some((choices, outside)) = self.choices(place) else { return };
        let choices = choices.into_iter();
        *statement = choices.rfold(Statement::Evaluate(outside), |others, (condition, place)| {
            let then = vec![Statement::Assign { place, value: value.clone() }];
            Statement::If { condition, then, otherwise: vec![others] }
        });
    }

    /// For an item of the array: each that it may be with the condition for that, and what it is otherwise.
    fn choices(&self, expr: &Expr) -> Option<(Vec<(Expr, Expr)>, Expr)> {
        let (index, outside) = match expr {
            Expr::Index { operands, may_fault } if operands[0] == self.items[0] => {
                let outside = Box::new([self.any.clone(), operands[1].clone()]);
                (&operands[1], Expr::Index { operands: outside, may_fault: *may_fault })
            }
            _ => return None,
        };
        let choices = (0..).zip(&self.items).map(|(number, item)| {
            (Expr::compare(Comparison::Equal, index.clone(), Expr::Int(number)), item.clone())
        });
        Some((choices.collect(), outside))
    }
}
