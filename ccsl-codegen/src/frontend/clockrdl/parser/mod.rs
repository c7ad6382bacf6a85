//! ClockRDL text to syntax tree. After an error it resumes at the next transition, instance or relation.

mod expression;
mod instance;
mod statement;

use super::ast::{Body, Expr, File, Function, Library, Relation, Slot, SlotKind, Transition};
use crate::source::{Cursor, FileId, Lexicon, Name, Parsed, Problem, Problems, Span, TokenKind};
use expression::expression;
use instance::{at_new_clock, instance, new_clock};
use statement::{block, statement};

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        ":=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "<=", ">=", "!=", "==", "&&", "{", "}",
        "[", "]", "(", ")", ";", ",", ":", ".", "?", "!", "+", "-", "*", "/", "%", "<", ">", "=",
        "|", "&",
    ],
    quotes: &['"'],
    reserved: &[
        "clock", "const", "var", "if", "else", "while", "return", "true", "false", "nor", "nand",
        "xor",
    ],
    ..Lexicon::PLAIN
};

pub(crate) fn parse(id: FileId, text: &str, problems: &mut Problems) -> File {
    let cursor = &mut Cursor::new(id, text, &LEXICON, problems);
    let mut file = File::default();
    while !cursor.at_end() {
        let start = cursor.position;
        if file_item(cursor, &mut file).is_err() {
            cursor.recover(start, |cursor, _| at_declaration(cursor, "library"));
        }
    }
    file
}

fn file_item(cursor: &mut Cursor, file: &mut File) -> Parsed<()> {
    if cursor.at("import") && !matches!(cursor.peek_text(1), "." | ":") {
        cursor.advance();
        file.imports.push(cursor.file_name()?);
    } else if at_declaration(cursor, "library") {
        file.libraries.push(library(cursor)?);
    } else if at_declaration(cursor, "relation") {
        let problem =
            cursor.mismatch("`library`").help("put the relation inside `library NAME { ... }`");
        return Err(cursor.reject(problem));
    } else if cursor.kind() != TokenKind::Word
        || cursor.peek_text(2) == "{" && cursor.peek(1).kind == TokenKind::Word
        || cursor.peek(1).kind == TokenKind::String
    {
        let problem = cursor.mismatch("`import`, `library` or the root instance");
        return Err(cursor.reject(problem.suggest(cursor.peek_text(0), ["import", "library"])));
    } else {
        let root = instance(cursor)?;
        if let Some(first) = &file.root {
            let problem = Problem::error(root.span, "a file has only one root instance")
                .related(first.span, "this is the root")
                .help("put the instances in a composite relation, and make that the root");
            return Err(cursor.problems.error(problem));
        }
        file.root = Some(root);
    }
    cursor.eat(";");
    Ok(())
}

fn at_declaration(cursor: &Cursor, keyword: &str) -> bool {
    cursor.at(keyword) && cursor.peek(1).kind == TokenKind::Word
}

fn at_library_item(cursor: &Cursor) -> bool {
    at_declaration(cursor, "relation") || at_declaration(cursor, "library")
}

/// Items split by blanks or commas, from an opening bracket through its closing one.
fn bracketed<T>(
    cursor: &mut Cursor,
    [open, close]: [&str; 2],
    mut item: impl FnMut(&mut Cursor) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let opening = cursor.expect(open)?;
    let mut items = Vec::new();
    while !matches!(cursor.peek_text(0), ")" | "]" | "}" | "|" | ";" | "") {
        items.push(item(cursor)?);
        cursor.eat(",");
    }
    cursor.close(close, opening)?;
    Ok(items)
}

fn library(cursor: &mut Cursor) -> Parsed<Library> {
    cursor.nested(|cursor| {
        cursor.advance();
        let name = cursor.name("the library's name")?;
        let mut library = Library { name, libraries: Vec::new(), relations: Vec::new() };
        let opening = cursor.expect("{")?;
        while !cursor.at("}") && !cursor.at_end() {
            let start = cursor.position;
            if library_item(cursor, &mut library).is_err() {
                cursor.recover(start, |cursor, braces| {
                    at_library_item(cursor) || braces == 0 && cursor.at("}")
                });
            }
        }
        // What was parsed still serves the types emitted beside the error.
        let _ = cursor.close("}", opening);
        Ok(library)
    })
}

fn library_item(cursor: &mut Cursor, parent: &mut Library) -> Parsed<()> {
    if cursor.at("library") {
        parent.libraries.push(library(cursor)?);
    } else if cursor.at("relation") {
        parent.relations.push(relation(cursor)?);
    } else {
        let problem = cursor.mismatch("`relation`, `library` or `}`");
        return Err(cursor.reject(problem.suggest(cursor.peek_text(0), ["relation", "library"])));
    }
    Ok(())
}

fn parameters(cursor: &mut Cursor) -> Parsed<Vec<Name>> {
    if !cursor.at("(") {
        return Ok(Vec::new());
    }
    bracketed(cursor, ["(", ")"], |cursor| cursor.name("a parameter's name"))
}

