//! Runs the IR at compile time, to settle the births and deaths that come before the first step.

use std::ops::ControlFlow;

use super::{
    Body, Comparison, Condition, Controller, End, Expr, Function, Logic, Order, Statement, Type,
    Value, Variable,
};

/// Follows `orders` from the initial state, and makes the result the initial state.
pub(super) fn follow_at_start(controller: &mut Controller, orders: &[Order]) {
    let mut start = Start {
        state: controller.state.iter().map(|variable| variable.initial.clone()).collect(),
        again: false,
        controller,
    };
    start.follow(orders);
    let state = start.state;
    controller.state.iter_mut().zip(state).for_each(|(variable, value)| variable.initial = value);
}

struct Start<'a> {
    controller: &'a Controller,
    state: Vec<Value>,
    again: bool,
}

impl Start<'_> {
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

    fn holds(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Ticks(_) => false,
            Condition::IsUnsettled => self.again,
            Condition::Holds(expr) => {
                let reader = Reader {
                    state: &|position| &self.state[position],
                    functions: &[],
                    locals: Vec::new(),
                    rounds: 0,
                };
                reader.truth(expr) == Some(true)
            }
            Condition::Test { constraint, test } => {
                let constraint = &self.controller.constraints[*constraint];
                let rule = self.controller.rule_of(constraint);
                let state = |position: usize| &self.state[constraint.state[position].0];
                let mut reader = Reader {
                    state: &state,
                    functions: &rule.functions,
                    locals: Vec::new(),
                    rounds: self.controller.loop_limit,
                };
                reader.call(&rule.tests[*test].body, Vec::new()) == Some(Some(Value::Bool(true)))
            }
            Condition::Not(inner) => !self.holds(inner),
            Condition::All(parts) => parts.iter().all(|part| self.holds(part)),
            Condition::Any(parts) => parts.iter().any(|part| self.holds(part)),
        }
    }
}

/// Runs code that changes only its own locals. `None` stands for any fault.
struct Reader<'a, 's> {
    state: &'a dyn Fn(usize) -> &'s Value,
    functions: &'a [Function],
    locals: Vec<Value>,
    rounds: u32,
}

/// Breaks with what a `return` gives.
type Flow = ControlFlow<Option<Value>>;

impl Reader<'_, '_> {
    fn call(&mut self, body: &Body, mut arguments: Vec<Value>) -> Option<Option<Value>> {
        arguments.resize(body.locals.len(), Value::Bool(false));
        let caller = std::mem::replace(&mut self.locals, arguments);
        let flow = self.block(&body.block, body);
        self.locals = caller;
        Some(flow?.break_value().flatten())
    }

    fn block(&mut self, block: &[Statement], body: &Body) -> Option<Flow> {
        for statement in block {
            if let flow @ Flow::Break(_) = self.statement(statement, body)? {
                return Some(flow);
            }
        }
        Some(Flow::Continue(()))
    }

    fn statement(&mut self, statement: &Statement, body: &Body) -> Option<Flow> {
        match statement {
            Statement::Let(local, value) => self.locals[local.0] = self.value(value)?,
            Statement::Assign { place, value } => *self.place(place)? = self.value(value)?,
            Statement::Push { queue, end, item, .. } => {
                let type_of = |variable| {
                    if let Variable::Local(local) = variable {
                        &body.locals[local.0].ty
                    } else {
                        &Type::Bool
                    }
                };
                let (&Type::Queue { capacity, .. }, item) = (queue.ty(&type_of), self.value(item)?)
                else {
                    return None;
                };
                let items = self.items(queue).filter(|items| items.len() < capacity)?;
                items.insert(if *end == End::First { 0 } else { items.len() }, item);
            }
            Statement::Pop { queue, end, into, .. } => {
                let items = self.items(queue)?;
                let last = items.len().checked_sub(1)?;
                self.locals[into.0] = items.remove(if *end == End::First { 0 } else { last });
            }
            Statement::Call { function, arguments, into } => {
                let arguments =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Option<_>>()?;
                let result = self.call(&self.functions[function.0].body, arguments)?;
                if let Some(local) = into {
                    self.locals[local.0] = result?;
                }
            }
            Statement::If { condition, then, otherwise } => {
                return self.block(if self.truth(condition)? { then } else { otherwise }, body);
            }
            Statement::While { prelude, condition, body: round } => {
                while self.block(prelude, body)?.is_continue() && self.truth(condition)? {
                    self.rounds = self.rounds.checked_sub(1)?;
                    if let flow @ Flow::Break(_) = self.block(round, body)? {
                        return Some(flow);
                    }
                }
            }
            Statement::Repeat { counter, times, body: round } => {
                for count in 0..self.integer(times)? {
                    self.locals[counter.0] = Value::Int(count);
                    if let flow @ Flow::Break(_) = self.block(round, body)? {
                        return Some(flow);
                    }
                }
            }
            Statement::Return(None) => return Some(Flow::Break(None)),
            Statement::Return(Some(value)) => return Some(Flow::Break(Some(self.value(value)?))),
            Statement::Ensure { condition, .. } => self.truth(condition)?.then_some(())?,
            Statement::Evaluate(value) | Statement::Print(value) => drop(self.value(value)?),
            Statement::Shift(row) => {
                let bits = self.items(row)?;
                bits.push(Value::Bool(false));
                bits.remove(0);
            }
            Statement::SetBit { row, index } => {
                let index = usize::try_from(self.integer(index)?).ok()?;
                *self.items(row)?.get_mut(index)? = Value::Bool(true);
            }
        }
        Some(Flow::Continue(()))
    }

