//! Runs the lifecycle on values.

use super::Interpreter;
use crate::ir::{ClockId, Condition, Order};

/// `ticks` tells which clocks have just ticked.
pub(super) fn follow(
    interpreter: &mut Interpreter,
    orders: &[Order],
    ticks: &dyn Fn(ClockId) -> bool,
) {
    Follower { interpreter, ticks, again: false }.follow(orders);
}

struct Follower<'a, 'c> {
    interpreter: &'a mut Interpreter<'c>,
    ticks: &'a dyn Fn(ClockId) -> bool,
    /// Another pass of `Lifecycle::settle` has been asked for.
    again: bool,
}

impl Follower<'_, '_> {
    fn follow(&mut self, orders: &[Order]) {
        let lifecycle = &self.interpreter.controller.lifecycle;
        for order in orders {
            match order {
                Order::Set(variable, value) => self.interpreter.state[variable.0] = value.clone(),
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
        let controller = self.interpreter.controller;
        match condition {
            Condition::Ticks(clock) => (self.ticks)(*clock),
            Condition::IsUnsettled => self.again,
            Condition::Holds(expr) => self.interpreter.runner(None).truth(expr) == Ok(true),
            Condition::Test { constraint, test } => {
                let constraint = &controller.constraints[*constraint];
                let test = &controller.rule_of(constraint).tests[*test];
                self.interpreter.runner(Some(constraint)).passes(&test.body)
            }
            Condition::Not(inner) => !self.holds(inner),
            Condition::All(parts) => parts.iter().all(|part| self.holds(part)),
            Condition::Any(parts) => parts.iter().any(|part| self.holds(part)),
        }
    }
}
