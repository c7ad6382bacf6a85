//! CCSL text to syntax tree. After an error it resumes at the next item.

mod expression;

use super::ast::{
    Argument, Clock, ClockKind, Constant, Constraint, ConstraintKind, Expr, File, Item, Mode,
    Modes, Parameter, Relation, Spec,
};
use crate::source::{Cursor, FileId, Lexicon, Parsed, Problem, Problems, Reported, TokenKind};
use expression::expression;

pub(super) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        "==", "=>", "<=", "{", "}", "[", "]", "(", ")", ";", ",", ":", ".", "+", "-", "*", "/",
        "%", "=", "<", "#",
    ],
    quotes: &['"'],
    ..Lexicon::PLAIN
};

const RELATIONS: &[&str] = &["precedes", "causes", "alternates", "excludes", "subclock"];
const DECLARATIONS: &[&str] = &["const", "input", "clock", "let", "modes"];

pub(super) fn parse(id: FileId, text: &str, problems: &mut Problems) -> File {
    let cursor = &mut Cursor::new(id, text, &LEXICON, problems);
    let mut file = File::default();
    while !cursor.at_end() {
        let start = cursor.position;
        if file_item(cursor, &mut file).is_err() {
            cursor.recover(start, |cursor, braces| {
                braces == 0
                    && matches!(cursor.peek_text(0), "import" | "const" | "relation" | "spec")
            });
        }
    }
    file
}

fn file_item(cursor: &mut Cursor, file: &mut File) -> Parsed<()> {
    let docs = cursor.docs();
    if cursor.eat("import") {
        file.imports.push(cursor.file_name()?);
        end_of_item(cursor)
    } else if cursor.at("const") {
        constant(cursor).map(|constant| file.constants.push(constant))
    } else if cursor.eat("relation") {
        let name = cursor.name("the relation's name")?;
        let parameters = cursor.list(parameter)?;
        block(cursor, item).map(|items| file.relations.push(Relation { name, parameters, items }))
    } else if cursor.eat("spec") {
        let name = cursor.name("the spec's name")?;
        block(cursor, item).map(|items| file.specs.push(Spec { docs, name, items }))
    } else {
        let problem = cursor.mismatch("`spec`, `relation`, `const` or `import`");
        Err(cursor
            .reject(problem.suggest(cursor.peek_text(0), ["spec", "relation", "const", "import"])))
    }
}

/// Items in braces. An error costs only its own item.
fn block<T>(
    cursor: &mut Cursor,
    mut item: impl FnMut(&mut Cursor, &mut Vec<T>) -> Parsed<()>,
) -> Parsed<Vec<T>> {
    let opening = cursor.expect("{")?;
    let mut items = Vec::new();
    while !cursor.at("}") && !cursor.at_end() {
        let start = cursor.position;
        if item(cursor, &mut items).is_err() {
            cursor.recover(start, |cursor, braces| {
                braces == 0 && (cursor.at("}") || matches!(cursor.previous_text(), ";" | "}"))
            });
        }
    }
    // What was parsed still serves the types emitted beside the error.
    let _ = cursor.close("}", opening);
    Ok(items)
}

fn end_of_item(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.eat(";") {
        return Ok(());
    }
    let problem = cursor.mismatch("`;`").related(cursor.previous_span(), "after this");
    Err(cursor.reject(problem.suggest(cursor.peek_text(0), ["ahead", "max"])))
}

fn parameter(cursor: &mut Cursor) -> Parsed<Parameter> {
    let name = cursor.name("a parameter's name")?;
    let is_int = cursor.eat(":");
    if is_int {
        cursor.expect("int")?;
    }
    Ok(Parameter { name, is_int })
}

fn constant(cursor: &mut Cursor) -> Parsed<Constant> {
    cursor.advance();
    let name = cursor.name("the constant's name")?;
    cursor.expect("=")?;
    let value = expression(cursor)?;
    end_of_item(cursor).map(|()| Constant { name, value })
}

