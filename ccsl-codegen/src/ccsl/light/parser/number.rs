use super::{
    Parsed,
    names::{continues_with_name, name},
};
use crate::{
    ccsl::{
        ast::Operator,
        light::syntax::{Number, NumberKind},
    },
    source::{Cursor, TokenKind},
};

/// Loosest first.
const LEVELS: &[&[(&str, Operator)]] = &[
    &[("+", Operator::Plus), ("-", Operator::Minus)],
    &[("*", Operator::Times), ("/", Operator::Divide), ("%", Operator::Remainder)],
];

pub(super) fn is_arithmetic(symbol: &str) -> bool {
    LEVELS.iter().copied().flatten().any(|(known, _)| *known == symbol)
}

pub(super) fn number(cursor: &mut Cursor) -> Parsed<Number> {
    cursor.nested(|cursor| arithmetic(cursor, 0))
}

fn arithmetic(cursor: &mut Cursor, level: usize) -> Parsed<Number> {
    let Some(operators) = LEVELS.get(level) else { return term(cursor) };
    let (first, mut rest) = (arithmetic(cursor, level + 1)?, Vec::new());
    while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| cursor.at(symbol)) {
        cursor.advance();
        rest.push((operator, arithmetic(cursor, level + 1)?));
    }
    if rest.is_empty() {
        return Ok(first);
    }
    let span = cursor.since(first.span);
    Ok(Number { kind: NumberKind::Arithmetic(Box::new(first), rest), span })
}

fn term(cursor: &mut Cursor) -> Parsed<Number> {
    let start = cursor.span();
    let negative = cursor.peek(1).kind == TokenKind::Number && cursor.eat("-");
    let kind = if cursor.kind() == TokenKind::Number {
        NumberKind::Literal(cursor.take_integer(negative))
    } else if cursor.eat("Infinity") || cursor.eat("∞") {
        NumberKind::Infinity
    } else if cursor.eat("(") {
        let inner = number(cursor)?;
        cursor.close(")", start)?;
        inner.kind
    } else if continues_with_name(cursor, 0) {
        NumberKind::Parameter(name(cursor, "a number")?)
    } else {
        return Err(cursor.expected("a number"));
    };
    Ok(Number { kind, span: cursor.since(start) })
}
