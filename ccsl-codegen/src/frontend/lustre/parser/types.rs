//! Reads types, and the declarations of variables.

use super::{Parsed, Parser, words::name};
use crate::{
    frontend::lustre::ast::{Fields, Sampler, Type, Variables},
    source::{Cursor, Name, Problem},
};

impl Parser<'_> {
    pub(super) fn ty(&self, cursor: &mut Cursor) -> Parsed<Type> {
        let item = cursor.nested(|cursor| match (cursor.peek_text(0), cursor.peek_text(1)) {
            ("enum", "{") => {
                cursor.advance();
                let opening = cursor.advance();
                let values = cursor.separated(|cursor| name(cursor, "an enum value"))?;
                cursor.close("}", opening).map(|_| Type::Enum(values))
            }
            ("struct", "{") | ("{", _) => self.fields(cursor),
            ("subrange", "[") => Err(cursor.unsupported("subrange types")),
            ("[", _) => Err(cursor.unsupported("tuple types")),
            _ => name(cursor, "a type").map(Type::Named),
        })?;
        let mut sizes = Vec::new();
        while cursor.eat("^") {
            sizes.push(self.size(cursor)?);
        }
        Ok(if sizes.is_empty() { item } else { Type::Array(Box::new(item), sizes) })
    }

    fn fields(&self, cursor: &mut Cursor) -> Parsed<Type> {
        cursor.eat("struct");
        let (opening, mut fields) = (cursor.advance(), Vec::new());
        while fields.is_empty() || (cursor.eat(",") || cursor.eat(";")) && !cursor.at("}") {
            let names = cursor.separated(|cursor| name(cursor, "the name of a field"))?;
            cursor.expect(":")?;
            let ty = self.ty(cursor)?;
            fields.push(Fields {
                names,
                ty,
                default: cursor.eat("=").then(|| self.expression(cursor)).transpose()?,
            });
        }
        cursor.close("}", opening).map(|_| Type::Struct(fields))
    }

    /// In brackets.
    pub(super) fn parameters(&self, cursor: &mut Cursor) -> Parsed<Vec<Variables>> {
        let (opening, mut groups) = (cursor.expect("(")?, Vec::new());
        while !cursor.at(")") {
            self.variables(cursor, &mut groups)?;
            if !cursor.eat(";") {
                break;
            }
        }
        cursor.close(")", opening).map(|_| groups)
    }

    /// `a, b : int when c`, or several such in brackets before one `when`.
    pub(super) fn variables(&self, cursor: &mut Cursor, groups: &mut Vec<Variables>) -> Parsed<()> {
        if cursor.at("(") {
            let inner = cursor.nested(|cursor| self.parameters(cursor))?;
            cursor.expect("when")?;
            let clock = sampler(cursor)?;
            groups.extend(
                inner
                    .into_iter()
                    .map(|group| Variables { clock: group.clock.or(Some(clock.clone())), ..group }),
            );
            return Ok(());
        }
        let is_constant = cursor.at("const") && cursor.is_name(1) && cursor.eat("const");
        let names = cursor.separated(|cursor| name(cursor, "the name of a variable"))?;
        cursor.expect(":")?;
        let ty = self.ty(cursor)?;
        let clock = cursor.eat("when").then(|| sampler(cursor)).transpose()?;
        groups.push(Variables { names, is_constant, ty, clock });
        Ok(())
    }
}

/// After `when`: `c`, `not c` or `Value(c)`, with brackets to taste.
pub(super) fn sampler(cursor: &mut Cursor) -> Parsed<Sampler> {
    let value = |text: &str, span| Name { text: text.to_owned(), span };
    if cursor.at("(") {
        let opening = cursor.advance();
        let inner = cursor.nested(sampler)?;
        if !cursor.at(")") {
            let problem = Problem::error(opening.to(cursor.span()), "a clock has to be a variable");
            return Err(cursor.reject(problem.help("give this condition a name")));
        }
        cursor.advance();
        return Ok(inner);
    }
    let (start, is_negated) = (cursor.span(), cursor.eat("not"));
    let tag = match cursor.peek_text(1) {
        _ if is_negated => value("false", start),
        "(" => cursor.take_name(),
        _ => value("true", start),
    };
    let opening = cursor.at("(").then(|| cursor.advance());
    let variable = name(cursor, "the variable that is the clock")?;
    opening.map(|opening| cursor.close(")", opening)).transpose()?;
    Ok(Sampler { variable, value: tag })
}
