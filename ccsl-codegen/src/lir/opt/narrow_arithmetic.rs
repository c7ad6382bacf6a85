//! Compares, sets and counts a narrow variable in its own type, instead of by way of an `i32`.

use std::ops::RangeInclusive;

use super::Log;
use crate::{
    ir::{
        self, Arithmetic,
        Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual},
        Narrow, Number,
    },
    lir::{Binary, Expr, Intrinsic, Literal, Machine, NodeMut, Operator, Type},
};

pub(super) fn run(machine: &mut Machine, log: &mut Log) {
    let mut count = 0;
    for function in machine.code_mut() {
        NodeMut::Block(&mut function.body).rewrite(&mut |node| {
            if let NodeMut::Expr(expr) = node
                && let Some(narrow) = narrowed(expr)
            {
                (*expr, count) = (narrow, count + 1);
            }
        });
    }
    log.counted(count, "operations");
    log.otherwise("no narrow variable meets a constant");
}

fn narrowed(expr: &Expr) -> Option<Expr> {
    let Expr::Apply(operator, operands) = expr else { return None };
    match (operator, operands.as_slice()) {
        (Operator::Binary(Binary::Compare(comparison)), [left, right]) => {
            let ((stored, narrow), constant) = (extended(left)?, constant(right)?);
            let (least, most) = range(narrow).into_inner();
            // The type alone must not decide it, which would be a warning.
            let comparison = match comparison {
                _ if least < constant && constant < most => *comparison,
                _ if constant != least && constant != most => return None,
                Equal | NotEqual => *comparison,
                Greater if constant == least => Greater,
                Less if constant == most => Less,
                LessOrEqual if constant == least => Equal,
                GreaterOrEqual if constant == most => Equal,
                _ => return None,
            };
            Some(stored.clone().compare(comparison, right.clone()))
        }
        (Operator::Intrinsic(Intrinsic::Truncate(narrow)), [value]) => {
            if let Expr::Apply(Operator::Intrinsic(Intrinsic::Wrapping(operator, _)), sides) = value
                && matches!(operator, Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply)
            {
                let ty = Type::Value(ir::Type::Number(number(*narrow)));
                let sides = [as_narrow(&sides[0], *narrow)?, as_narrow(&sides[1], *narrow)?];
                return Some(Intrinsic::Wrapping(*operator, ty).of(sides));
            }
            as_narrow(value, *narrow)
        }
        _ => None,
    }
}

/// The same number in a narrow type, if it is a constant that fits or was of that type.
fn as_narrow(value: &Expr, narrow: Narrow) -> Option<Expr> {
    match constant(value) {
        Some(constant) => range(narrow).contains(&constant).then(|| value.clone()),
        None => extended(value).filter(|it| it.1 == narrow).map(|it| it.0.clone()),
    }
}

fn extended(value: &Expr) -> Option<(&Expr, Narrow)> {
    let Expr::Apply(Operator::Intrinsic(Intrinsic::Extend(narrow)), stored) = value else {
        return None;
    };
    Some((stored.first()?, *narrow))
}

fn constant(value: &Expr) -> Option<i128> {
    if let Expr::Literal(Literal::Integer(constant)) = value {
        Some((*constant).into())
    } else {
        None
    }
}

fn number(narrow: Narrow) -> Number {
    match narrow {
        Narrow::U8 => Number::U8,
        Narrow::I8 => Number::I8,
        Narrow::U16 => Number::U16,
        Narrow::I16 => Number::I16,
    }
}

fn range(narrow: Narrow) -> RangeInclusive<i128> {
    number(narrow).range().unwrap_or(0..=0)
}
