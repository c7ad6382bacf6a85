use super::Parsed;
use crate::{
    frontend::ccsl::{
        arithmetic::{self, Operand},
        ast::{Expr, ExprKind, Operator},
    },
    source::{Cursor, Problem, Span, TokenKind},
};

pub(super) const FUNCTIONS: &[&str] = &["inf", "sup", "xor"];

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    arithmetic::parse(cursor)
}

impl Operand for Expr {
    fn parse(cursor: &mut Cursor) -> Parsed<Self> {
        let atom = atom(cursor)?;
        methods(cursor, atom)
    }

    fn chain(first: Self, rest: Vec<(Operator, Self)>, span: Span) -> Self {
        Self { kind: ExprKind::Chain { first: Box::new(first), rest }, span }
    }
}

/// Each method is one level deeper than its receiver.
fn methods(cursor: &mut Cursor, receiver: Expr) -> Parsed<Expr> {
    if !cursor.eat(".") {
        return Ok(receiver);
    }
    let (start, name) = (receiver.span, cursor.name("a method's name")?);
    let arguments = cursor.list(expression)?;
    let call = Expr {
        kind: ExprKind::Method { receiver: Box::new(receiver), name, arguments },
        span: cursor.since(start),
    };
    cursor.nested(|cursor| methods(cursor, call))
}

fn atom(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let kind = if cursor.kind() == TokenKind::Number {
        ExprKind::Int(cursor.take_integer(false))
    } else if cursor.kind() == TokenKind::Word {
        let name = cursor.take_name();
        if FUNCTIONS.contains(&name.text.as_str()) && cursor.at("(") {
            ExprKind::Function { name, arguments: cursor.list(expression)? }
        } else {
            ExprKind::Name(name)
        }
    } else if cursor.eat("-") {
        let zero = Box::new(Expr { kind: ExprKind::Int(0), span: start });
        ExprKind::Chain { first: zero, rest: vec![(Operator::Minus, cursor.nested(Expr::parse)?)] }
    } else if cursor.eat("(") {
        let inner = expression(cursor)?;
        cursor.close(")", start)?;
        inner.kind
    } else if cursor.at("[") {
        word(cursor)?
    } else {
        return Err(cursor.expected("a clock or a number"));
    };
    Ok(Expr { kind, span: cursor.since(start) })
}

fn word(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let opening = cursor.advance();
    let (mut prefix, mut period) = (Vec::new(), Vec::new());
    while !cursor.at("]") {
        if at_period(cursor) {
            let start = cursor.span();
            period = cursor.list(expression)?;
            if period.is_empty() {
                let problem =
                    Problem::error(cursor.since(start), "a period needs at least one letter");
                cursor.problems.add(problem.help("leave the brackets out for a finite word"));
            }
            cursor.eat(",");
            break;
        }
        prefix.push(expression(cursor)?);
        if !cursor.eat(",") && !cursor.at("(") {
            break;
        }
    }
    cursor.close("]", opening)?;
    Ok(ExprKind::Word { prefix, period })
}

/// Brackets that end the word. Others belong to a letter, as in `[(n + 1) * 2]`.
fn at_period(cursor: &Cursor) -> bool {
    let mut open = 0_usize;
    for ahead in 0.. {
        match cursor.peek_text(ahead) {
            "(" => open += 1,
            ")" if open == 1 => {
                return matches!(
                    [1, 2].map(|next| cursor.peek_text(ahead + next)),
                    ["]", _] | [",", "]"]
                );
            }
            ")" if open > 1 => open -= 1,
            ";" | "" => break,
            _ if open == 0 => break,
            _ => {}
        }
    }
    false
}
