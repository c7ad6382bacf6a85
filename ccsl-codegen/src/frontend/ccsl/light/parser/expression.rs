//! The right side of a definition.

use super::{
    Parsed,
    names::{clock, continues_with_name, end_of_name, keyword},
    number::number,
};
use crate::{
    frontend::ccsl::{
        arithmetic,
        light::syntax::{Connective, Expr, ExprKind},
    },
    source::{Cursor, Problem, Span},
};

const CONNECTIVES: &[(&str, Connective)] = &[
    ("+", Connective::Or),
    ("or", Connective::Or),
    ("*", Connective::And),
    ("and", Connective::And),
    ("-", Connective::Minus),
    ("minus", Connective::Minus),
    ("xor", Connective::Xor),
    ("nor", Connective::Nor),
    ("nand", Connective::Nand),
];

/// An operator of a chain, with the operand on its right.
struct Link<'a> {
    connective: Connective,
    text: &'a str,
    span: Span,
    operand: Expr,
}

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    let expression = cursor.nested(|cursor| {
        if cursor.at("every") {
            return every(cursor);
        }
        let first = operand(cursor)?;
        if at_filter(cursor) { filter(cursor, first) } else { chain(cursor, first) }
    })?;
    if at_filter(cursor) || connective(cursor).is_some() {
        let message = format!("it is unclear what `{}` applies to", cursor.peek_text(0));
        let problem = Problem::error(cursor.span(), message);
        return Err(cursor.reject(problem.help("put its operand in brackets")));
    }
    Ok(expression)
}

fn operand(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let kind = if cursor.eat("(") {
        let inner = expression(cursor)?;
        cursor.close(")", start)?;
        inner.kind
    } else if (cursor.at("inf") || cursor.at("sup")) && cursor.peek_text(1) == "(" {
        let (name, operands) = (cursor.take_name(), cursor.list(expression)?);
        if operands.is_empty() {
            let message = format!("`{}` needs at least one clock", name.text);
            return Err(cursor.problems.error(Problem::error(cursor.since(start), message)));
        }
        ExprKind::Extremum(name, operands)
    } else {
        ExprKind::Clock(clock(cursor)?)
    };
    Ok(Expr { kind, span: cursor.since(start) })
}

pub(super) fn every(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    keyword(cursor, "every")?;
    let period = at_period(cursor).then(|| number(cursor)).transpose()?;
    let base = clock(cursor)?;
    let base = Box::new(Expr { span: base.span, kind: ExprKind::Clock(base) });
    let mut option = |keyword: &str| cursor.eat(keyword).then(|| number(cursor)).transpose();
    let (from, up_to) = (option("from")?, option("upTo")?);
    let from = if from.is_some() { from } else { option("from")? };
    Ok(Expr { kind: ExprKind::Window { base, period, from, up_to }, span: cursor.since(start) })
}

/// The period is optional, so a name is one only if a clock is still to come.
fn at_period(cursor: &Cursor) -> bool {
    end_of_name(cursor, 0).is_none_or(|end| {
        continues_with_name(cursor, end) || arithmetic::is_operator(cursor.peek_text(end))
    })
}

fn at_filter(cursor: &Cursor) -> bool {
    matches!(cursor.peek_text(0), "$" | "delay" | "sampledOn" | "[")
}

fn filter(cursor: &mut Cursor, base: Expr) -> Parsed<Expr> {
    let (start, base) = (base.span, Box::new(base));
    let (operator, opening) = (cursor.peek_text(0), cursor.advance());
    let kind = match operator {
        "sampledOn" => ExprKind::SampledOn(base, Box::new(operand(cursor)?)),
        "[" => {
            let from = Some(number(cursor)?);
            cursor.expect(",")?;
            let up_to = Some(number(cursor)?);
            cursor.close("]", opening)?;
            ExprKind::Window { base, period: None, from, up_to }
        }
        _ => {
            if operator == "delay" {
                keyword(cursor, "for")?;
            }
            let ticks = number(cursor)?;
            let has_on = cursor.eat("on") || at_last_name(cursor);
            let on = has_on.then(|| operand(cursor).map(Box::new)).transpose()?;
            ExprKind::Delay { base, ticks, on }
        }
    };
    Ok(Expr { kind, span: cursor.since(start) })
}

/// The `b` of `a $ 2 b`. With a further name after it, it is more likely a misspelt keyword.
fn at_last_name(cursor: &Cursor) -> bool {
    continues_with_name(cursor, 0)
        && end_of_name(cursor, 0).is_some_and(|end| !continues_with_name(cursor, end))
}

fn connective(cursor: &Cursor) -> Option<Connective> {
    CONNECTIVES.iter().find(|(text, _)| cursor.at(text)).map(|&(_, connective)| connective)
}

fn chain(cursor: &mut Cursor, first: Expr) -> Parsed<Expr> {
    let mut links = Vec::new();
    while let Some(connective) = connective(cursor) {
        let (text, span) = (cursor.peek_text(0), cursor.advance());
        links.push(Link { connective, text, span, operand: operand(cursor)? });
    }
    if let Some(other) = links.iter().find(|link| link.connective != links[0].connective) {
        let (loose, tight) = (links[0].text, other.text);
        let problem = Problem::warning(other.span, format!("`{loose}` and `{tight}` are mixed"))
            .related(links[0].span, "the first operator binds loosest")
            .note(format!("`a {loose} b {tight} c` means `a {loose} (b {tight} c)`"))
            .help("add brackets");
        cursor.problems.add(problem);
    }
    Ok(group(first, links))
}

/// Cuts a chain at each use of its first operator. No piece holds that operator, so the recursion
/// is no deeper than there are operators.
fn group(first: Expr, links: Vec<Link>) -> Expr {
    let (Some(head), Some(last)) = (links.first(), links.last()) else { return first };
    let (loosest, operator, span) = (head.connective, head.span, first.span.to(last.operand.span));
    let (mut operands, mut links) = (vec![first], links.into_iter().peekable());
    while let Some(cut) = links.next() {
        let piece = std::iter::from_fn(|| links.next_if(|link| link.connective != loosest));
        operands.push(group(cut.operand, piece.collect()));
    }
    Expr { kind: ExprKind::Chain(loosest, operator, operands), span }
}
