//! Expressions that build arrays and structs, or reach into them.

use super::{Checked, Checker, node::Scope};
use crate::{
    frontend::lustre::{
        ast::{self, Counting},
        constant::evaluate,
        tree::{Expr, Kind, Selector, Type, Value},
    },
    source::{Name, Problem, Span, spelling},
};

impl<'a> Checker<'a> {
    pub(super) fn data(&mut self, scope: &mut Scope<'a>, expr: &'a ast::Expr) -> Checked<Expr> {
        let span = expr.span;
        let (kind, ty) = match &expr.kind {
            ast::Kind::Array(items) => {
                let items = self.all_flows(scope, items)?;
                return self.array(items, span);
            }
            ast::Kind::Repeat(operands) => {
                let (item, length) = (
                    self.single(scope, &operands[0])?,
                    self.count(scope, &operands[1], "the size of an array", 1)?,
                );
                let ty = self.array_of(item.ty.clone(), length, span)?;
                (Kind::Repeat(Box::new(item)), ty)
            }
            ast::Kind::Struct { name, base, fields } => {
                self.structure(scope, (name.as_ref(), base.as_deref()), fields, span)?
            }
            ast::Kind::Select(whole, selector) => self.select(scope, whole, selector)?,
            ast::Kind::Slice(operands) => self.slice(scope, operands)?,
            ast::Kind::Project(operands, path) | ast::Kind::With(operands, path) => {
                let [whole, other] = operands.each_ref().map(|operand| self.single(scope, operand));
                let (whole, other) = (Box::new(whole?), Box::new(other?));
                let (path, part) = self.path(scope, &whole, path)?;
                let is_update = matches!(expr.kind, ast::Kind::With(..));
                let message = if is_update {
                    "the old and the new part have different types"
                } else {
                    "the items and the default have different types"
                };
                self.expect_same(message, &other, (&part, whole.span))?;
                let ty = if is_update { whole.ty.clone() } else { part };
                (
                    if is_update {
                        Kind::With { whole, path, part: other }
                    } else {
                        Kind::Project { whole, path, default: Some(other) }
                    },
                    ty,
                )
            }
            ast::Kind::Count(counting, operand) => {
                (self.counting(scope, counting, operand, span)?, Type::BOOL)
            }
            _ => {
                return Err(self
                    .problems
                    .error(Problem::internal("an expression was left unchecked")));
            }
        };
        Ok(Expr { kind, ty, span })
    }

    fn array(&mut self, items: Vec<Expr>, span: Span) -> Checked<Expr> {
        let Some(first) = items.first() else {
            return Err(self.wrong_type(Problem::error(span, "this list is empty")));
        };
        items.iter().try_for_each(|item| {
            self.expect_same("the items have different types", item, (&first.ty, first.span))
        })?;
        Ok(Expr {
            ty: self.array_of(first.ty.clone(), items.len(), span)?,
            kind: Kind::Build(items),
            span,
        })
    }