/// A clock called `input` starts a constraint, and is followed by a symbol or by a relation and its operand.
fn at_declaration(cursor: &Cursor) -> bool {
    let starts_relation = RELATIONS.contains(&cursor.peek_text(1))
        && !matches!(cursor.peek_text(2), "," | ";" | "=" | "{");
    DECLARATIONS.contains(&cursor.peek_text(0))
        && cursor.peek(1).kind == TokenKind::Word
        && !starts_relation
}

fn item(cursor: &mut Cursor, items: &mut Vec<Item>) -> Parsed<()> {
    let kind = match cursor.peek_text(0) {
        _ if !at_declaration(cursor) => {
            return constraint(cursor).map(|constraint| items.push(Item::Constraint(constraint)));
        }
        "const" => return constant(cursor).map(|constant| items.push(Item::Constant(constant))),
        "modes" => return modes(cursor).map(|modes| items.push(Item::Modes(modes))),
        "input" => ClockKind::Input,
        "let" => ClockKind::Let,
        _ => ClockKind::Visible,
    };
    let shared_docs = cursor.docs();
    cursor.advance();
    loop {
        let docs = Some(cursor.docs())
            .filter(|own| !own.is_empty())
            .unwrap_or_else(|| shared_docs.clone());
        let name = cursor.name("a clock's name")?;
        // The clock is there even if its definition is faulty.
        let definition = definition(cursor, kind);
        let span = cursor.since(name.span);
        items.push(Item::Clock(Clock {
            docs,
            kind,
            name,
            definition: definition.clone().ok().flatten(),
            span,
        }));
        definition?;
        if !cursor.eat(",") || cursor.at(";") {
            return end_of_item(cursor);
        }
    }
}

fn definition(cursor: &mut Cursor, kind: ClockKind) -> Parsed<Option<Expr>> {
    match (kind, cursor.at("=")) {
        (ClockKind::Input, true) => {
            let problem = Problem::error(cursor.span(), "an input has no definition");
            Err(cursor.reject(problem.help("declare it with `clock`, or constrain it with `==`")))
        }
        (ClockKind::Let, _) | (_, true) => {
            cursor.expect("=").and_then(|_| expression(cursor)).map(Some)
        }
        _ => Ok(None),
    }
}

fn constraint(cursor: &mut Cursor) -> Parsed<Constraint> {
    let (docs, label) = (cursor.docs(), cursor.label());
    let start = cursor.span();
    let kind = if at_use(cursor) { relation_use(cursor)? } else { binary_relation(cursor)? };
    let span = cursor.since(start);
    end_of_item(cursor).map(|()| Constraint { docs, label, kind, span })
}

/// A path and one pair of brackets, with nothing after them. `a.every(2) precedes b` starts alike.
fn at_use(cursor: &Cursor) -> bool {
    let mut ahead = 0;
    while cursor.peek(ahead).kind == TokenKind::Word && cursor.peek_text(ahead + 1) == "." {
        ahead += 2;
    }
    if cursor.peek(ahead).kind != TokenKind::Word || cursor.peek_text(ahead + 1) != "(" {
        return false;
    }
    if ahead == 0 && !expression::FUNCTIONS.contains(&cursor.peek_text(0)) {
        return true;
    }
    let mut open = 0_usize;
    for ahead in ahead + 1.. {
        match cursor.peek_text(ahead) {
            "(" => open += 1,
            ")" if open == 1 => return matches!(cursor.peek_text(ahead + 1), ";" | "}"),
            ")" => open -= 1,
            ";" | "" => break,
            _ => {}
        }
    }
    false
}

fn relation_use(cursor: &mut Cursor) -> Parsed<ConstraintKind> {
    let mut path = vec![cursor.take_name()];
    while cursor.eat(".") {
        path.push(cursor.take_name());
    }
    if matches!(path.as_slice(), [only] if only.text == "exclusive") {
        return cursor.list(expression).map(ConstraintKind::Exclusive);
    }
    let arguments =
        cursor.list(|cursor| Ok(Argument { name: cursor.label(), value: expression(cursor)? }))?;
    Ok(ConstraintKind::Use { path, arguments })
}

