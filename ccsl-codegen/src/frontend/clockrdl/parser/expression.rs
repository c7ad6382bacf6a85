use super::{Parsed, at_new_clock, bracketed, new_clock};
use crate::{
    frontend::clockrdl::ast::{BinaryOp, Expr, ExprKind, UnaryOp},
    limits,
    source::{Cursor, Problem, Span, TokenKind},
};

/// The binary operators, loosest first.
const LEVELS: &[&[(&str, BinaryOp)]] = &[
    &[
        ("|", BinaryOp::Or),
        ("&", BinaryOp::And),
        ("nor", BinaryOp::Nor),
        ("nand", BinaryOp::Nand),
        ("xor", BinaryOp::Xor),
    ],
    &[("=", BinaryOp::Equal), ("!=", BinaryOp::NotEqual)],
    &[
        ("<", BinaryOp::Less),
        ("<=", BinaryOp::LessOrEqual),
        (">", BinaryOp::Greater),
        (">=", BinaryOp::GreaterOrEqual),
    ],
    &[("+", BinaryOp::Add), ("-", BinaryOp::Subtract)],
    &[("*", BinaryOp::Multiply), ("/", BinaryOp::Divide), ("%", BinaryOp::Remainder)],
];
const LOGICAL_LEVEL: usize = 0;

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.nested(|cursor| {
        let start = cursor.span();
        let mut chain = Chain::new(start, binary(cursor, 0)?);
        while cursor.eat("?") {
            let then = Box::new(expression(cursor)?);
            cursor.expect(":")?;
            let otherwise = Box::new(binary(cursor, 0)?);
            if cursor.at("?") {
                let problem = Problem::warning(cursor.span(), "`?:` groups to the left")
                    .label("everything before this is the condition")
                    .help("add brackets to show what is meant");
                cursor.problems.add(problem);
            }
            chain = chain.extend(cursor, |condition| ExprKind::Conditional {
                condition,
                then,
                otherwise,
            })?;
        }
        Ok(chain.expr)
    })
}

/// An expression that grows to the right, without recursion in the parser but not in later passes.
struct Chain {
    start: Span,
    expr: Expr,
    /// Worked out on the first extension, since most expressions have none.
    height: Option<usize>,
}

impl Chain {
    fn new(start: Span, expr: Expr) -> Self {
        Self { start, expr, height: None }
    }

    fn extend(self, cursor: &mut Cursor, wrap: impl FnOnce(Box<Expr>) -> ExprKind) -> Parsed<Self> {
        let left = self.height.unwrap_or_else(|| height(&self.expr));
        let expr = Expr { kind: wrap(Box::new(self.expr)), span: cursor.since(self.start) };
        let height = expr.children().into_iter().skip(1).map(height).fold(left, usize::max) + 1;
        if height > limits::EXPRESSION_HEIGHT {
            let message = format!("more than {} operators in one chain", limits::EXPRESSION_HEIGHT);
            return Err(cursor.reject(Problem::limit(cursor.previous_span(), message)));
        }
        Ok(Self { start: self.start, expr, height: Some(height) })
    }
}

fn height(expr: &Expr) -> usize {
    expr.children().into_iter().map(|child| height(child) + 1).max().unwrap_or(0)
}

fn binary(cursor: &mut Cursor, level: usize) -> Parsed<Expr> {
    let Some(operators) = LEVELS.get(level) else { return unary(cursor) };
    let start = cursor.span();
    let mut chain = Chain::new(start, binary(cursor, level + 1)?);
    let mut previous: Option<&str> = None;
    loop {
        reject_foreign_operator(cursor)?;
        let found = operators.iter().find(|(text, _)| cursor.at(text));
        let closes_queue = cursor.at("|") && cursor.peek_text(1) == "}";
        let Some(&(text, operator)) = found.filter(|_| !closes_queue) else {
            return Ok(chain.expr);
        };
        if let Some(other) =
            previous.replace(text).filter(|&other| level == LOGICAL_LEVEL && other != text)
        {
            let problem = Problem::warning(
                cursor.span(),
                format!("`{other}` and `{text}` bind equally tightly"),
            )
            .label(format!("this reads as `(a {other} b) {text} c`"))
            .help("add brackets to show what is meant");
            cursor.problems.add(problem);
        }
        warn_of_swallowed_sign(cursor);
        cursor.advance();
        let right = Box::new(binary(cursor, level + 1)?);
        chain = chain.extend(cursor, |left| ExprKind::Binary { operator, left, right })?;
    }
}

