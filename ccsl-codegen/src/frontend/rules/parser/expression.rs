//! Reads expressions, with Python's precedence.

use super::Parsed;
use crate::{
    frontend::rules::{
        ast::{Expr, Kind, Number},
        types::{Arithmetic, Comparison},
    },
    limits,
    source::{Cursor, Name, Problem, Span, TokenKind},
};

pub(super) const ARITHMETIC: [(&str, Arithmetic); 5] = [
    ("+", Arithmetic::Add),
    ("-", Arithmetic::Subtract),
    ("*", Arithmetic::Multiply),
    ("/", Arithmetic::Divide),
    ("%", Arithmetic::Remainder),
];

pub(super) fn starts_operand(cursor: &Cursor, ahead: usize) -> bool {
    let text = cursor.peek_text(ahead);
    matches!(cursor.peek(ahead).kind, TokenKind::Number | TokenKind::String)
        || cursor.is_name(ahead) && text != "within"
        || ["not", "true", "false", "(", "$", "-", "!", "["].contains(&text)
}

/// Names joined by dots. It leaves a `.method(`.
pub(super) fn path(cursor: &mut Cursor, what: &str) -> Parsed<Name> {
    let mut path = cursor.name(what)?;
    while cursor.at(".") && cursor.peek(1).kind == TokenKind::Word && cursor.peek_text(2) != "(" {
        cursor.advance();
        path.text.extend([".", cursor.peek_text(0)]);
        path.span = path.span.to(cursor.advance());
    }
    Ok(path)
}

/// The expression from `start` to the last token taken.
pub(super) fn made(cursor: &mut Cursor, start: Span, kind: Kind) -> Parsed<Expr> {
    let size = kind.operands().iter().map(|operand| operand.size).sum::<usize>()
        + usize::from(!kind.operands().is_empty());
    if size > limits::RULE_OPERATORS {
        let message = format!("more than {} operators in one expression", limits::RULE_OPERATORS);
        let problem = Problem::limit(cursor.previous_span(), message)
            .help("split it into several statements");
        cursor.give_up();
        return Err(cursor.problems.error(problem));
    }
    Ok(Expr { kind, span: cursor.since(start), size })
}

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    let conjunction =
        |cursor: &mut Cursor| chain(cursor, negation, |text| (text == "and").then_some(Kind::And));
    let parsed = chain(cursor, conjunction, |text| (text == "or").then_some(Kind::Or))?;
    match cursor.peek_text(0) {
        "&&" | "&" => Err(foreign(cursor, "and")),
        "||" | "|" => Err(foreign(cursor, "or")),
        _ => Ok(parsed),
    }
}

fn foreign(cursor: &mut Cursor, word: &str) -> crate::source::Reported {
    let problem =
        Problem::error(cursor.span(), format!("`{}` is not an operator", cursor.peek_text(0)));
    cursor.reject(problem.help(format!("write `{word}`")))
}

/// Operands with operators between them, grouped to the left.
fn chain<Join: FnOnce(Box<[Expr; 2]>) -> Kind>(
    cursor: &mut Cursor,
    operand: impl Fn(&mut Cursor) -> Parsed<Expr>,
    operator: impl Fn(&str) -> Option<Join>,
) -> Parsed<Expr> {
    let (start, mut left) = (cursor.span(), operand(cursor)?);
    while let Some(join) = operator(cursor.peek_text(0)) {
        cursor.advance();
        let right = operand(cursor)?;
        left = made(cursor, start, join(Box::new([left, right])))?;
    }
    Ok(left)
}

fn negation(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    if cursor.eat("not") {
        let operand = cursor.nested(negation)?;
        return made(cursor, start, Kind::Not(Box::new(operand)));
    }
    let left = sum(cursor)?;
    let Some(comparison) = comparator(cursor) else { return Ok(left) };
    cursor.advance();
    let right = sum(cursor)?;
    if comparator(cursor).is_some() {
        let problem = Problem::error(cursor.span(), "comparisons do not chain");
        return Err(cursor.reject(problem.help("join two comparisons with `and`")));
    }
    made(cursor, start, Kind::Compare(comparison, Box::new([left, right])))
}