    fn place(&mut self, place: &Expr) -> Option<&mut Value> {
        let position = match place {
            Expr::Variable(Variable::Local(local)) => return self.locals.get_mut(local.0),
            Expr::Field(_, position) => *position,
            Expr::Index { operands, .. } => usize::try_from(self.integer(&operands[1])?).ok()?,
            _ => return None,
        };
        self.items(&place.operands()[0])?.get_mut(position)
    }

    fn items(&mut self, place: &Expr) -> Option<&mut Vec<Value>> {
        if let Value::List(items) = self.place(place)? { Some(items) } else { None }
    }

    fn truth(&self, expr: &Expr) -> Option<bool> {
        Some(self.value(expr)? == Value::Bool(true))
    }

    fn integer(&self, expr: &Expr) -> Option<i32> {
        if let Value::Int(value) = self.value(expr)? { Some(value) } else { None }
    }

    fn value(&self, expr: &Expr) -> Option<Value> {
        let part = |sequence: &Expr, index: &Expr| {
            Some(
                self.value(sequence)?
                    .parts()
                    .get(usize::try_from(self.integer(index)?).ok()?)
                    .cloned(),
            )
        };
        Some(match (expr, expr.operands()) {
            (Expr::Bool(value), _) => Value::Bool(*value),
            (Expr::Int(value), _) => Value::Int(*value),
            (Expr::Constant(value, _), _) => (**value).clone(),
            (Expr::Variable(Variable::State(position)), _) => (self.state)(*position).clone(),
            (Expr::Variable(Variable::Local(local)), _) => self.locals[local.0].clone(),
            (Expr::Build(..), parts) => {
                Value::List(parts.iter().map(|part| self.value(part)).collect::<Option<_>>()?)
            }
            (Expr::Not(operand), _) => Value::Bool(!self.truth(operand)?),
            (Expr::Arithmetic { operator, .. }, [left, right]) => {
                Value::Int(operator.apply(self.integer(left)?, self.integer(right)?)?)
            }
            (Expr::Compare(comparison, _), [left, right]) => {
                Value::Bool(match (self.value(left)?, self.value(right)?) {
                    (Value::Int(left), Value::Int(right)) => comparison.holds(left, right),
                    (left, right) => (left == right) == (*comparison == Comparison::Equal),
                })
            }
            (Expr::Logic(Logic::And, _), [left, right]) => {
                Value::Bool(self.truth(left)? && self.truth(right)?)
            }
            (Expr::Logic(Logic::Or, _), [left, right]) => {
                Value::Bool(self.truth(left)? || self.truth(right)?)
            }
            (Expr::If(_), [condition, then, otherwise]) => {
                self.value(if self.truth(condition)? { then } else { otherwise })?
            }
            (Expr::Field(record, position), _) => {
                self.value(record)?.parts().get(*position)?.clone()
            }
            (Expr::Index { .. }, [sequence, index]) => part(sequence, index)??,
            (Expr::Bit(_), [row, index]) => part(row, index)?.unwrap_or(Value::Bool(false)),
            (Expr::QueueSize(queue), _) => Value::Int(self.value(queue)?.parts().len() as i32),
            (Expr::Peek { queue, end: End::First, .. }, _) => {
                self.value(queue)?.parts().first()?.clone()
            }
            (Expr::Peek { queue, end: End::Last, .. }, _) => {
                self.value(queue)?.parts().last()?.clone()
            }
            _ => return None,
        })
    }
}
