//! Reads declarations and the heads of rules.

mod expression;
mod statement;

use super::{
    ast::{Block, Declaration, Expr, File, Head, Import, Kind, Rule},
    types::Type,
};
use crate::{
    limits,
    source::{Cursor, FileId, Lexicon, Name, Parsed, Problem, Problems, TokenKind},
};
use expression::{expression, path, starts_operand};

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        "->", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "%=", "&&", "||", "(", ")", "[", "]",
        "{", "}", ",", ";", ":", ".", "=", "<", ">", "+", "-", "*", "/", "%", "$", "!", "&", "|",
    ],
    quotes: &['"', '\''],
    line_comments: &["#", "//"],
    has_fractions: true,
    reserved: &["and", "or", "not", "if", "elif", "else", "true", "false"],
    ..Lexicon::PLAIN
};

const HEADS: [&str; 5] = ["on", "once", "from", "to", "state_machine"];
const DECLARATIONS: [&str; 7] = ["import", "event", "var", "const", "time", "string", "rule"];

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// Expressions that `switch` has copied.
    copied: usize,
    /// The branches that lead to the present statement. Each is a level of nesting for later passes.
    open_branches: usize,
}

pub(crate) fn parse(id: FileId, text: &str, problems: &mut Problems) -> File {
    let mut parser =
        Parser { cursor: Cursor::new(id, text, &LEXICON, problems), copied: 0, open_branches: 0 };
    let mut file = File::default();
    while !parser.cursor.at_end() {
        let start = parser.cursor.position;
        if parser.item(&mut file).is_err() {
            parser.cursor.recover(start, ends_statement);
        }
    }
    file
}

fn ends_statement(cursor: &Cursor, braces: usize) -> bool {
    braces == 0
        && [";", "}"].contains(&cursor.previous_text())
        && !cursor.at("else")
        && !cursor.at("elif")
}

/// A keyword is one only before an operand, so that a clock or a variable may have its name.
fn keyword<'a>(cursor: &Cursor<'a>) -> &'a str {
    if starts_operand(cursor, 1) { cursor.peek_text(0) } else { "" }
}

impl Parser<'_> {
    fn item(&mut self, file: &mut File) -> Parsed<()> {
        let cursor = &mut self.cursor;
        let is_declaration = cursor.peek(1).kind != TokenKind::Symbol;
        match keyword(cursor) {
            "import" if is_declaration => file.imports.push(import(cursor)?),
            "event" | "var" | "const" | "time" | "string" if is_declaration => {
                file.declarations.push(declaration(cursor)?);
            }
            _ if cursor.eat(";") => return Ok(()),
            _ => return self.rule().map(|rule| file.rules.push(rule)),
        }
        cursor.expect(";").map(drop)
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let cursor = &mut self.cursor;
        let (start, indentation, mut label) = (cursor.span(), cursor.indentation(), None);
        if cursor.at("rule") && cursor.peek(1).kind == TokenKind::Word && cursor.peek_text(2) == ":"
        {
            cursor.advance();
            label = Some(cursor.take_name());
            cursor.advance();
        }
        let head = head(cursor)?;
        let body = match head {
            Head::Machine(_) => cursor.expect(";").map(|_| Block::new())?,
            Head::Always => self.block()?,
            _ => self.body()?,
        };
        if !matches!(head, Head::Always | Head::Machine(_)) {
            warn_of_stray_statement(&mut self.cursor, indentation);
        }
        Ok(Rule { label, span: self.cursor.since(start), head, body })
    }
}

/// After a rule without braces, whose first line has this `indentation`.
fn warn_of_stray_statement(cursor: &mut Cursor, indentation: Option<usize>) {
    let is_deeper = indentation.is_some() && cursor.indentation() > indentation;
    let has_head = HEADS.contains(&keyword(cursor)) || DECLARATIONS.contains(&keyword(cursor));
    if is_deeper && cursor.previous_text() == ";" && !has_head && !cursor.at_end() {
        let problem =
            Problem::warning(cursor.span(), "this is a rule of its own, though it is indented");
        cursor.problems.add(problem.help("put braces around the statements of the rule above"));
    }
}

