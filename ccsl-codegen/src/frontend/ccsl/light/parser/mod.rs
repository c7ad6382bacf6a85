//! The outline of a file. After an error, parsing resumes at the next statement or macro.

mod expression;
mod names;
mod number;
mod statement;

use super::{
    LEXICON,
    syntax::{Body, Macro, Parameters, Specification},
};
use crate::source::{Cursor, FileId, Name, Parsed, Problems};
use names::{clock, continues_with_name, keyword, name, no_keyword, no_name, starts_definition};

pub(super) fn parse(id: FileId, text: &str, problems: &mut Problems) -> Parsed<Specification> {
    let cursor = &mut Cursor::new(id, text, &LEXICON, problems);
    keyword(cursor, "Specification")?;
    let name = name(cursor, "the specification's name")?;
    let mut macros = Vec::new();
    while !cursor.at("{") && !cursor.at_end() {
        let start = cursor.position;
        match definition_of_macro(cursor) {
            Ok(definition) => macros.push(definition),
            Err(_) => cursor.recover(start, |cursor, _| cursor.at("def") || cursor.at("{")),
        }
    }
    let mut body = Body::default();
    // What was parsed still serves the types emitted beside the error.
    let _ = top_level(cursor, &mut body);
    Ok(Specification { name, macros, body })
}

fn definition_of_macro(cursor: &mut Cursor) -> Parsed<Macro> {
    if !cursor.eat("def") {
        return Err(no_keyword(cursor, "`def` or `{`"));
    }
    let name = name(cursor, "the macro's name")?;
    let mut parameters = Parameters::default();
    cursor.list(|cursor| parameter(cursor, &mut parameters))?;
    let mut body = Body::default();
    block(cursor, &mut body)?;
    Ok(Macro { name, parameters, body })
}

fn parameter(cursor: &mut Cursor, parameters: &mut Parameters) -> Parsed<()> {
    let of_its_type = if cursor.eat("Clock") {
        &mut parameters.clocks
    } else if cursor.eat("int") {
        &mut parameters.numbers
    } else {
        return Err(no_keyword(cursor, "`Clock` or `int`"));
    };
    name(cursor, "a parameter's name").map(|name| of_its_type.push(name))
}

fn top_level(cursor: &mut Cursor, body: &mut Body) -> Parsed<()> {
    let opening = cursor.expect("{")?;
    let start = cursor.position;
    if outer_clocks(cursor, &mut body.listed).is_err() {
        cursor.recover(start, |cursor, _| cursor.at("}") || at_block(cursor));
    }
    if cursor.at("[") {
        block(cursor, body)?;
    }
    cursor.close("}", opening)?;
    if cursor.at_end() {
        return Ok(());
    }
    let problem = cursor.mismatch("the end of the file");
    Err(cursor
        .reject(problem.note("a file holds one specification, with its macros before the `{`")))
}

/// A `[` before a number belongs to a filter.
fn at_block(cursor: &Cursor) -> bool {
    cursor.at("[") && !cursor.peek_text(1).starts_with(|first: char| first.is_ascii_digit())
}

fn outer_clocks(cursor: &mut Cursor, listed: &mut Vec<Name>) -> Parsed<()> {
    let start = cursor.position;
    while cursor.at("Clock") {
        clock_list(cursor, listed)?;
    }
    if cursor.at("[") || cursor.at("}") {
        Ok(())
    } else if cursor.position == start {
        Err(no_keyword(cursor, "`Clock`"))
    } else if statement::at_keyword(cursor) || starts_definition(cursor, 0) {
        let problem = cursor.mismatch("`[`").help("statements stand between `[` and `]`");
        Err(cursor.reject(problem))
    } else {
        Err(no_name(cursor, "a clock's name, `[` or `}`"))
    }
}

fn clock_list(cursor: &mut Cursor, listed: &mut Vec<Name>) -> Parsed<()> {
    cursor.advance();
    loop {
        listed.push(clock(cursor)?);
        cursor.eat(",");
        if !continues_with_name(cursor, 0) {
            cursor.eat(";");
            return Ok(());
        }
    }
}

/// Statements in square brackets. An error costs only its own statement.
fn block(cursor: &mut Cursor, body: &mut Body) -> Parsed<()> {
    let opening = cursor.expect("[")?;
    while !cursor.at("]") && !past_block(cursor, 0) {
        let start = cursor.position;
        let parsed = if cursor.eat(";") {
            Ok(())
        } else if cursor.at("Clock") {
            clock_list(cursor, &mut body.listed)
        } else {
            statement::statement(cursor, &mut body.statements)
        };
        if parsed.is_err() {
            cursor.recover(start, |cursor, _| at_boundary(cursor));
        }
    }
    cursor.close("]", opening).map(|_| ())
}

fn past_block(cursor: &Cursor, ahead: usize) -> bool {
    matches!(cursor.peek_text(ahead), "def" | "{" | "}" | "")
}

fn at_boundary(cursor: &Cursor) -> bool {
    let in_statement = matches!(cursor.previous_text(), "=" | "Synchronizes" | "Let" | "repeat");
    statement::at_keyword(cursor)
        || (starts_definition(cursor, 0) && !in_statement)
        || past_block(cursor, usize::from(cursor.at("]")))
}