fn reject_foreign_operator(cursor: &mut Cursor) -> Parsed<()> {
    let (found, meant) = match (cursor.peek_text(0), cursor.peek_text(1)) {
        ("==", _) => ("==", "="),
        ("&&", _) => ("&&", "&"),
        ("|", "|") => ("||", "|"),
        _ => return Ok(()),
    };
    let problem = Problem::error(cursor.span(), format!("ClockRDL has no `{found}`"));
    Err(cursor.reject(problem.help(format!("write `{meant}`"))))
}

/// `[1 -2]` looks like two elements.
fn warn_of_swallowed_sign(cursor: &mut Cursor) {
    let (sign, here) = (cursor.peek_text(0), cursor.span().range());
    let apart_from_left = cursor.previous_span().range().end < here.start;
    if matches!(sign, "-" | "+") && apart_from_left && cursor.peek(1).span.range().start == here.end
    {
        let problem = Problem::warning(
            cursor.span(),
            format!("this `{sign}` joins its two sides into one value"),
        )
        .help("put a comma before it for two values, or a blank after it for one");
        cursor.problems.add(problem);
    }
}

fn unary(cursor: &mut Cursor) -> Parsed<Expr> {
    let operator = match cursor.peek_text(0) {
        "!" => UnaryOp::Not,
        "+" => UnaryOp::Plus,
        "-" => UnaryOp::Minus,
        _ => return postfix(cursor),
    };
    let start = cursor.advance();
    let kind = if operator == UnaryOp::Minus && cursor.kind() == TokenKind::Number {
        // The lowest integer has no positive twin to negate.
        ExprKind::Int(cursor.take_integer(true))
    } else {
        ExprKind::Unary { operator, operand: Box::new(cursor.nested(unary)?) }
    };
    Ok(Expr { kind, span: cursor.since(start) })
}

fn postfix(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let mut chain = Chain::new(start, atom(cursor)?);
    loop {
        if cursor.eat(".") {
            let name = cursor.name("a field or a method")?;
            let arguments = if cursor.at("(") { Some(arguments(cursor)?) } else { None };
            chain = chain.extend(cursor, |base| ExprKind::Member { base, name, arguments })?;
        } else if let Some(index) = index(cursor)? {
            chain =
                chain.extend(cursor, |base| ExprKind::Index { base, index: Box::new(index) })?;
        } else {
            return Ok(chain.expr);
        }
    }
}

/// An index holds exactly one expression. Any other `[...]` is the next item of a list.
fn index(cursor: &mut Cursor) -> Parsed<Option<Expr>> {
    let start = cursor.position;
    if !cursor.at("[") || cursor.dead_ends.contains(&start) {
        return Ok(None);
    }
    cursor.advance();
    if !cursor.at("]") {
        let index = expression(cursor)?;
        if cursor.eat("]") {
            return Ok(Some(index));
        }
    }
    cursor.position = start;
    cursor.dead_ends.insert(start);
    Ok(None)
}

fn arguments(cursor: &mut Cursor) -> Parsed<Vec<Expr>> {
    bracketed(cursor, ["(", ")"], expression)
}

fn atom(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.span();
    let kind = if cursor.kind() == TokenKind::Number {
        ExprKind::Int(cursor.take_integer(false))
    } else if cursor.eat("true") {
        ExprKind::Bool(true)
    } else if cursor.eat("false") {
        ExprKind::Bool(false)
    } else if at_new_clock(cursor) {
        ExprKind::NewClock(new_clock(cursor)?)
    } else if cursor.is_name(0) {
        let name = cursor.take_name();
        if cursor.at("(") {
            ExprKind::Call { function: name, arguments: arguments(cursor)? }
        } else {
            ExprKind::Name(name)
        }
    } else if cursor.eat("(") {
        let inner = expression(cursor)?;
        cursor.close(")", start)?;
        inner.kind
    } else if cursor.at("[") {
        ExprKind::Array(bracketed(cursor, ["[", "]"], expression)?)
    } else if cursor.at("{") && cursor.peek_text(1) == "|" {
        cursor.advance();
        let items = bracketed(cursor, ["|", "|"], expression)?;
        cursor.close("}", start)?;
        ExprKind::Queue(items)
    } else if cursor.at("{") {
        ExprKind::Record(bracketed(cursor, ["{", "}"], |cursor| {
            let field = cursor.name("a field's name")?;
            cursor.expect("=")?;
            Ok((field, expression(cursor)?))
        })?)
    } else {
        return Err(cursor.expected("an expression"));
    };
    Ok(Expr { kind, span: cursor.since(start) })
}
