//! The bounds of expressions, and what a condition tells about the variables in it.

use super::{
    Interval,
    bounds::{Bounds, Facts, Reach, either},
};
use crate::ir::{Arithmetic, Comparison, Expr, Logic, Type};

/// Also sets `may_fault` wherever these facts allow a fault.
pub(super) fn evaluate(expr: &mut Expr, facts: &mut Facts) -> Bounds {
    match expr {
        Expr::Bool(value) => Bounds::Scalar(Interval::only(i64::from(*value))),
        Expr::Int(value) => Bounds::Scalar(Interval::only(i64::from(*value))),
        Expr::Constant(value, ty) => Bounds::of(value, ty),
        Expr::Variable(variable) => facts.variable(*variable).clone(),
        Expr::Apply(_, _, ty) => Bounds::any(ty),
        Expr::Build(parts, ty) => build(parts, ty, facts),
        Expr::Not(_) | Expr::Compare(..) | Expr::Logic(..) => {
            let [if_true, if_false] = branch(expr, Some(facts.clone()));
            Bounds::Scalar(Interval::new(
                i64::from(if_false.is_none()),
                i64::from(if_true.is_some()),
            ))
        }
        Expr::Arithmetic { operator, operands, may_fault } => {
            let [left, right] = intervals(operands, facts);
            let exact = left.apply(*operator, right);
            let divides = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
            *may_fault |= !exact.is_within(Interval::INT) || divides && right.contains(0);
            Bounds::Scalar(exact.meet(Interval::INT))
        }
        Expr::If(operands) => {
            let [condition, values @ ..] = &mut **operands;
            let sides = branch(condition, Some(facts.clone())).into_iter().zip(values);
            let reached = sides.filter_map(|(facts, value)| Some(evaluate(value, &mut facts?)));
            reached.fold(Bounds::Never, |all, side| all.join(&side))
        }
        Expr::Field(record, position) => evaluate(record, facts).part(*position),
        Expr::Index { operands, may_fault } => {
            let [sequence, index] = operands.each_mut().map(|operand| evaluate(operand, facts));
            *may_fault |=
                !index.interval().is_within(Interval::new(0, sequence.interval().low - 1));
            sequence.part(0)
        }
        Expr::Bit(operands) => {
            evaluate(&mut operands[1], facts);
            Bounds::Scalar(Interval::new(0, 1))
        }
        Expr::QueueSize(queue) => Bounds::Scalar(evaluate(queue, facts).interval()),
        Expr::Peek { queue, may_fault, .. } => {
            let queue = evaluate(queue, facts);
            *may_fault |= queue.interval().contains(0);
            queue.part(0)
        }
    }
}

fn build(parts: &mut [Expr], ty: &Type, facts: &mut Facts) -> Bounds {
    Bounds::built(parts.iter_mut().map(|part| evaluate(part, facts)).collect(), ty)
}

fn intervals(operands: &mut [Expr; 2], facts: &mut Facts) -> [Interval; 2] {
    operands.each_mut().map(|operand| evaluate(operand, facts).interval())
}

/// The facts if `condition` comes out true, and if it comes out false.
pub(super) fn branch(condition: &mut Expr, reach: Reach) -> [Reach; 2] {
    let Some(mut facts) = reach else { return [None, None] };
    match condition {
        Expr::Not(inner) => {
            let [if_true, if_false] = branch(inner, Some(facts));
            [if_false, if_true]
        }
        Expr::Logic(operator, operands) => {
            let [left_true, left_false] = branch(&mut operands[0], Some(facts));
            if *operator == Logic::And {
                let [both, right_false] = branch(&mut operands[1], left_true);
                [both, either(left_false, right_false)]
            } else {
                let [right_true, neither] = branch(&mut operands[1], left_false);
                [either(left_true, right_true), neither]
            }
        }
        Expr::Compare(comparison, operands) => {
            let bounds = operands.each_mut().map(|operand| evaluate(operand, &mut facts));
            let [Bounds::Scalar(left), Bounds::Scalar(right)] = bounds else {
                return [Some(facts.clone()), Some(facts)];
            };
            [*comparison, comparison.negated()].map(|holding| {
                let facts = confine(&operands[0], left.such_that(holding, right), facts.clone())?;
                confine(&operands[1], right.such_that(holding.mirrored(), left), facts)
            })
        }
        _ => {
            let values = evaluate(condition, &mut facts).interval();
            [1, 0].map(|value| {
                confine(
                    condition,
                    values.such_that(Comparison::Equal, Interval::only(value)),
                    facts.clone(),
                )
            })
        }
    }
}

/// The facts, given that `expr` has a value in `values`.
fn confine(expr: &Expr, values: Interval, mut facts: Facts) -> Reach {
    if values.is_empty() {
        return None;
    }
    let place = match expr {
        Expr::Arithmetic { operator, operands, .. } => {
            let literal = |value: &i32| Interval::only(i64::from(*value));
            let (unknown, values) = match (operator, &**operands) {
                (Arithmetic::Add, [unknown, Expr::Int(known)] | [Expr::Int(known), unknown]) => {
                    (unknown, values.apply(Arithmetic::Subtract, literal(known)))
                }
                (Arithmetic::Subtract, [unknown, Expr::Int(known)]) => {
                    (unknown, values.apply(Arithmetic::Add, literal(known)))
                }
                (Arithmetic::Subtract, [Expr::Int(known), unknown]) => {
                    (unknown, literal(known).apply(Arithmetic::Subtract, values))
                }
                _ => return Some(facts),
            };
            return confine(unknown, values.meet(Interval::INT), facts);
        }
        Expr::QueueSize(queue) => queue,
        _ => expr,
    };
    if let Some((Bounds::Scalar(known) | Bounds::Sequence { length: known, .. }, true)) =
        facts.place(place)
    {
        *known = known.meet(values);
        if known.is_empty() {
            return None;
        }
    }
    Some(facts)
}
