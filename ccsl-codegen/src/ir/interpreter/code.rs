//! Runs the tests and actions of a constraint on values.

use std::{borrow::Cow, ops::ControlFlow};

use crate::ir::{
    Arithmetic, Body, Comparison, Constraint, Controller, End, Expr, Failure, Function, Logic,
    StateId, Statement, Type, Value, Variable,
};

/// A copy of `ccsl_rt::Fault`, since the macro is built without that crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    Overflow,
    DivisionByZero,
    IndexOutOfRange,
    EmptyQueue,
    FullQueue,
    AssertionFailed,
    LoopLimit,
}

type Outcome<T> = Result<T, Fault>;
/// Breaks with what a `return` gives.
type Flow = ControlFlow<Option<Value>>;

pub(super) struct Runner<'a> {
    controller: &'a Controller,
    /// By `StateId`.
    state: &'a mut [Value],
    /// The variables of the code. `None` if it numbers them by `StateId`.
    variables: Option<&'a [StateId]>,
    functions: &'a [Function],
    locals: Vec<Value>,
    rounds: u32,
}

impl<'a> Runner<'a> {
    /// For one test or action of `constraint`, or else for the lifecycle.
    pub(super) fn new(
        controller: &'a Controller,
        constraint: Option<&'a Constraint>,
        state: &'a mut [Value],
    ) -> Self {
        Self {
            controller,
            state,
            variables: constraint.map(|constraint| constraint.state.as_slice()),
            functions: constraint.map_or(&[], |it| &controller.rule_of(it).functions),
            locals: Vec::new(),
            rounds: controller.loop_limit,
        }
    }

    /// A test is false if it faults.
    pub(super) fn passes(&mut self, test: &Body) -> bool {
        self.call(test, Vec::new()) == Ok(Some(Value::Bool(true)))
    }

    /// After a fault, the state holds what was changed until then.
    pub(super) fn call(
        &mut self,
        body: &Body,
        mut arguments: Vec<Value>,
    ) -> Outcome<Option<Value>> {
        arguments.resize(body.locals.len(), Value::Bool(false));
        let caller = std::mem::replace(&mut self.locals, arguments);
        let flow = self.block(&body.block, body);
        self.locals = caller;
        Ok(flow?.break_value().flatten())
    }

    fn block(&mut self, block: &[Statement], body: &Body) -> Outcome<Flow> {
        for statement in block {
            if let flow @ Flow::Break(_) = self.statement(statement, body)? {
                return Ok(flow);
            }
        }
        Ok(Flow::Continue(()))
    }

    fn statement(&mut self, statement: &Statement, body: &Body) -> Outcome<Flow> {
        match statement {
            Statement::Let(local, value) => self.locals[local.0] = self.owned(value)?,
            Statement::Assign { place, value } => *self.place(place)? = self.owned(value)?,
            Statement::Push { queue, end, item, .. } => {
                let (capacity, item) = (self.capacity(queue, body), self.owned(item)?);
                let items = self.items(queue)?;
                if items.len() >= capacity {
                    return Err(Fault::FullQueue);
                }
                items.insert(if *end == End::First { 0 } else { items.len() }, item);
            }
            Statement::Pop { queue, end, into, .. } => {
                let items = self.items(queue)?;
                let last = items.len().checked_sub(1).ok_or(Fault::EmptyQueue)?;
                self.locals[into.0] = items.remove(if *end == End::First { 0 } else { last });
            }
            Statement::Call { function, arguments, into } => {
                let arguments =
                    arguments.iter().map(|it| self.owned(it)).collect::<Outcome<_>>()?;
                let result = self.call(&self.functions[function.0].body, arguments)?;
                if let (Some(local), Some(result)) = (into, result) {
                    self.locals[local.0] = result;
                }
            }
            Statement::If { condition, then, otherwise } => {
                return self.block(if self.truth(condition)? { then } else { otherwise }, body);
            }
            Statement::While { prelude, condition, body: round } => {
                while self.block(prelude, body)?.is_continue() && self.truth(condition)? {
                    self.rounds = self.rounds.checked_sub(1).ok_or(Fault::LoopLimit)?;
                    if let flow @ Flow::Break(_) = self.block(round, body)? {
                        return Ok(flow);
                    }
                }
            }
            Statement::Repeat { counter, times, body: round } => {
                for count in 0..self.integer(times)? {
                    self.locals[counter.0] = Value::Int(count);
                    if let flow @ Flow::Break(_) = self.block(round, body)? {
                        return Ok(flow);
                    }
                }
            }
            Statement::Return(value) => {
                return Ok(Flow::Break(value.as_ref().map(|it| self.owned(it)).transpose()?));
            }
            Statement::Ensure { condition, failure, .. } if !self.truth(condition)? => {
                return Err(match failure {
                    Failure::Assertion => Fault::AssertionFailed,
                    Failure::FullQueue => Fault::FullQueue,
                });
            }
            // An `Ensure` that holds does nothing. Only nodes and monitors have the others.
            Statement::Ensure { .. }
            | Statement::WithItem { .. }
            | Statement::Step(_)
            | Statement::Attempt(_)
            | Statement::Output(_) => {}
            Statement::Evaluate(value) | Statement::Print(value) => drop(self.value(value)?),
            Statement::Shift(row) => {
                let bits = self.items(row)?;
                bits.push(Value::Bool(false));
                bits.remove(0);
            }
            Statement::SetBit { row, index } => {
                let index = self.position(index)?;
                *self.items(row)?.get_mut(index).ok_or(Fault::IndexOutOfRange)? = Value::Bool(true);
            }
        }
        Ok(Flow::Continue(()))
    }

