//! Reads operators, by precedence.

use super::{
    Parsed, Parser,
    types::sampler,
    words::{name, number, starts_operand},
};
use crate::{
    Dialect,
    frontend::lustre::ast::{Binary, Counting, Expr, Kind, Selector, Unary},
    limits,
    source::{Cursor, Problem, Span, TokenKind},
};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Arrow,
    Implies,
    Or,
    And,
    Comparison,
    Not,
    Sum,
    Product,
    When,
    Fby,
    Prefix,
}

/// Its own level, and that of its right operand.
fn levels(operator: Binary) -> (Level, Level) {
    match operator {
        Binary::Implies => (Level::Implies, Level::Implies),
        Binary::Or | Binary::Xor => (Level::Or, Level::And),
        Binary::And => (Level::And, Level::Comparison),
        Binary::Add | Binary::Subtract => (Level::Sum, Level::Product),
        Binary::Multiply | Binary::Divide | Binary::Div | Binary::Mod => {
            (Level::Product, Level::When)
        }
        _ => (Level::Comparison, Level::Not),
    }
}

fn too_long(cursor: &mut Cursor, span: Span) -> Problem {
    let message =
        format!("more than {} operators, each an operand of the next", limits::EXPRESSION_HEIGHT);
    cursor.give_up();
    Problem::limit(span, message).help("give a part of the expression a name")
}

/// The expression from `start` to the last token taken.
pub(super) fn made(cursor: &mut Cursor, start: Span, kind: Kind) -> Parsed<Expr> {
    let height = kind.operand_height() + 1;
    if height > limits::EXPRESSION_HEIGHT {
        let problem = too_long(cursor, cursor.previous_span());
        return Err(cursor.problems.error(problem));
    }
    Ok(Expr { kind, span: cursor.since(start), height })
}