    fn structure(
        &mut self,
        scope: &mut Scope<'a>,
        (name, base): (Option<&Name>, Option<&'a ast::Expr>),
        fields: &'a [(Name, ast::Expr)],
        span: Span,
    ) -> Checked<(Kind, Type)> {
        self.distinct(fields.iter().map(|field| &field.0))?;
        let values = fields
            .iter()
            .map(|field| self.single(scope, &field.1))
            .collect::<Checked<Vec<Expr>>>()?;
        let base = base.map(|base| self.single(scope, base)).transpose()?;
        let (ty, place) = match (name, &base) {
            (Some(name), _) => (self.named_type(name)?, name.span),
            (None, Some(base)) => (base.ty.clone(), base.span),
            (None, None) => {
                let ty = self.struct_of(
                    &fields
                        .iter()
                        .zip(&values)
                        .map(|(field, value)| (&field.0, value.ty.clone()))
                        .collect::<Vec<_>>(),
                )?;
                return Ok((Kind::Build(values), ty));
            }
        };
        let Type::Struct(declared) = &ty else {
            return Err(self
                .wrong_type(Problem::error(place, format!("{} is not a struct", self.show(&ty)))));
        };
        let mut parts: Vec<Option<Expr>> = declared.iter().map(|_| None).collect();
        for ((field, _), value) in fields.iter().zip(values) {
            let position = self.field(&ty, field)?;
            self.expect_same(
                "a field and its value have different types",
                &value,
                (ty.part(position), field.span),
            )?;
            parts[position] = Some(value);
        }
        if let Some(base) = base {
            self.expect_same("a struct and its base have different types", &base, (&ty, place))?;
            let base = scope.named("base", base);
            let kept = |position| Expr {
                kind: Kind::Part(Box::new(scope.read(base, span)), position),
                ty: ty.part(position).clone(),
                span,
            };
            parts
                .iter_mut()
                .enumerate()
                .for_each(|(position, part)| _ = part.get_or_insert_with(|| kept(position)));
        }
        for (part, (field, ty)) in
            parts.iter_mut().zip(declared.iter()).filter(|(part, _)| part.is_none())
        {
            *part = name
                .and_then(|name| self.default_of(name, field))
                .map(|default| self.default(default, ty, span))
                .transpose()?;
        }
        let missing: Vec<&str> = declared
            .iter()
            .zip(&parts)
            .filter(|(_, part)| part.is_none())
            .map(|(field, _)| field.0.as_str())
            .collect();
        if !missing.is_empty() {
            return Err(self.wrong_type(Problem::error(
                span,
                format!("this {} misses {}", self.show(&ty), spelling::list(&missing)),
            )));
        }
        Ok((Kind::Build(parts.into_iter().flatten().collect()), ty))
    }

    fn default_of(&self, ty: &Name, field: &str) -> Option<&'a ast::Expr> {
        match &self.types.get(ty.text.as_str())?.declaration.ty {
            ast::Type::Struct(groups) => groups
                .iter()
                .find(|group| group.names.iter().any(|name| name.text == field))?
                .default
                .as_ref(),
            ast::Type::Named(other) => self.default_of(other, field),
            _ => None,
        }
    }

    fn default(&mut self, default: &'a ast::Expr, ty: &Type, span: Span) -> Checked<Expr> {
        let global = &mut Scope::default();
        let value = self.single(global, default)?;
        self.expect_same("a field and its default have different types", &value, (ty, span))?;
        Ok(Expr {
            kind: Kind::Constant(self.value_of(global, &value, "the default of a field")?),
            ty: value.ty,
            span,
        })
    }

    fn field(&mut self, ty: &Type, field: &Name) -> Checked<usize> {
        let names: Vec<&str> = if let Type::Struct(fields) = ty {
            fields.iter().map(|field| field.0.as_str()).collect()
        } else {
            Vec::new()
        };
        names.iter().position(|name| *name == field.text).ok_or_else(|| {
            let problem = Problem::error(
                field.span,
                format!("{} has no field `{}`", self.show(ty), field.text),
            );
            self.wrong_type(problem.suggest_or_list(&field.text, "its fields are", &names))
        })
    }

    fn length(&mut self, ty: &Type, span: Span) -> Checked<usize> {
        let Type::Array(_, length) = ty else {
            return Err(self.wrong_type(Problem::error(
                span,
                format!("only an array has items, not {}", self.show(ty)),
            )));
        };
        Ok(*length)
    }

    /// With the type that it leads to.
    fn path(
        &mut self,
        scope: &mut Scope<'a>,
        whole: &Expr,
        path: &'a [ast::Selector],
    ) -> Checked<(Vec<Selector>, Type)> {
        let (mut selectors, mut ty) = (Vec::new(), &whole.ty);
        for selector in path {
            let (selector, position) = match selector {
                ast::Selector::Field(field) => {
                    self.field(ty, field).map(|position| (Selector::Field(position), position))?
                }
                ast::Selector::Index(index) => {
                    self.length(ty, whole.span)?;
                    let index = self.single(scope, index)?;
                    self.expect(&index, Type::is_integer, "an index has to be an integer")
                        .map(|()| (Selector::Index(index), 0))?
                }
            };
            selectors.push(selector);
            ty = ty.part(position);
        }
        Ok((selectors, ty.clone()))
    }