fn binary_relation(cursor: &mut Cursor) -> Parsed<ConstraintKind> {
    let first = (cursor.peek_text(0), cursor.span());
    let left = expression(cursor)?;
    let keyword = cursor.peek_text(0);
    if keyword != "==" && !RELATIONS.contains(&keyword) {
        return Err(no_relation(cursor, first.0, first.1 == left.span));
    }
    cursor.advance();
    if keyword == "subclock" {
        cursor.expect("of")?;
    }
    let right = expression(cursor)?;
    Ok(match keyword {
        "==" => ConstraintKind::Equals(left, right),
        "alternates" => ConstraintKind::Alternates(left, right),
        "excludes" => ConstraintKind::Excludes(left, right),
        "subclock" => ConstraintKind::Subclock(left, right),
        _ => {
            let mut option =
                |keyword: &str| cursor.eat(keyword).then(|| expression(cursor)).transpose();
            let (ahead, max) = (option("ahead")?, option("max")?);
            let ahead = if ahead.is_some() { ahead } else { option("ahead")? };
            ConstraintKind::Precedence { left, right, strict: keyword == "precedes", ahead, max }
        }
    })
}

fn no_relation(cursor: &mut Cursor, first_word: &str, is_one_word: bool) -> Reported {
    let problem =
        cursor.mismatch("`precedes`, `causes`, `alternates`, `excludes`, `subclock of` or `==`");
    let problem = match cursor.peek_text(0) {
        "=" => problem.help("write `==`, or define a clock with `clock NAME = ...`"),
        "<" => problem.help("write `precedes`"),
        "<=" => problem.help("write `causes`"),
        "#" => problem.help("write `excludes`"),
        found => problem.suggest(found, RELATIONS.iter().copied()),
    };
    // In `clokc a;` it is the first word that is wrong.
    let misspelt = Problem::error(
        cursor.previous_span(),
        format!("expected a declaration or a constraint, found `{first_word}`"),
    );
    let misspelt = misspelt.suggest(first_word, DECLARATIONS.iter().copied());
    cursor.reject(if is_one_word && problem.help.is_none() && misspelt.help.is_some() {
        misspelt
    } else {
        problem
    })
}

fn modes(cursor: &mut Cursor) -> Parsed<Modes> {
    let (docs, keyword) = (cursor.docs(), cursor.advance());
    let name = cursor.take_name();
    let header = cursor.since(keyword);
    let modes = block(cursor, |cursor, modes| mode(cursor).map(|mode| modes.push(mode)))?;
    Ok(Modes { docs, name, header, modes })
}

fn mode(cursor: &mut Cursor) -> Parsed<Mode> {
    let (docs, own_name) = (cursor.docs(), cursor.name("a mode's name")?);
    let mut exits = Vec::new();
    let constraints = block(cursor, |cursor, constraints| {
        if at_declaration(cursor) {
            let problem = Problem::error(cursor.span(), "a mode holds only constraints and `on`s");
            return Err(cursor.reject(problem.help("declare it outside the `modes` block")));
        }
        if !at_exit(cursor) {
            return constraint(cursor).map(|constraint| constraints.push(constraint));
        }
        cursor.advance();
        let trigger = expression(cursor)?;
        cursor.expect("=>")?;
        exits.push((trigger, cursor.name("a mode's name")?));
        end_of_item(cursor)
    })?;
    Ok(Mode { docs, name: own_name, constraints, exits })
}

/// A clock can be called `on`, so only the arrow tells for sure.
fn at_exit(cursor: &Cursor) -> bool {
    let mut item = (1..)
        .map(|ahead| cursor.peek_text(ahead))
        .take_while(|text| !matches!(*text, ";" | "}" | ""));
    let before_operand =
        cursor.peek(1).kind == TokenKind::Word && !RELATIONS.contains(&cursor.peek_text(1));
    cursor.at("on") && (before_operand || item.any(|text| text == "=>"))
}
