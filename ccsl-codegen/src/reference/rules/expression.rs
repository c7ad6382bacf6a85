//! The values of expressions.

use ccsl_rt::Fault;

use super::{Memory, Reading, Stamp, operators};
use crate::frontend::rules::tree::{Expr, Kind, Type, Value};

/// Why an expression has no result.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lack {
    /// It needs a member or the time of an event that has not occurred.
    Unseen,
    Fault(Fault),
}

pub(super) struct Evaluation<'a> {
    pub(super) memory: &'a Memory,
    pub(super) time: Type,
    pub(super) awake_since: Option<&'a Stamp>,
    /// It has used a time that is at least a whole period old.
    pub(super) is_in_doubt: bool,
    /// `None` unless a breach is being explained.
    pub(super) readings: Option<Vec<Reading>>,
}

impl Evaluation<'_> {
    pub(super) fn holds(&mut self, condition: &Expr) -> Result<bool, Lack> {
        Ok(self.value(condition)? == Value::Bool(true))
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Value, Lack> {
        let value = self.work_out(expr)?;
        if matches!(
            expr.kind,
            Kind::Member(..)
                | Kind::Count(_)
                | Kind::TimeOf(_)
                | Kind::Now
                | Kind::TimeAwake
                | Kind::Variable(_)
                | Kind::In(_)
        ) {
            self.note(expr, &value);
        }
        Ok(value)
    }

    fn work_out(&mut self, expr: &Expr) -> Result<Value, Lack> {
        let (memory, ty) = (self.memory, expr.ty);
        Ok(match &expr.kind {
            Kind::Literal(value) => value.clone(),
            Kind::Occurs(event) => Value::Bool(memory.events[event.0].occurs),
            Kind::Transition(from, to) => Value::Bool(memory.is_transition(*from, *to)),
            Kind::In(state) => Value::Bool(memory.events[state.0].is_state),
            Kind::Member(event, position) => {
                memory.events[event.0].members.get(*position).ok_or(Lack::Unseen)?.clone()
            }
            Kind::Count(event) => {
                let count = Value::Integer(memory.events[event.0].count.into());
                operators::convert(&count, ty).map_err(Lack::Fault)?
            }
            Kind::TimeOf(event) => {
                let time = memory.events[event.0].time.as_ref().ok_or(Lack::Unseen)?;
                self.rely_on(time);
                operators::wrapped(time, ty)
            }
            Kind::Now => operators::wrapped(&memory.now.time, ty),
            Kind::TimeAwake => self.time_since(&self.awake_since.ok_or(Lack::Unseen)?.time),
            Kind::Variable(variable) => memory.variables[variable.0].value.clone(),
            Kind::Not(operand) => Value::Bool(!self.holds(operand)?),
            Kind::And(both) => Value::Bool(self.holds(&both[0])? && self.holds(&both[1])?),
            Kind::Or(both) => Value::Bool(self.holds(&both[0])? || self.holds(&both[1])?),
            Kind::Compare(comparison, operands) => {
                let values = self.both(operands)?;
                // Two points in time are compared by their distance, which nobody has written.
                if operands.iter().all(|operand| operand.span != expr.span) {
                    operands.iter().zip(&values).for_each(|(it, value)| self.note(it, value));
                }
                Value::Bool(operators::compare(*comparison, &values[0], &values[1]))
            }
            Kind::Arithmetic(operator, operands) => {
                let [left, right] = self.both(operands)?;
                operators::arithmetic(*operator, &left, &right, ty).map_err(Lack::Fault)?
            }
            Kind::Convert(operand) => {
                operators::convert(&self.value(operand)?, ty).map_err(Lack::Fault)?
            }
            Kind::Wrapping(operator, operands) => {
                let [left, right] = self.both(operands)?;
                operators::wrapping(*operator, &left, &right, ty)
            }
            Kind::Wrap(operand) => operators::wrapped(&self.value(operand)?, ty),
            Kind::Age(operand) => {
                let moment = self.value(operand)?;
                if let Kind::Variable(variable) = operand.kind {
                    self.rely_on(&memory.variables[variable.0].time);
                }
                operators::elapsed(&moment, &memory.now.time, self.time)
            }
        })
    }

    fn both(&mut self, [left, right]: &[Expr; 2]) -> Result<[Value; 2], Lack> {
        Ok([self.value(left)?, self.value(right)?])
    }

    /// `earlier` is not wrapped.
    pub(super) fn time_since(&mut self, earlier: &Value) -> Value {
        self.rely_on(earlier);
        operators::elapsed(earlier, &self.memory.now.time, self.time)
    }

    fn rely_on(&mut self, earlier: &Value) {
        if let (Value::Integer(earlier), Value::Integer(now)) = (earlier, &self.memory.now.time) {
            self.is_in_doubt |= !self.time.with_sign(false).holds(now - earlier);
        }
    }

    fn note(&mut self, expr: &Expr, value: &Value) {
        if let Some(readings) = &mut self.readings {
            readings.push(Reading { span: expr.span, value: value.clone(), ty: expr.ty });
        }
    }
}

/// Does an event or a transition that stands in the condition occur?
pub(super) fn is_prompted(condition: &Expr, memory: &Memory) -> bool {
    match condition.kind {
        Kind::Occurs(event) => memory.events[event.0].occurs,
        Kind::Transition(from, to) => memory.is_transition(from, to),
        _ => condition.operands().iter().any(|operand| is_prompted(operand, memory)),
    }
}
