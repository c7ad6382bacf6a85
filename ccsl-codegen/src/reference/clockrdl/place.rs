//! Changes to variables and their parts: assignments, and a queue's `add` and `remove`.

use std::{collections::VecDeque, sync::Arc};

use ccsl_rt::Fault;

use super::{
    scope::{Phase, Scope},
    value::{Outcome, Value, undefined},
};
use crate::frontend::clockrdl::ast::{BinaryOp, Expr, ExprKind};

/// A variable or a part of one. Its indices are evaluated, and not yet checked.
struct Place<'a> {
    variable: &'a str,
    parts: Vec<Part<'a>>,
}

enum Part<'a> {
    Element(i32),
    Field(&'a str),
}

impl<'a> Scope<'a> {
    pub(super) fn assign(
        &mut self,
        target: &'a Expr,
        operator: Option<BinaryOp>,
        value: &'a Expr,
    ) -> Outcome<()> {
        let place = self.place(target)?;
        let value = match operator {
            None => self.evaluate(value)?,
            Some(operator) => {
                let old = self.reach(&place)?.clone();
                self.combine(&old, operator, value)?
            }
        };
        *self.reach(&place)? = value;
        Ok(())
    }

    pub(super) fn add(&mut self, base: &'a Expr, method: &str, item: &'a Expr) -> Outcome<Value> {
        let place = self.place(base)?;
        let item = self.evaluate(item)?;
        let is_bounded = !matches!(self.phase, Phase::Instantiation { .. });
        let (queue, capacity) = self.reach_queue(&place)?;
        match method {
            _ if is_bounded && queue.len() >= capacity => return Err(Fault::FullQueue.into()),
            "addFirst" => queue.push_front(item),
            _ => queue.push_back(item),
        }
        Ok(Value::Bool(true))
    }

    pub(super) fn remove(&mut self, base: &'a Expr, method: &str) -> Outcome<Value> {
        let place = self.place(base)?;
        let (queue, _) = self.reach_queue(&place)?;
        let removed = if method == "removeLast" { queue.pop_back() } else { queue.pop_front() };
        Ok(removed.ok_or(Fault::EmptyQueue)?)
    }

    /// Tells `r.remove`, a field, from `q.remove` without evaluating anything. Only a queue in a
    /// variable can be removed from, so whatever else has a `remove` is a record.
    pub(super) fn is_record(&self, base: &Expr) -> bool {
        !matches!(self.specimen(base), Some(Value::Queue(..) | Value::Nothing))
    }

    /// A value of the type that `place` has. It is `Nothing` if there is no element to go by, and
    /// `None` if `place` is not a part of a variable.
    fn specimen(&self, place: &Expr) -> Option<Value> {
        let part = match &place.kind {
            ExprKind::Name(name) => self.read(&name.text),
            ExprKind::Index { base, .. } => self.specimen(base)?.element(0).cloned(),
            ExprKind::Member { base, name, arguments: None } => match self.specimen(base)? {
                Value::Queue(..) => return None,
                other => other.member(&name.text),
            },
            _ => return None,
        };
        Some(part.unwrap_or(Value::Nothing))
    }

    fn place(&mut self, target: &'a Expr) -> Outcome<Place<'a>> {
        self.nested(|scope| {
            let (mut place, part) = match &target.kind {
                ExprKind::Name(name) => return Ok(Place { variable: &name.text, parts: vec![] }),
                ExprKind::Index { base, index } => {
                    (scope.place(base)?, Part::Element(scope.evaluate(index)?.int()?))
                }
                ExprKind::Member { base, name, arguments: None } => {
                    (scope.place(base)?, Part::Field(&name.text))
                }
                _ => return Err(undefined("only a variable or a part of one can be changed")),
            };
            place.parts.push(part);
            Ok(place)
        })
    }

    fn reach(&mut self, place: &Place) -> Outcome<&mut Value> {
        let mut value = self.variable(place.variable)?;
        for part in &place.parts {
            value = match (value, part) {
                (Value::Array(items) | Value::Queue(items, _), &Part::Element(index)) => {
                    let index = usize::try_from(index).map_err(|_| Fault::IndexOutOfRange)?;
                    Arc::make_mut(items).get_mut(index).ok_or(Fault::IndexOutOfRange)?
                }
                (Value::Record(fields), &Part::Field(name)) => Arc::make_mut(fields)
                    .get_mut(name)
                    .ok_or_else(|| undefined(format!("there is no field `{name}`")))?,
                (other, _) => return Err(other.is_not("something with such a part")),
            };
        }
        Ok(value)
    }

    /// With its capacity.
    fn reach_queue(&mut self, place: &Place) -> Outcome<(&mut VecDeque<Value>, usize)> {
        match self.reach(place)? {
            Value::Queue(items, capacity) => Ok((Arc::make_mut(items), *capacity)),
            other => Err(other.is_not("a queue")),
        }
    }
}
