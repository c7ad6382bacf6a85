//! What a composite relation holds: clocks, instances and groups.

use super::{bracketed, expression::expression};
use crate::{
    frontend::clockrdl::ast::{Argument, Instance, InstanceKind, NewClock},
    source::{Cursor, Parsed, TokenKind},
};

pub(super) fn at_new_clock(cursor: &Cursor) -> bool {
    cursor.at("clock") || cursor.at("internal") && cursor.peek_text(1) == "clock"
}

pub(super) fn new_clock(cursor: &mut Cursor) -> Parsed<NewClock> {
    let internal = cursor.eat("internal");
    cursor.advance();
    let opening = cursor.expect("[")?;
    let name = cursor.name("the clock's name")?;
    cursor.close("]", opening)?;
    Ok(NewClock { name, internal })
}

pub(super) fn instance(cursor: &mut Cursor) -> Parsed<Instance> {
    let own_label = cursor.label();
    let start = cursor.span();
    let (kind, span) = if (cursor.at("sequence") || cursor.at("loop")) && cursor.peek_text(1) == "{"
    {
        let repeats = cursor.take_name().text == "loop";
        let members = cursor.nested(|cursor| bracketed(cursor, ["{", "}"], instance))?;
        (InstanceKind::Sequence { members, repeats }, start)
    } else if at_spawn(cursor) {
        cursor.advance();
        let slots = expression(cursor)?;
        cursor.expect("on")?;
        let (trigger, span) = (cursor.name("the clock that gives birth")?, cursor.since(start));
        (InstanceKind::Spawn { slots, trigger, member: Box::new(cursor.nested(instance)?) }, span)
    } else {
        (relation_instance(cursor)?, cursor.since(start))
    };
    Ok(Instance { label: own_label, kind, span })
}

/// A relation may be called `spawn` too, but is then not followed by an expression and `on`.
fn at_spawn(cursor: &Cursor) -> bool {
    if !cursor.at("spawn") {
        return false;
    }
    let (mut brackets, mut ends_operand) = (0_usize, false);
    for ahead in 1.. {
        match (cursor.peek(ahead).kind, cursor.peek_text(ahead)) {
            (TokenKind::End, _) => break,
            (_, "(" | "[") => brackets += 1,
            (_, ")" | "]") if brackets > 0 => (brackets, ends_operand) = (brackets - 1, true),
            _ if brackets > 0 => {}
            (_, "on") if ends_operand => return cursor.peek(ahead + 1).kind == TokenKind::Word,
            (TokenKind::Number, _) if ahead == 1 => return true,
            (TokenKind::Word | TokenKind::Number, _) if !ends_operand => ends_operand = true,
            (_, "+" | "-" | "*" | "/" | "%" | ".") if ends_operand => ends_operand = false,
            _ => break,
        }
    }
    false
}

fn relation_instance(cursor: &mut Cursor) -> Parsed<InstanceKind> {
    let mut path = vec![cursor.name("a relation's name")?];
    while cursor.eat(".") {
        path.push(cursor.name("a relation's name")?);
    }
    let mut arguments = Vec::new();
    if cursor.at("(") {
        arguments = bracketed(cursor, ["(", ")"], |cursor| {
            Ok(Argument { name: cursor.label(), value: expression(cursor)? })
        })?;
    }
    Ok(InstanceKind::Relation { path, arguments })
}
