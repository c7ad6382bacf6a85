//! The operators that CCSL and Light-CCSL share.

use super::ast::Operator;
use crate::{
    ir::Arithmetic,
    source::{Cursor, Parsed, Span},
};

/// Loosest first.
const LEVELS: &[&[(&str, Operator)]] = &[
    &[("+", Operator::Plus), ("-", Operator::Minus)],
    &[("*", Operator::Times), ("/", Operator::Divide), ("%", Operator::Remainder)],
];

/// An expression of one of the two notations.
pub(super) trait Operand: Sized {
    fn parse(cursor: &mut Cursor) -> Parsed<Self>;

    /// Operators of one level stay side by side, so a long chain is no deep tree.
    fn chain(first: Self, rest: Vec<(Operator, Self)>, span: Span) -> Self;
}

pub(super) fn is_operator(symbol: &str) -> bool {
    LEVELS.iter().copied().flatten().any(|(known, _)| *known == symbol)
}

pub(super) fn parse<T: Operand>(cursor: &mut Cursor) -> Parsed<T> {
    cursor.nested(|cursor| from_level(cursor, 0))
}

fn from_level<T: Operand>(cursor: &mut Cursor, level: usize) -> Parsed<T> {
    let Some(operators) = LEVELS.get(level) else { return T::parse(cursor) };
    let start = cursor.span();
    let (first, mut rest) = (from_level(cursor, level + 1)?, Vec::new());
    while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| cursor.at(symbol)) {
        cursor.advance();
        rest.push((operator, from_level(cursor, level + 1)?));
    }
    Ok(if rest.is_empty() { first } else { T::chain(first, rest, cursor.since(start)) })
}

/// `None` after an overflow or a division by zero.
pub(super) fn apply(operator: Operator, left: i32, right: i32) -> Option<i32> {
    let arithmetic = match operator {
        Operator::Plus => Arithmetic::Add,
        Operator::Minus => Arithmetic::Subtract,
        Operator::Times => Arithmetic::Multiply,
        Operator::Divide => Arithmetic::Divide,
        Operator::Remainder => Arithmetic::Remainder,
    };
    arithmetic.apply(left, right)
}