pub(super) fn comparator(cursor: &Cursor) -> Option<Comparison> {
    Some(match cursor.peek_text(0) {
        "==" => Comparison::Equal,
        "!=" => Comparison::NotEqual,
        "<" => Comparison::Less,
        "<=" => Comparison::LessOrEqual,
        ">" => Comparison::Greater,
        ">=" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

pub(super) fn sum(cursor: &mut Cursor) -> Parsed<Expr> {
    let among = |rows: &'static [(&str, Arithmetic)]| {
        move |text: &str| {
            let &(_, operator) = rows.iter().find(|row| row.0 == text)?;
            Some(move |operands| Kind::Arithmetic(operator, operands))
        }
    };
    chain(cursor, |cursor| chain(cursor, signed, among(&ARITHMETIC[2..])), among(&ARITHMETIC[..2]))
}

fn signed(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let Some(&(_, operator)) = ARITHMETIC[..2].iter().find(|row| cursor.at(row.0)) else {
        return operand(cursor);
    };
    let zero = Expr { kind: Kind::Number(Number::whole(0)), span: cursor.advance(), size: 0 };
    let operand = cursor.nested(signed)?;
    made(cursor, start, Kind::Arithmetic(operator, Box::new([zero, operand])))
}

fn operand(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let kind = match cursor.peek_text(0) {
        "(" => {
            cursor.advance();
            let inner = cursor.nested(expression)?;
            return cursor.close(")", start).map(|_| inner);
        }
        "[" => return Err(cursor.unsupported("lists")),
        "{" => return Err(cursor.unsupported("maps")),
        "!" => return Err(foreign(cursor, "not")),
        "$" => built_in(cursor)?,
        truth @ ("true" | "false") => {
            cursor.advance();
            Kind::Bool(truth == "true")
        }
        "in" if cursor.is_name(1) && !["within", "to"].contains(&cursor.peek_text(1)) => {
            cursor.advance();
            Kind::In(path(cursor, "the name of a state")?)
        }
        _ if cursor.kind() == TokenKind::Number => Kind::Number(number(cursor)?),
        _ if cursor.kind() == TokenKind::String => Kind::Text(cursor.take_name().text),
        _ => named(cursor)?,
    };
    made(cursor, start, kind)
}

fn built_in(cursor: &mut Cursor) -> Parsed<Kind> {
    cursor.advance();
    let kind = match cursor.peek_text(0) {
        "time" => Kind::Now,
        "time_alert" => Kind::TimeAwake,
        "INIT" => {
            return Err(
                cursor.reject(Problem::error(cursor.span(), "`$INIT` can only follow `on`"))
            );
        }
        _ => return Err(cursor.expected("`$time` or `$time_alert`")),
    };
    cursor.advance();
    Ok(kind)
}

fn named(cursor: &mut Cursor) -> Parsed<Kind> {
    let name = path(cursor, "an expression")?;
    match cursor.peek_text(0) {
        "(" => Err(cursor.unsupported("functions")),
        "[" => Err(cursor.unsupported("lists and maps")),
        "->" => {
            cursor.advance();
            Ok(Kind::Transition(Box::new([name, path(cursor, "the name of a state")?])))
        }
        "." => {
            cursor.advance();
            let method = match cursor.peek_text(0) {
                "count" => Kind::Count,
                "time" => Kind::TimeOf,
                _ if cursor.peek_text(1) == "(" => {
                    return Err(cursor.unsupported("functions other than `count()` and `time()`"));
                }
                _ => return Err(cursor.expected("the name of a member")),
            };
            cursor.advance();
            let opening = cursor.advance();
            cursor.close(")", opening).map(|_| method(name))
        }
        _ => Ok(Kind::Name(name.text)),
    }
}

fn number(cursor: &mut Cursor) -> Parsed<Number> {
    let (text, span) = (cursor.peek_text(0), cursor.advance());
    let digits = text.replace('_', "");
    let integer = match digits.split_at_checked(2) {
        Some(("0x", digits)) => u64::from_str_radix(digits, 16),
        Some(("0b", digits)) => u64::from_str_radix(digits, 2),
        _ => digits.parse(),
    };
    match (integer, digits.parse::<f64>()) {
        (Ok(integer), _) => Ok(Number::whole(integer.into())),
        (_, Ok(real)) if real.is_finite() => Ok(Number { integer: None, real, is_declared: false }),
        (_, Ok(_)) => Err(cursor.problems.error(Problem::error(span, "this number is too large"))),
        _ => {
            let problem = Problem::error(span, format!("`{text}` is not a number"));
            Err(cursor.problems.error(
                problem.help("numbers look like `12`, `0x1f`, `1.5` or `1e-3`, without a unit"),
            ))
        }
    }
}
