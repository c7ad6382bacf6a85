//! Works out numbers, and checks that each suits its place.

use super::{Expanded, Expander, Frame};
use crate::{
    frontend::ccsl::{
        arithmetic,
        ast::{Expr, ExprKind, Operator},
        light::syntax::{Bounds, Number, NumberKind},
    },
    source::{Problem, Span},
};

#[derive(Clone, Copy)]
pub(super) enum Value {
    Finite(i32),
    Infinite,
    /// Already reported.
    Faulty,
}

impl Expander<'_> {
    pub(super) fn evaluate(&mut self, number: &Number, frame: &Frame) -> Expanded<Value> {
        self.spend(0)?;
        Ok(match &number.kind {
            NumberKind::Literal(value) => Value::Finite(*value),
            NumberKind::Infinity => Value::Infinite,
            NumberKind::Parameter(name) => {
                self.spend(name.text.len())?;
                frame.numbers.get(name.text.as_str()).copied().unwrap_or(Value::Faulty)
            }
            NumberKind::Arithmetic(first, rest) => {
                let mut value = self.evaluate(first, frame)?;
                for (operator, operand) in rest {
                    let right = self.evaluate(operand, frame)?;
                    let span = first.span.to(operand.span);
                    value = apply(*operator, value, right, span).unwrap_or_else(|problem| {
                        self.report(problem, frame);
                        Value::Faulty
                    });
                }
                value
            }
        })
    }

    /// A finite number that is at least `least`, which also stands in for a faulty one.
    pub(super) fn count(
        &mut self,
        what: &str,
        least: i32,
        number: &Number,
        frame: &Frame,
    ) -> Expanded<i32> {
        let message = match self.evaluate(number, frame)? {
            Value::Finite(value) if value >= least => return Ok(value),
            Value::Faulty => return Ok(least),
            Value::Finite(value) => format!("{what} must be at least {least}, but is {value}"),
            Value::Infinite => format!("{what} cannot be `Infinity`"),
        };
        self.report(Problem::error(number.span, message), frame);
        Ok(least)
    }

    /// An upper bound, or `None` for no bound.
    pub(super) fn limit(
        &mut self,
        what: &str,
        number: Option<&Number>,
        frame: &Frame,
    ) -> Expanded<Option<i32>> {
        let Some(number) = number else { return Ok(None) };
        match self.evaluate(number, frame)? {
            Value::Finite(value @ 0..) => return Ok(Some(value)),
            Value::Finite(-1) | Value::Infinite | Value::Faulty => {}
            Value::Finite(value) => {
                let message = format!("{what} must be at least 0, but is {value}");
                let problem = Problem::error(number.span, message);
                self.report(problem.help("for no bound, write `Infinity` or -1"), frame);
            }
        }
        Ok(None)
    }

    /// The `ahead` and the `max` of a precedence.
    pub(super) fn bounds(
        &mut self,
        bounds: &Bounds,
        frame: &Frame,
    ) -> Expanded<(Option<Expr>, Option<Expr>)> {
        let init = match &bounds.init {
            Some(number) => Some((self.count("`init`", 0, number, frame)?, number.span)),
            None => None,
        };
        let max = self.limit("`max`", bounds.max.as_ref(), frame)?;
        let max = max.zip(bounds.max.as_ref().map(|number| number.span));
        if let Some(((init, span), (max, _))) = init.zip(max).filter(|(init, max)| init.0 > max.0) {
            let problem =
                Problem::error(span, format!("`init` is {init}, above the `max` of {max}"));
            self.report(problem.note("`max` bounds the whole lead, `init` included"), frame);
        }
        let [init, max] = [init, max].map(|bound| bound.map(|(value, span)| integer(value, span)));
        Ok((init, max))
    }
}

pub(super) fn integer(value: i32, span: Span) -> Expr {
    Expr { kind: ExprKind::Int(value), span }
}

fn apply(operator: Operator, left: Value, right: Value, span: Span) -> Result<Value, Problem> {
    match (left, right) {
        (Value::Finite(left), Value::Finite(right)) => arithmetic::apply(operator, left, right)
            .map(Value::Finite)
            .ok_or_else(|| Problem::of_arithmetic(left, right, span)),
        (Value::Faulty, _) | (_, Value::Faulty) => Ok(Value::Faulty),
        _ => Err(Problem::error(span, "there is no arithmetic on `Infinity`")),
    }
}
