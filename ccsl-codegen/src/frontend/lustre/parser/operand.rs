//! Reads what operators apply to: names, literals, calls and the forms in brackets.

use super::{
    Parsed, Parser,
    expression::{Level, is_negative_number, made, signed_number},
    words::{character, name, starts_operand},
};
use crate::{
    frontend::lustre::{
        ast::{Binary, Callee, Counting, Expr, Iterator, Kind, Unary},
        types::{Scalar, Value},
    },
    source::{Cursor, Name, TokenKind},
};

impl Parser<'_> {
    pub(super) fn operand(&self, cursor: &mut Cursor) -> Parsed<Expr> {
        let (start, word) = (cursor.span(), cursor.peek_text(0));
        let kind = cursor.nested(|cursor| match (word, cursor.peek_text(1)) {
            ("(", _) => self.bracketed(cursor),
            ("[", _) => {
                let (opening, items) =
                    (cursor.advance(), cursor.separated(|cursor| self.expression(cursor))?);
                cursor.close("]", opening).map(|_| Kind::Array(items))
            }
            ("{", _) => self.structure(cursor, None),
            ("fby", "(") => self.long_delay(cursor),
            ("merge", _) if self.is_operator(cursor) => self.merge(cursor),
            ("case", _) if self.is_operator(cursor) => self.case(cursor),
            ("boolred", "<<") => self.boolred(cursor),
            (_, "<<") => self.iteration(cursor),
            ("$", _) | (_, "$") => self.call(cursor),
            (_, "(") if cursor.is_name(0) => self.call(cursor),
            (_, "{") if cursor.is_name(0) => {
                let name = cursor.take_name();
                self.structure(cursor, Some(name))
            }
            _ => atom(cursor),
        })?;
        made(cursor, start, kind)
    }

    fn bracketed(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        let opening = cursor.advance();
        if cursor.eat(")") {
            return Ok(Kind::List(Vec::new()));
        }
        let inner = self.flows(cursor)?;
        let kind = match inner.kind {
            _ if cursor.eat("with") => {
                let path = self.path(cursor)?;
                cursor.expect("=")?;
                Kind::With(Box::new([inner, self.expression(cursor)?]), path)
            }
            // Only brackets of its own make a list differ from its items.
            Kind::List(items)
                if items.len() > 1 && items[0].span.range().start == inner.span.range().start =>
            {
                Kind::List(items)
            }
            _ => Kind::List(vec![inner]),
        };
        cursor.close(")", opening).map(|_| kind)
    }

    fn structure(&self, cursor: &mut Cursor, type_name: Option<Name>) -> Parsed<Kind> {
        let (opening, mut fields) = (cursor.advance(), Vec::new());
        let base = (cursor.peek_text(1) == "with")
            .then(|| self.expression(cursor))
            .transpose()?
            .map(Box::new);
        if base.is_some() {
            cursor.advance();
        }
        while !cursor.at("}") || fields.is_empty() && type_name.is_none() {
            let field = name(cursor, "the name of a field")?;
            if !cursor.eat("=") {
                cursor.expect(":")?;
            }
            fields.push((field, self.expression(cursor)?));
            if !cursor.eat(",") && !cursor.eat(";") {
                break;
            }
        }
        cursor.close("}", opening).map(|_| Kind::Struct { name: type_name, base, fields })
    }

    /// `fby(flow; delay; first)`
    fn long_delay(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        cursor.advance();
        let (opening, flow) = (cursor.advance(), self.bare_list(cursor)?);
        cursor.expect(";")?;
        let delay = self.expression(cursor)?;
        cursor.expect(";")?;
        let first = self.bare_list(cursor)?;
        cursor
            .close(")", opening)
            .map(|_| Kind::Fby(Box::new([first, flow]), Some(Box::new(delay))))
    }

    fn merge(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        cursor.advance();
        let opening = cursor.at("(").then(|| cursor.advance());
        let (clock, mut operands) = (name(cursor, "the variable that is the clock")?, Vec::new());
        if let Some(opening) = opening {
            // `merge(c; a; b)` has no arms, which a second list keeps its operands from looking like.
            while cursor.eat(";") {
                let (start, operand) = (cursor.span(), self.bare_list(cursor)?);
                let operand = made(cursor, start, Kind::List(vec![operand]))?;
                operands.push(made(cursor, start, Kind::List(vec![operand]))?);
            }
            return cursor.close(")", opening).map(|_| Kind::Merge(clock, operands));
        }
        while operands.is_empty() || starts_operand(cursor, 0) {
            let start = cursor.span();
            let kind = if cursor.at("(") { self.bracketed(cursor) } else { atom(cursor) }?;
            operands.push(made(cursor, start, kind)?);
        }
        Ok(Kind::Merge(clock, operands))
    }

    fn case(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        let (opening, subject) = (cursor.advance(), self.expression(cursor)?);
        cursor.close("of", opening)?;
        cursor.eat("|");
        let mut arms = Vec::new();
        while arms.is_empty() || cursor.eat("|") {
            let (start, pattern) = (cursor.span(), atom(cursor)?);
            let pattern = made(cursor, start, pattern)?;
            cursor.expect(":")?;
            arms.push([pattern, self.expression(cursor)?]);
        }
        Ok(Kind::Case(Box::new(subject), arms))
    }

    fn boolred(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        cursor.advance();
        let (opening, mut numbers) = (cursor.advance(), vec![self.from(cursor, Level::Sum)?]);
        while numbers.len() < 2 || numbers.len() == 2 && !cursor.at(">>") {
            separator(cursor)?;
            numbers.push(self.from(cursor, Level::Sum)?);
        }
        cursor.close(">>", opening)?;
        Ok(Kind::Count(Counting::Between(numbers), Box::new(self.operand(cursor)?)))
    }

    fn iteration(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        let Some(&(_, iterator)) = Iterator::ALL.iter().find(|row| cursor.at(row.0)) else {
            return Err(cursor.unsupported("static parameters and static recursion"));
        };
        cursor.advance();
        let (opening, callee) = (cursor.advance(), self.callee(cursor)?);
        if cursor.at("<<") {
            return Err(
                cursor.unsupported("iterators over iterators or over nodes with static parameters")
            );
        }
        separator(cursor)?;
        let rounds = Box::new(self.from(cursor, Level::Sum)?);
        cursor.close(">>", opening)?;
        Ok(Kind::Call {
            callee,
            iteration: Some((iterator, rounds)),
            arguments: self.arguments(cursor)?,
        })
    }

    fn call(&self, cursor: &mut Cursor) -> Parsed<Kind> {
        Ok(Kind::Call {
            callee: self.callee(cursor)?,
            iteration: None,
            arguments: self.arguments(cursor)?,
        })
    }

    fn arguments(&self, cursor: &mut Cursor) -> Parsed<Vec<Expr>> {
        cursor.list(|cursor| self.expression(cursor))
    }

    /// A node, `$+$`, `not$`, or a bare operator.
    fn callee(&self, cursor: &mut Cursor) -> Parsed<Callee> {
        let is_enclosed = cursor.eat("$");
        let text = cursor.peek_text(0);
        let has_sign = cursor.peek_text(1) == "$";
        let unary =
            Unary::named(text).filter(|_| !is_enclosed && (has_sign || !self.nodes.contains(text)));
        let binary = Binary::named(text).filter(|_| is_enclosed == has_sign);
        if unary.is_some() || binary.is_some() {
            cursor.advance();
            cursor.eat("$");
            return Ok(Callee::Operator(unary, binary));
        }
        if is_enclosed {
            return Err(cursor.expected("a binary operator and `$`"));
        }
        let node = name(cursor, "a node or an operator")?;
        self.callees.borrow_mut().push(node.clone());
        Ok(Callee::Node(node))
    }
}

fn separator(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.eat(",") { Ok(()) } else { cursor.expect(";").map(drop) }
}

/// A name or a literal.
fn atom(cursor: &mut Cursor) -> Parsed<Kind> {
    Ok(match cursor.peek_text(0) {
        truth @ ("true" | "false") => {
            cursor.advance();
            Kind::Literal(Value::Bool(truth == "true"), Scalar::Bool)
        }
        _ if cursor.kind() == TokenKind::Number || is_negative_number(cursor) => {
            signed_number(cursor)
        }
        _ if cursor.kind() == TokenKind::String => Kind::Literal(character(cursor)?, Scalar::Char),
        _ => Kind::Name(name(cursor, "an expression")?),
    })
}
