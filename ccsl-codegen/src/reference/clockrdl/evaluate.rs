//! Expressions: from left to right, each to a copy of its value.

use std::{collections::BTreeMap, mem, sync::Arc};

use ccsl_rt::Fault;

use super::{
    execute::Flow,
    scope::{Local, Phase, Scope},
    value::{self, Outcome, Value, undefined},
};
use crate::{
    frontend::clockrdl::ast::{BinaryOp, Expr, ExprKind, Function, UnaryOp},
    limits,
    source::Name,
};

impl<'a> Scope<'a> {
    /// Each case has a function of its own, which keeps the frames of a long chain small.
    pub(super) fn evaluate(&mut self, expr: &'a Expr) -> Outcome<Value> {
        self.nested(|scope| match &expr.kind {
            ExprKind::Int(value) => Ok(Value::Int(*value)),
            ExprKind::Bool(value) => Ok(Value::Bool(*value)),
            ExprKind::Name(name) => scope.read(&name.text),
            ExprKind::NewClock(clock) => scope.create_clock(clock),
            ExprKind::Array(items) => scope.list(items).map(Value::array),
            ExprKind::Queue(items) => scope.queue(items),
            ExprKind::Record(fields) => scope.record(fields),
            ExprKind::Index { base, index } => scope.element(base, index),
            ExprKind::Member { base, name, arguments } => {
                scope.member(base, &name.text, arguments.as_deref().unwrap_or_default())
            }
            ExprKind::Call { function, arguments } => scope.call(&function.text, arguments),
            ExprKind::Unary { operator, operand } => scope.unary(*operator, operand),
            ExprKind::Binary { operator, left, right } => {
                scope.evaluate(left).and_then(|left| scope.combine(&left, *operator, right))
            }
            ExprKind::Conditional { condition, then, otherwise } => scope
                .truth(condition)
                .and_then(|holds| scope.evaluate(if holds { then } else { otherwise })),
        })
    }

    pub(super) fn truth(&mut self, condition: &'a Expr) -> Outcome<bool> {
        self.evaluate(condition)?.bool()
    }

    /// Evaluates the right side only if the left does not decide.
    pub(super) fn combine(
        &mut self,
        left: &Value,
        operator: BinaryOp,
        right: &'a Expr,
    ) -> Outcome<Value> {
        match value::short_circuit(operator, left) {
            Some(result) => Ok(result),
            None => value::binary(operator, left, &self.evaluate(right)?),
        }
    }

    fn unary(&mut self, operator: UnaryOp, operand: &'a Expr) -> Outcome<Value> {
        value::unary(operator, &self.evaluate(operand)?)
    }

    fn list(&mut self, items: &'a [Expr]) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        for item in items {
            values.push(self.evaluate(item)?);
        }
        Ok(values)
    }

    fn queue(&mut self, items: &'a [Expr]) -> Outcome<Value> {
        Ok(Value::Queue(Arc::new(self.list(items)?.into()), self.limits.queue_capacity))
    }

    fn record(&mut self, fields: &'a [(Name, Expr)]) -> Outcome<Value> {
        let mut record = BTreeMap::new();
        for (name, value) in fields {
            record.insert(name.text.clone(), self.evaluate(value)?);
        }
        Ok(Value::Record(Arc::new(record)))
    }

    fn element(&mut self, base: &'a Expr, index: &'a Expr) -> Outcome<Value> {
        let base = self.evaluate(base)?;
        base.element(self.evaluate(index)?.int()?).cloned()
    }

    fn member(&mut self, base: &'a Expr, name: &str, arguments: &'a [Expr]) -> Outcome<Value> {
        match (name, arguments) {
            ("add" | "addLast" | "addFirst", [element]) => self.add(base, name, element),
            ("remove" | "removeFirst" | "removeLast", []) if !self.is_record(base) => {
                self.remove(base, name)
            }
            (_, []) => match self.evaluate(base)? {
                Value::Array(items) if name == "asQueue" => {
                    let capacity = items.len().max(self.limits.queue_capacity);
                    Ok(Value::Queue(items, capacity))
                }
                other => other.member(name),
            },
            _ => Err(undefined(format!("`{name}` has the wrong number of arguments"))),
        }
    }

    fn call(&mut self, name: &str, arguments: &'a [Expr]) -> Outcome<Value> {
        let arguments = self.list(arguments)?;
        let functions = self.relation.map_or(&[][..], |relation| &relation.functions);
        match functions.iter().find(|function| function.name.text == name) {
            Some(function) => self.call_declared(function, arguments),
            None => self.call_global(name, &arguments),
        }
    }

    fn call_declared(&mut self, function: &'a Function, arguments: Vec<Value>) -> Outcome<Value> {
        if arguments.len() != function.parameters.len() {
            let name = &function.name.text;
            return Err(undefined(format!("`{name}` has the wrong number of arguments")));
        }
        if let Phase::Instantiation { world, .. } = &mut self.phase {
            world.spend()?;
        }
        let parameters = function.parameters.iter().zip(arguments);
        let own =
            parameters.map(|(name, value)| Local { name: &name.text, value, constant: false });
        let callers = mem::replace(&mut self.locals, own.collect());
        let flow = self.block(&function.body);
        self.locals = callers;
        Ok(match flow? {
            Flow::Return(value) => value,
            Flow::Next => Value::Nothing,
        })
    }

    fn call_global(&mut self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        match (name, arguments) {
            ("array", [size]) => Ok(Value::array(vec![Value::Int(0); length(size)?])),
            ("queue", [capacity]) => Ok(Value::Queue(Arc::default(), length(capacity)?)),
            ("die", [] | [_]) if matches!(self.phase, Phase::Action { .. }) => {
                self.dies = true;
                self.victims.extend(arguments.first().map(Value::clock).transpose()?);
                Ok(Value::Nothing)
            }
            ("dead", [clock]) => match self.phase {
                Phase::Guard { dead } | Phase::Action { dead } => {
                    Ok(Value::Bool(dead.contains(&clock.clock()?)))
                }
                Phase::Instantiation { .. } => Err(undefined("`dead` is used at compile time")),
            },
            ("assert", [expected, actual]) if expected == actual => Ok(Value::Nothing),
            ("assert", [_, _]) => Err(Fault::AssertionFailed.into()),
            ("print", [value]) => {
                self.prints.push(value.to_string());
                Ok(Value::Nothing)
            }
            _ => Err(undefined(format!("no function `{name}` takes these arguments"))),
        }
    }
}

fn length(value: &Value) -> Outcome<usize> {
    let length = usize::try_from(value.int()?).ok().filter(|&it| it <= limits::VALUE_CELLS);
    length.ok_or_else(|| value.is_not("the length of an array or a queue"))
}
