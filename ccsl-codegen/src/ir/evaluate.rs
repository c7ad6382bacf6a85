//! Runs the lifecycle on values.

use super::{Condition, Controller, Order, Runner, Value};

/// Follows `orders` from the initial state, and makes the result the initial state.
pub(super) fn follow_at_start(controller: &mut Controller, orders: &[Order]) {
    let mut state = controller.initial_values();
    follow(controller, orders, &mut state, &[]);
    controller.state.iter_mut().zip(state).for_each(|(variable, value)| variable.initial = value);
}

/// `step` tells by clock what has just ticked, and is empty at the start.
pub(crate) fn follow(
    controller: &Controller,
    orders: &[Order],
    state: &mut [Value],
    step: &[bool],
) {
    Follower { controller, state, step, again: false }.follow(orders);
}

struct Follower<'a> {
    controller: &'a Controller,
    state: &'a mut [Value],
    step: &'a [bool],
    again: bool,
}

impl Follower<'_> {
    fn follow(&mut self, orders: &[Order]) {
        let lifecycle = &self.controller.lifecycle;
        for order in orders {
            match order {
                Order::Set(variable, value) => self.state[variable.0] = value.clone(),
                Order::First(arms) => {
                    if let Some((_, orders)) = arms.iter().find(|arm| self.holds(&arm.0)) {
                        self.follow(orders);
                    }
                }
                Order::Run(routine) => self.follow(&lifecycle.routines[*routine].orders),
                Order::Again => self.again = true,
                Order::Settle => {
                    while std::mem::take(&mut self.again) {
                        self.follow(&lifecycle.settle);
                    }
                }
            }
        }
    }

    fn holds(&mut self, condition: &Condition) -> bool {
        let controller = self.controller;
        match condition {
            Condition::Ticks(clock) => self.step.get(clock.0) == Some(&true),
            Condition::IsUnsettled => self.again,
            Condition::Holds(expr) => {
                Runner::new(controller, None, self.state).truth(expr) == Ok(true)
            }
            Condition::Test { constraint, test } => {
                let constraint = &controller.constraints[*constraint];
                let test = &controller.rule_of(constraint).tests[*test];
                Runner::new(controller, Some(constraint), self.state).passes(&test.body)
            }
            Condition::Not(inner) => !self.holds(inner),
            Condition::All(parts) => parts.iter().all(|part| self.holds(part)),
            Condition::Any(parts) => parts.iter().any(|part| self.holds(part)),
        }
    }
}