fn head(cursor: &mut Cursor) -> Parsed<Head> {
    let after =
        |cursor: &mut Cursor, word| cursor.eat(word).then(|| expression(cursor)).transpose();
    Ok(match keyword(cursor) {
        "on" => {
            cursor.advance();
            let triggers = cursor.separated(trigger)?;
            Head::On {
                at_start: triggers.iter().any(Option::is_none),
                triggers: triggers.into_iter().flatten().collect(),
            }
        }
        "once" => {
            cursor.advance();
            Head::Once(expression(cursor)?)
        }
        "from" | "to" => Head::Span { from: after(cursor, "from")?, to: after(cursor, "to")? },
        "state_machine" => {
            cursor.advance();
            Head::Machine(cursor.separated(|cursor| path(cursor, "the name of a state"))?)
        }
        _ => Head::Always,
    })
}

/// `None` for `$INIT`.
fn trigger(cursor: &mut Cursor) -> Parsed<Option<Expr>> {
    if cursor.at("$") && cursor.peek_text(1) == "INIT" {
        cursor.position += 2;
        return Ok(None);
    }
    let trigger = expression(cursor)?;
    if matches!(trigger.kind, Kind::Name(_) | Kind::Transition(_)) {
        return Ok(Some(trigger));
    }
    let problem = Problem::error(trigger.span, "`on` takes only events and transitions");
    Err(cursor
        .problems
        .error(problem.help("split them by commas, or write `once` for a condition")))
}

fn import(cursor: &mut Cursor) -> Parsed<Import> {
    cursor.advance();
    let file = cursor.file_name()?;
    let root = cursor.eat("root").then(|| path(cursor, "the name of a spec")).transpose()?;
    Ok(Import { file, root })
}

fn declaration(cursor: &mut Cursor) -> Parsed<Declaration> {
    let (word, start) = (cursor.peek_text(0), cursor.advance());
    let typed = |cursor: &mut Cursor| cursor.eat(":").then(|| ty(cursor)).transpose();
    Ok(match word {
        "event" => {
            let event = cursor.name("the name of an event")?;
            let members = if cursor.at("(") { cursor.list(member)? } else { Vec::new() };
            Declaration::Event(event, members)
        }
        "var" => {
            let (name, ty) = (cursor.name("the name of a variable")?, typed(cursor)?);
            Declaration::Variable(
                name,
                ty,
                cursor.eat("=").then(|| expression(cursor)).transpose()?,
            )
        }
        "const" => {
            let (name, ty) = (cursor.name("the name of a constant")?, typed(cursor)?);
            cursor.expect("=")?;
            Declaration::Constant(name, ty, expression(cursor)?)
        }
        "time" => Declaration::Time(ty(cursor)?, cursor.since(start)),
        _ => match cursor.peek_text(0).parse() {
            Ok(bytes @ 1..=limits::TEXT_BYTES) => {
                Declaration::TextCapacity(bytes, start.to(cursor.advance()))
            }
            _ => {
                return Err(
                    cursor.expected(&format!("a number of bytes from 1 to {}", limits::TEXT_BYTES))
                );
            }
        },
    })
}

fn member(cursor: &mut Cursor) -> Parsed<(Name, Type)> {
    if cursor.kind() != TokenKind::Word {
        return Err(cursor.expected("the name of a member"));
    }
    let name = cursor.take_name();
    cursor.expect(":")?;
    Ok((name, ty(cursor)?))
}

fn ty(cursor: &mut Cursor) -> Parsed<Type> {
    let Some(&(_, ty)) = Type::NAMED.iter().find(|row| cursor.at(row.0)) else {
        let names = Type::NAMED.map(|row| row.0);
        let problem = cursor.mismatch("a type").suggest_or_list("", "the types are", &names);
        return Err(cursor.reject(problem));
    };
    cursor.advance();
    Ok(ty)
}