    fn slot(&self, position: usize) -> usize {
        self.variables.map_or(position, |variables| variables[position].0)
    }

    fn capacity(&self, queue: &Expr, body: &Body) -> usize {
        let type_of = |variable| match variable {
            Variable::Local(local) => &body.locals[local.0].ty,
            Variable::State(position) => &self.controller.state[self.slot(position)].variable.ty,
        };
        if let Type::Queue { capacity, .. } = queue.ty(&type_of) { *capacity } else { 0 }
    }

    fn place(&mut self, place: &Expr) -> Outcome<&mut Value> {
        let position = match place {
            Expr::Variable(Variable::Local(local)) => return Ok(&mut self.locals[local.0]),
            Expr::Variable(Variable::State(position)) => {
                return Ok(&mut self.state[self.slot(*position)]);
            }
            Expr::Field(_, position) => *position,
            Expr::Index { operands, .. } => self.position(&operands[1])?,
            _ => return Err(Fault::IndexOutOfRange),
        };
        self.items(&place.operands()[0])?.get_mut(position).ok_or(Fault::IndexOutOfRange)
    }

    fn items(&mut self, place: &Expr) -> Outcome<&mut Vec<Value>> {
        if let Value::List(items) = self.place(place)? { Ok(items) } else { Err(Fault::EmptyQueue) }
    }

    pub(super) fn truth(&self, expr: &Expr) -> Outcome<bool> {
        Ok(*self.value(expr)? == Value::Bool(true))
    }

    fn integer(&self, expr: &Expr) -> Outcome<i32> {
        Ok(if let Value::Int(value) = *self.value(expr)? { value } else { 0 })
    }

    /// A negative index is past every end.
    fn position(&self, index: &Expr) -> Outcome<usize> {
        Ok(usize::try_from(self.integer(index)?).unwrap_or(usize::MAX))
    }

    fn owned(&self, expr: &Expr) -> Outcome<Value> {
        self.value(expr).map(Cow::into_owned)
    }

    fn value<'v>(&'v self, expr: &'v Expr) -> Outcome<Cow<'v, Value>> {
        Ok(Cow::Owned(match expr {
            Expr::Bool(value) => Value::Bool(*value),
            Expr::Int(value) => Value::Int(*value),
            Expr::Constant(value, _) => return Ok(Cow::Borrowed(value)),
            Expr::Variable(Variable::State(position)) => {
                return Ok(Cow::Borrowed(&self.state[self.slot(*position)]));
            }
            Expr::Variable(Variable::Local(local)) => {
                return Ok(Cow::Borrowed(&self.locals[local.0]));
            }
            Expr::Build(parts, _) => {
                Value::List(parts.iter().map(|part| self.owned(part)).collect::<Outcome<_>>()?)
            }
            // Only nodes and monitors have these operations.
            Expr::Apply(_, _, ty) => ty.zero(),
            Expr::Not(operand) => Value::Bool(!self.truth(operand)?),
            Expr::Arithmetic { operator, operands, .. } => {
                let (left, right) = (self.integer(&operands[0])?, self.integer(&operands[1])?);
                let divides = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
                let fault =
                    if divides && right == 0 { Fault::DivisionByZero } else { Fault::Overflow };
                Value::Int(operator.apply(left, right).ok_or(fault)?)
            }
            Expr::Compare(comparison, operands) => {
                Value::Bool(match (&*self.value(&operands[0])?, &*self.value(&operands[1])?) {
                    (Value::Int(left), Value::Int(right)) => comparison.holds(left, right),
                    (left, right) => (left == right) == (*comparison == Comparison::Equal),
                })
            }
            Expr::Logic(Logic::And, sides) => {
                Value::Bool(self.truth(&sides[0])? && self.truth(&sides[1])?)
            }
            Expr::Logic(Logic::Or, sides) => {
                Value::Bool(self.truth(&sides[0])? || self.truth(&sides[1])?)
            }
            Expr::If(operands) => {
                return self.value(&operands[if self.truth(&operands[0])? { 1 } else { 2 }]);
            }
            Expr::Field(record, position) => {
                return part(self.value(record)?, *position).ok_or(Fault::IndexOutOfRange);
            }
            Expr::Index { operands, .. } => {
                let (whole, index) = (self.value(&operands[0])?, self.position(&operands[1])?);
                return part(whole, index).ok_or(Fault::IndexOutOfRange);
            }
            Expr::Bit(operands) => {
                let (row, index) = (self.value(&operands[0])?, self.position(&operands[1])?);
                return Ok(part(row, index).unwrap_or(Cow::Owned(Value::Bool(false))));
            }
            Expr::QueueSize(queue) => Value::Int(self.value(queue)?.parts().len() as i32),
            Expr::Peek { queue, end, .. } => {
                let queue = self.value(queue)?;
                let index =
                    if *end == End::First { 0 } else { queue.parts().len().wrapping_sub(1) };
                return part(queue, index).ok_or(Fault::EmptyQueue);
            }
        }))
    }
}

fn part(whole: Cow<Value>, position: usize) -> Option<Cow<Value>> {
    match whole {
        Cow::Borrowed(whole) => whole.parts().get(position).map(Cow::Borrowed),
        Cow::Owned(whole) => whole.parts().get(position).cloned().map(Cow::Owned),
    }
}
