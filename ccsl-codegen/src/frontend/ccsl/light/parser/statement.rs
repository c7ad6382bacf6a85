use super::{
    Parsed,
    expression::{every, expression},
    names::{clock, keyword, name, no_keyword, starts_definition},
    number::number,
};
use crate::{
    frontend::ccsl::light::syntax::{Bounds, Call, Statement, StatementKind},
    source::{Cursor, Name, Problem, Reported},
};

const KEYWORDS: &[&str] = &[
    "Precedence",
    "Alternates",
    "SubClocking",
    "Synchronizes",
    "Exclusion",
    "Let",
    "repeat",
    "call",
];

/// The symbols that stand between clocks, each with the keyword that it belongs to.
const SYMBOLS: &[(&str, &str)] = &[
    ("<", "Precedence"),
    ("<=", "Precedence"),
    ("~", "Alternates"),
    ("<-", "SubClocking"),
    ("=", "Synchronizes"),
    ("#", "Exclusion"),
];

pub(super) fn at_keyword(cursor: &Cursor) -> bool {
    KEYWORDS.contains(&cursor.peek_text(0))
}

pub(super) fn statement(cursor: &mut Cursor, statements: &mut Vec<Statement>) -> Parsed<()> {
    let start = cursor.span();
    let kind = if cursor.eat("Precedence") {
        return chain(cursor, &["<", "<="], statements);
    } else if cursor.eat("Synchronizes") {
        return chain(cursor, &["="], statements);
    } else if cursor.eat("SubClocking") {
        let first = clock(cursor)?;
        if cursor.at("<-") {
            return links(cursor, first, &["<-"], statements);
        }
        StatementKind::Mention(first)
    } else if cursor.eat("Alternates") {
        alternates(cursor)?
    } else if cursor.eat("Exclusion") {
        exclusion(cursor)?
    } else if cursor.eat("call") {
        call(cursor)?
    } else if cursor.eat("repeat") {
        StatementKind::Definition(clock(cursor)?, every(cursor)?)
    } else if cursor.eat("Let") {
        let defined = clock(cursor)?;
        if !cursor.eat("=") {
            keyword(cursor, "be")?;
        }
        StatementKind::Definition(defined, expression(cursor)?)
    } else if starts_definition(cursor, 0) {
        let defined = clock(cursor)?;
        cursor.advance();
        StatementKind::Definition(defined, expression(cursor)?)
    } else {
        return Err(no_statement(cursor));
    };
    statements.push(Statement { kind, span: cursor.since(start) });
    Ok(())
}

fn no_statement(cursor: &mut Cursor) -> Reported {
    let near = |(symbol, _): &&(&str, &str)| cursor.at(symbol) || cursor.peek_text(1) == *symbol;
    let Some((symbol, keyword)) = SYMBOLS.iter().find(near) else {
        return no_keyword(cursor, "a statement");
    };
    let help = format!("`{symbol}` belongs in a statement that starts with `{keyword}`");
    cursor.reject(cursor.mismatch("a statement").help(help))
}

fn chain(cursor: &mut Cursor, symbols: &[&str], statements: &mut Vec<Statement>) -> Parsed<()> {
    let first = clock(cursor)?;
    if !symbols.contains(&cursor.peek_text(0)) {
        return Err(cursor.expected(&format!("`{}`", symbols.join("` or `"))));
    }
    links(cursor, first, symbols, statements)
}

fn links(
    cursor: &mut Cursor,
    mut previous: Name,
    symbols: &[&str],
    statements: &mut Vec<Statement>,
) -> Parsed<()> {
    while let Some(&symbol) = symbols.iter().find(|symbol| cursor.at(symbol)) {
        cursor.advance();
        let has_bounds = matches!(symbol, "<" | "<=") && cursor.at("(");
        let bounds = if has_bounds { bounds(cursor)? } else { Bounds::default() };
        let right = clock(cursor)?;
        let left = std::mem::replace(&mut previous, right.clone());
        let span = cursor.since(left.span);
        let kind = match symbol {
            "=" => StatementKind::Synchronizes(left, right),
            "<-" => StatementKind::Subclock(left, right),
            _ => StatementKind::Precedence { left, right, strict: symbol == "<", bounds },
        };
        statements.push(Statement { kind, span });
    }
    Ok(())
}

fn bounds(cursor: &mut Cursor) -> Parsed<Bounds> {
    cursor.advance();
    let mut bounds = Bounds::default();
    while !cursor.eat(")") {
        let (word, span) = (cursor.peek_text(0), cursor.span());
        let bound = match word {
            "init" => &mut bounds.init,
            "max" => &mut bounds.max,
            _ => {
                let problem = cursor.mismatch("`init:`, `max:` or `)`");
                return Err(cursor.reject(problem.suggest(word, ["init", "max"])));
            }
        };
        cursor.advance();
        cursor.expect(":")?;
        if let Some(first) = bound.replace(number(cursor)?) {
            let problem = Problem::error(span, format!("`{word}` is given twice"));
            cursor.problems.add(problem.related(first.span, "its first value"));
        }
        cursor.eat(",");
    }
    Ok(bounds)
}

fn alternates(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let left = clock(cursor)?;
    cursor.expect("~")?;
    let right = clock(cursor)?;
    if cursor.at("~") {
        let problem = Problem::error(cursor.span(), "`Alternates` takes exactly two clocks");
        return Err(cursor.reject(problem.help("write a statement for each pair")));
    }
    Ok(StatementKind::Alternates(left, right))
}

fn exclusion(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let mut clocks = vec![clock(cursor)?];
    cursor.expect("#")?;
    loop {
        clocks.push(clock(cursor)?);
        if !cursor.eat("#") {
            return Ok(StatementKind::Exclusion(clocks));
        }
    }
}

fn call(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let name = name(cursor, "a macro's name")?;
    let clocks = cursor.list(|cursor| {
        if cursor.peek_text(0).starts_with(|first: char| first.is_ascii_digit()) {
            let problem = cursor.mismatch("a clock's name");
            return Err(cursor.reject(problem.help("numbers go in a second list: `f(a, b)(1)`")));
        }
        clock(cursor)
    })?;
    let numbers = if cursor.at("(") { cursor.list(number)? } else { Vec::new() };
    Ok(StatementKind::Call(Call { name, clocks, numbers }))
}