    fn select(
        &mut self,
        scope: &mut Scope<'a>,
        whole: &'a ast::Expr,
        selector: &'a ast::Selector,
    ) -> Checked<(Kind, Type)> {
        let whole = Box::new(self.single(scope, whole)?);
        let (path, ty) = self.path(scope, &whole, std::slice::from_ref(selector))?;
        let position = match &path[0] {
            Selector::Field(position) => *position,
            Selector::Index(index) => match evaluate(index) {
                Ok(Value::Integer(position)) => self.in_range(position, &whole, index.span)?,
                _ => return Ok((Kind::Project { whole, path, default: None }, ty)),
            },
        };
        Ok((Kind::Part(whole, position), ty))
    }

    fn in_range(&mut self, index: i64, array: &Expr, span: Span) -> Checked<usize> {
        let length = self.length(&array.ty, array.span)?;
        usize::try_from(index).ok().filter(|&index| index < length).ok_or_else(|| {
            let problem = Problem::error(span, format!("the index {index} is out of range"));
            self.wrong_type(
                problem.related(array.span, format!("this is {}", self.show(&array.ty))),
            )
        })
    }

    fn slice(
        &mut self,
        scope: &mut Scope<'a>,
        [array, ends @ ..]: &'a [ast::Expr; 3],
    ) -> Checked<(Kind, Type)> {
        let array = self.single(scope, array)?;
        let [first, last] = ends.each_ref().map(|end| {
            let index = self.count(scope, end, "an end of a slice", 0)?;
            self.in_range(index as i64, &array, end.span)
        });
        let (first, last, span) = (first?, last?, ends[0].span.to(ends[1].span));
        if last < first {
            return Err(self.wrong_type(Problem::error(
                span,
                format!("the slice ends at {last}, before its start at {first}"),
            )));
        }
        let ty = self.array_of(array.ty.part(0).clone(), last - first + 1, span)?;
        Ok((Kind::Slice(Box::new(array), first), ty))
    }

    fn counting(
        &mut self,
        scope: &mut Scope<'a>,
        counting: &'a Counting,
        operand: &'a ast::Expr,
        span: Span,
    ) -> Checked<Kind> {
        let mut flows = self.flows(scope, operand)?;
        let is_array = matches!(flows.as_slice(), [Expr { ty: Type::Array(..), .. }]);
        let fits = |ty: &Type| *if is_array { ty.part(0) } else { ty } == Type::BOOL;
        flows.iter().try_for_each(|flow| {
            self.expect(flow, fits, "only a list or an array of `bool` can be counted")
        })?;
        let array =
            Box::new(if is_array { flows.remove(0) } else { self.array(flows, operand.span)? });
        let length = self.length(&array.ty, span)?;
        let numbers = match counting {
            Counting::AtMostOne => vec![0, 1],
            Counting::None => vec![0, 0],
            Counting::Between(numbers) => numbers
                .iter()
                .map(|number| self.count(scope, number, "a bound of `boolred`", 0))
                .collect::<Checked<_>>()?,
        };
        let (least, most) = (numbers[0], numbers[1]);
        let message = match numbers.get(2) {
            Some(&stated) if stated != length => {
                format!("this `boolred` is for {stated} values, and has {length}")
            }
            _ if least > most || most > length => {
                format!("the bounds {least} and {most} do not rise from 0 to the {length} values")
            }
            _ => return Ok(Kind::Count { least, most, array }),
        };
        Err(self.wrong_type(Problem::error(span, message)))
    }
}