impl Parser<'_> {
    /// Expressions split by commas, as a list if there are several. In L2C, `fby` joins two such.
    pub(super) fn flows(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let first = self.bare_list(cursor)?;
        if self.dialect != Dialect::L2c || !cursor.eat("fby") {
            return Ok(first);
        }
        let (start, flow) = (first.span, self.bare_list(cursor)?);
        made(cursor, start, Kind::Fby(Box::new([first, flow]), None))
    }

    pub(super) fn bare_list(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let (start, mut items) =
            (cursor.span(), cursor.separated(|cursor| self.expression(cursor))?);
        if items.len() == 1 { Ok(items.remove(0)) } else { made(cursor, start, Kind::List(items)) }
    }

    pub(super) fn expression(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        self.from(cursor, Level::Arrow)
    }

    /// An expression of operators no looser than `level`.
    pub(super) fn from(&self, cursor: &mut Cursor, level: Level) -> Parsed<Expr> {
        if self.depth.get() == limits::EXPRESSION_HEIGHT {
            let problem = too_long(cursor, cursor.span());
            return Err(cursor.problems.error(problem));
        }
        self.depth.set(self.depth.get() + 1);
        let parsed = self.prefixed(cursor).and_then(|left| self.infixes(cursor, left, level));
        self.depth.set(self.depth.get() - 1);
        parsed
    }

    fn infixes(&self, cursor: &mut Cursor, mut left: Expr, level: Level) -> Parsed<Expr> {
        loop {
            let (start, text) = (left.span, cursor.peek_text(0));
            let (own, right) = match (text, Binary::named(text)) {
                (_, Some(operator)) => levels(operator),
                ("->", _) => (Level::Arrow, Level::Arrow),
                ("when", _) => (Level::When, Level::When),
                ("fby", _) if self.dialect != Dialect::L2c => (Level::Fby, Level::Fby),
                _ => return Ok(left),
            };
            if own < level {
                return Ok(left);
            }
            cursor.advance();
            let kind = if own == Level::When {
                Kind::When(Box::new(left), sampler(cursor)?)
            } else {
                let operands = Box::new([left, self.from(cursor, right)?]);
                match Binary::named(text) {
                    Some(operator) => Kind::Binary(operator, operands),
                    None if own == Level::Arrow => Kind::Arrow(operands),
                    None => Kind::Fby(operands, None),
                }
            };
            left = made(cursor, start, kind)?;
        }
    }

    /// Is the word, which could be a name, an operator here?
    pub(super) fn is_operator(&self, cursor: &Cursor) -> bool {
        let (word, next) = (cursor.peek_text(0), cursor.peek_text(1));
        match next {
            "(" => !self.nodes.contains(word),
            "-" | "+" => ["int", "real"].contains(&word),
            "[" => ["nor", "int", "real"].contains(&word),
            "$" => false,
            _ => starts_operand(cursor, 1),
        }
    }

    fn prefixed(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let (start, text) = (cursor.span(), cursor.peek_text(0));
        if cursor.peek_text(1) == "$" && Unary::named(text).is_some() && cursor.peek_text(2) == "("
        {
            return self.postfixed(cursor);
        }
        let operand = |cursor: &mut Cursor, level| {
            cursor.advance();
            self.from(cursor, level).map(Box::new)
        };
        let kind = match (text, Unary::named(text)) {
            ("if", _) => self.conditional(cursor)?,
            ("with", _) if self.is_operator(cursor) => {
                return Err(cursor.unsupported("static parameters and static recursion"));
            }
            ("not", _) => Kind::Unary(Unary::Not, operand(cursor, Level::Not)?),
            ("-", _) if is_negative_number(cursor) => return self.postfixed(cursor),
            (_, Some(operator)) if !cursor.is_name(0) || self.is_operator(cursor) => {
                Kind::Unary(operator, operand(cursor, Level::Prefix)?)
            }
            ("pre", _) => Kind::Pre(operand(cursor, Level::Prefix)?),
            ("current", _) if self.is_operator(cursor) => {
                Kind::Current(operand(cursor, Level::Prefix)?)
            }
            ("nor", _) if self.is_operator(cursor) => {
                Kind::Count(Counting::None, operand(cursor, Level::Prefix)?)
            }
            ("#", _) => Kind::Count(Counting::AtMostOne, operand(cursor, Level::Prefix)?),
            _ => return self.postfixed(cursor),
        };
        made(cursor, start, kind)
    }

    fn conditional(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        let opening = cursor.advance();
        let condition = self.expression(cursor)?;
        cursor.close("then", opening)?;
        let then = self.expression(cursor)?;
        cursor.close("else", opening)?;
        let reach = if self.dialect == Dialect::L2c { Level::Implies } else { Level::Arrow };
        Ok(Kind::If(Box::new([condition, then, self.from(cursor, reach)?])))
    }

    fn postfixed(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let mut left = self.operand(cursor)?;
        loop {
            let start = left.span;
            let kind = match (cursor.peek_text(0), cursor.peek_text(1)) {
                (".", "[") => {
                    let path = self.path(cursor)?;
                    cursor.expect("default")?;
                    Kind::Project(Box::new([left, self.expression(cursor)?]), path)
                }
                (".", _) => Kind::Select(Box::new(left), Box::new(self.selector(cursor)?)),
                ("[", _) => cursor.nested(|cursor| self.index_or_slice(cursor, left))?,
                ("^", _) => {
                    cursor.advance();
                    Kind::Repeat(Box::new([left, self.size(cursor)?]))
                }
                _ => return Ok(left),
            };
            left = made(cursor, start, kind)?;
        }
    }

    fn index_or_slice(&self, cursor: &mut Cursor, array: Expr) -> Parsed<Kind> {
        let (opening, first) = (cursor.advance(), self.expression(cursor)?);
        let kind = if cursor.eat("..") {
            Kind::Slice(Box::new([array, first, self.expression(cursor)?]))
        } else {
            Kind::Select(Box::new(array), Box::new(Selector::Index(first)))
        };
        if cursor.at("step") {
            return Err(cursor.unsupported("slices with a step"));
        }
        cursor.close("]", opening).map(|_| kind)
    }

    /// After `^`. An array has no fields, so one belongs to the size.
    pub(super) fn size(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let mut size = self.operand(cursor)?;
        while cursor.at(".") && cursor.is_name(1) {
            let (start, field) = (size.span, self.selector(cursor)?);
            size = made(cursor, start, Kind::Select(Box::new(size), Box::new(field)))?;
        }
        Ok(size)
    }

    /// One or more of `.field`, `[index]` and `.[index]`.
    pub(super) fn path(&self, cursor: &mut Cursor) -> Parsed<Vec<Selector>> {
        let mut path = vec![self.selector(cursor)?];
        while cursor.at(".") || cursor.at("[") {
            path.push(self.selector(cursor)?);
        }
        Ok(path)
    }

    fn selector(&self, cursor: &mut Cursor) -> Parsed<Selector> {
        cursor.eat(".");
        if !cursor.at("[") {
            return name(cursor, "a field or `[`").map(Selector::Field);
        }
        let (opening, index) = (cursor.advance(), cursor.nested(|cursor| self.expression(cursor))?);
        cursor.close("]", opening).map(|_| Selector::Index(index))
    }
}

/// The sign is then part of the number, since the lowest integer has no positive twin.
pub(super) fn is_negative_number(cursor: &Cursor) -> bool {
    cursor.at("-") && cursor.peek(1).kind == TokenKind::Number && !cursor.peek_text(1).contains('u')
}

pub(super) fn signed_number(cursor: &mut Cursor) -> Kind {
    let is_negative = cursor.eat("-");
    let (value, scalar) = number(cursor, is_negative);
    Kind::Literal(value, scalar)
}
