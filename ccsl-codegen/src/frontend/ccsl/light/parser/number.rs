use super::{
    Parsed,
    names::{continues_with_name, name},
};
use crate::{
    frontend::ccsl::{
        arithmetic::{self, Operand},
        ast::Operator,
        light::syntax::{Number, NumberKind},
    },
    source::{Cursor, Span, TokenKind},
};

pub(super) fn number(cursor: &mut Cursor) -> Parsed<Number> {
    arithmetic::parse(cursor)
}

impl Operand for Number {
    fn parse(cursor: &mut Cursor) -> Parsed<Self> {
        term(cursor)
    }

    fn chain(first: Self, rest: Vec<(Operator, Self)>, span: Span) -> Self {
        Self { kind: NumberKind::Arithmetic(Box::new(first), rest), span }
    }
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
