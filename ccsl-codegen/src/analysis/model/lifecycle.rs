//! Follows the lifecycle's orders in all states at once.

use super::{
    super::diagram::Diagram,
    Obstacle,
    build::Construction,
    evaluate::{Scope, number},
};
use crate::ir::{Condition, Expr, Order, StateId, Value, Variable};

impl Construction<'_> {
    /// Within `path`.
    pub(super) fn follow(&mut self, orders: &[Order], path: Diagram) -> Result<(), Obstacle> {
        let lifecycle = &self.controller.lifecycle;
        self.forest.check()?;
        for order in orders.iter().filter(|_| path != Diagram::FALSE) {
            match order {
                Order::Set(variable, value) => self.set(*variable, value, path),
                Order::First(arms) => {
                    let mut rest = path;
                    for (condition, orders) in arms {
                        // Earlier arms have changed nothing within `rest`.
                        let holds = self.holds(condition)?;
                        let taken = self.forest.and(rest, holds);
                        rest = self.forest.without(rest, holds);
                        self.follow(orders, taken)?;
                    }
                }
                Order::Run(routine) => self.follow(&lifecycle.routines[*routine].orders, path)?,
                Order::Again => self.again = self.forest.or(self.again, path),
                Order::Settle => {
                    for _ in 0..lifecycle.most_passes {
                        let unsettled = self.forest.and(self.again, path);
                        self.again = self.forest.without(self.again, path);
                        self.follow(&lifecycle.settle, unsettled)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, variable: StateId, value: &Value, path: Diagram) {
        let ty = &self.controller.state[variable.0].variable.ty;
        if let (Some(old), Some(value)) = (self.state[variable.0], number(value, ty)) {
            let value = self.forest.constant(value);
            self.state[variable.0] = Some(self.forest.select(path, value, old));
            return;
        }
        if !self.resets.iter().any(|reset| (reset.0, &reset.1) == (variable, value)) {
            self.resets.push((variable, value.clone(), Diagram::FALSE));
        }
        for (_, known, steps) in self.resets.iter_mut().filter(|reset| reset.0 == variable) {
            let last_word = if known == value { Diagram::TRUE } else { Diagram::FALSE };
            *steps = self.forest.select(path, last_word, *steps);
        }
    }

    fn holds(&mut self, condition: &Condition) -> Result<Diagram, Obstacle> {
        let mut each = |parts: &[Condition]| -> Result<Vec<Diagram>, Obstacle> {
            parts.iter().map(|part| self.holds(part)).collect()
        };
        Ok(match condition {
            Condition::Ticks(clock) => self.ticks[clock.0],
            Condition::IsUnsettled => self.again,
            Condition::Holds(expr) => {
                let scope =
                    Scope { state: &self.state, variables: None, locals: &[], rows: &self.rows };
                scope.value(&mut self.forest, expr).ok_or_else(|| entangled(expr))?
            }
            Condition::Test { constraint, test } => {
                let first = self.controller.constraints[*constraint].state.first();
                let obstacle = first.map_or(Obstacle::TooLarge, |&it| Obstacle::Entangled(it));
                self.test(*constraint, *test).ok_or(obstacle)?
            }
            Condition::Not(inner) => {
                let inner = each(std::slice::from_ref(inner))?[0];
                self.forest.not(inner)
            }
            Condition::All(parts) => {
                let parts = each(parts)?;
                self.forest.all(parts)
            }
            Condition::Any(parts) => {
                let parts = each(parts)?;
                self.forest.any(parts)
            }
        })
    }
}

fn entangled(condition: &Expr) -> Obstacle {
    let mut obstacle = Obstacle::TooLarge;
    condition.visit(&mut |part| {
        if let Expr::Variable(Variable::State(variable)) = part {
            obstacle = Obstacle::Entangled(StateId(*variable));
        }
    });
    obstacle
}