fn relation(cursor: &mut Cursor) -> Parsed<Relation> {
    let keyword = cursor.advance();
    let name = cursor.name("the relation's name")?;
    let header = cursor.since(keyword);
    let mut slots: Vec<Slot> = parameters(cursor)?
        .into_iter()
        .map(|name| Slot { kind: SlotKind::Parameter, name, default: None })
        .collect();
    let mut functions = Vec::new();
    while !cursor.at("{") {
        let kind = match cursor.peek_text(0) {
            "clock" => SlotKind::Clock,
            "const" => SlotKind::Constant,
            "var" => SlotKind::Variable,
            "ref" => SlotKind::Reference,
            "def" => {
                functions.push(function(cursor)?);
                continue;
            }
            found => {
                let problem = cursor.mismatch("`clock`, `const`, `var`, `ref`, `def` or `{`");
                return Err(
                    cursor.reject(problem.suggest(found, ["clock", "const", "var", "ref", "def"]))
                );
            }
        };
        slots.extend(declarations(cursor)?.into_iter().map(|(name, default)| Slot {
            kind,
            name,
            default,
        }));
    }
    for slot in slots.iter_mut().filter(|slot| slot.kind == SlotKind::Reference) {
        if let Some(default) = slot.default.take() {
            cursor.problems.add(Problem::error(default.span, "a `ref` has no value of its own"));
        }
    }
    slots.sort_by_key(|slot| slot.kind);
    let body = body(cursor)?;
    Ok(Relation { name, header, whole: cursor.since(keyword), slots, functions, body })
}

/// From `clock`, `const` or `var` through the `;`.
fn declarations(cursor: &mut Cursor) -> Parsed<Vec<(Name, Option<Expr>)>> {
    cursor.advance();
    let mut declared = Vec::new();
    while cursor.is_name(0) {
        let name = cursor.take_name();
        if cursor.at("=") {
            let problem = cursor.mismatch("`:=`").help("`=` compares; `:=` gives a value");
            return Err(cursor.reject(problem));
        }
        let value = if cursor.eat(":=") { Some(expression(cursor)?) } else { None };
        declared.push((name, value));
        cursor.eat(",");
    }
    if !cursor.eat(";") {
        let mut problem = cursor.mismatch("a name or `;`");
        if let Some((name, _)) = declared.last() {
            problem =
                problem.related(name.span, "the list of declarations needs a `;` after this one");
        }
        return Err(cursor.reject(problem));
    }
    Ok(declared)
}

fn function(cursor: &mut Cursor) -> Parsed<Function> {
    cursor.advance();
    let name = cursor.name("the function's name")?;
    Ok(Function { name, parameters: parameters(cursor)?, body: block(cursor)? })
}

fn body(cursor: &mut Cursor) -> Parsed<Body> {
    let opening = cursor.expect("{")?;
    let (mut transitions, mut clocks, mut instances) = (Vec::new(), Vec::new(), Vec::new());
    let primitive = matches!(cursor.peek_text(0), "[" | "{" | "}");
    while !(cursor.at("}") || cursor.at_end() || primitive && at_declaration(cursor, "relation")) {
        let start = cursor.position;
        let parsed = if matches!(cursor.peek_text(0), "[" | "{") != primitive
            && cursor.kind() != TokenKind::Invalid
        {
            let wanted = if primitive { "a transition" } else { "a clock or an instance" };
            let problem = cursor
                .mismatch(wanted)
                .note("a relation holds either transitions, or clocks and instances");
            Err(cursor.reject(problem))
        } else if primitive {
            transition(cursor).map(|transition| transitions.push(transition))
        } else if at_new_clock(cursor) {
            new_clock(cursor).map(|clock| clocks.push(clock))
        } else {
            instance(cursor).map(|instance| instances.push(instance))
        };
        match parsed {
            Ok(()) => drop(cursor.eat(",") || cursor.eat(";")),
            Err(_) => {
                let last = if primitive { ";" } else { ")" };
                cursor.recover(start, |cursor, braces| {
                    cursor.at(last)
                        || braces == 0 && cursor.at("}")
                        || at_declaration(cursor, "relation")
                });
                if at_declaration(cursor, "relation") {
                    return cursor.problems.check().map(|()| Body::Primitive(transitions));
                }
                cursor.eat(last);
            }
        }
    }
    cursor.close("}", opening)?;
    Ok(if primitive { Body::Primitive(transitions) } else { Body::Composite { clocks, instances } })
}

fn transition(cursor: &mut Cursor) -> Parsed<Transition> {
    let start = cursor.span();
    let guard = optional_in_square_brackets(cursor, expression)?;
    let (mut clocks, mut absent) = (Vec::new(), Vec::new());
    bracketed(cursor, ["{", "}"], |cursor| {
        let list = if cursor.eat("!") { &mut absent } else { &mut clocks };
        cursor.name("a clock's name").map(|clock| list.push(clock))
    })?;
    let action = optional_in_square_brackets(cursor, |cursor| {
        let action = statement(cursor)?;
        if cursor.is_name(0) || cursor.at(";") && cursor.peek(1).kind == TokenKind::Word {
            let problem =
                cursor.mismatch("`]`").help("an action is one statement; put several in `{ ... }`");
            return Err(cursor.reject(problem));
        }
        Ok(action)
    })?;
    let span = cursor.since(start);
    if !cursor.eat(";") {
        cursor.reject(cursor.mismatch("`;`").related(span, "after this transition"));
    }
    Ok(Transition { guard, clocks, absent, action, span })
}

fn optional_in_square_brackets<T>(
    cursor: &mut Cursor,
    inside: impl FnOnce(&mut Cursor) -> Parsed<T>,
) -> Parsed<Option<T>> {
    let opening: Span = cursor.span();
    if !cursor.eat("[") {
        return Ok(None);
    }
    let parsed = inside(cursor)?;
    cursor.close("]", opening)?;
    Ok(Some(parsed))
}
