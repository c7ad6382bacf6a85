//! Types and constants. Each is worked out when it is first needed, so their order does not matter.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Checked, Checker, node::Scope};
use crate::{
    frontend::lustre::{
        ast,
        constant::{Obstacle, evaluate},
        tree::{Expr, Scalar, Type, Value},
    },
    limits,
    source::{Class, Name, Problem, Span, values},
};

pub(super) struct Lazy<'a, D, T> {
    pub(super) declaration: &'a D,
    pub(super) progress: Progress<T>,
}

#[derive(Clone)]
pub(super) enum Progress<T> {
    Waiting,
    Started,
    Done(Checked<T>),
}

impl<'a, D, T> Lazy<'a, D, T> {
    pub(super) fn new(declaration: &'a D) -> Self {
        Self { declaration, progress: Progress::Waiting }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare(&mut self) {
        let file = self.file;
        for declaration in &file.types {
            let name = &declaration.name;
            if Scalar::named(&name.text).is_some() {
                self.fail(
                    Class::Definition,
                    Problem::error(name.span, format!("`{}` is a built-in type", name.text)),
                );
            } else if let Some(first) = self.types.insert(&name.text, Lazy::new(declaration)) {
                self.declared_twice(name, first.declaration.name.span);
            }
        }
        for declaration in &file.constants {
            if let Some(first) =
                self.constants.insert(&declaration.name.text, Lazy::new(declaration))
            {
                self.declared_twice(&declaration.name, first.declaration.name.span);
            }
        }
        let of_nodes = file
            .nodes
            .iter()
            .flat_map(|node| [&node.inputs, &node.outputs, &node.locals])
            .flatten();
        let of_constants =
            file.constants.iter().chain(file.nodes.iter().flat_map(|node| &node.constants));
        let written = file
            .types
            .iter()
            .map(|declaration| &declaration.ty)
            .chain(of_nodes.map(|group| &group.ty));
        written
            .chain(of_constants.flat_map(|constant| &constant.ty))
            .for_each(|ty| self.declare_enums(ty));
        for ast::TypeDeclaration { name, .. } in &file.types {
            if let Ok(ty) = self.named_type(name) {
                self.type_names.push((name.text.clone(), ty));
            }
        }
        file.constants.iter().for_each(|constant| drop(self.global_constant(&constant.name)));
    }

    /// Enum values are global, wherever their type is written.
    fn declare_enums(&mut self, ty: &'a ast::Type) {
        match ty {
            ast::Type::Named(_) => {}
            ast::Type::Array(item, _) => self.declare_enums(item),
            ast::Type::Struct(fields) => {
                fields.iter().for_each(|fields| self.declare_enums(&fields.ty))
            }
            ast::Type::Enum(values) => {
                let ty = enum_of(values);
                // The same list again is the same type.
                if self.enum_values.get(values[0].text.as_str()).is_some_and(|known| known.0 == ty)
                {
                    return;
                }
                for (position, name) in values.iter().enumerate() {
                    let constant = self
                        .constants
                        .get(name.text.as_str())
                        .map(|constant| constant.declaration.name.span);
                    let earlier =
                        self.enum_values.insert(&name.text, (ty.clone(), position, name.span));
                    if let Some(first) = earlier.map(|earlier| earlier.2).or(constant) {
                        self.declared_twice(name, first);
                    }
                }
            }
        }
    }

    /// The result of a declaration, from `work` if it is not known yet. `record` keeps the progress.
    pub(super) fn lazily<S, T: Clone>(
        &mut self,
        name: &Name,
        (owner, progress): (&mut S, Progress<T>),
        record: impl Fn(&mut Self, &mut S, Progress<T>),
        work: impl FnOnce(&mut Self, &mut S) -> Checked<T>,
    ) -> Checked<T> {
        match progress {
            Progress::Done(result) => result,
            Progress::Started => Err(self.fail(
                Class::Definition,
                Problem::error(name.span, format!("`{}` is defined by itself", name.text)),
            )),
            Progress::Waiting => {
                record(self, owner, Progress::Started);
                let result = self.deeper(name.span, |checker| work(checker, owner));
                record(self, owner, Progress::Done(result.clone()));
                result
            }
        }
    }

    pub(super) fn deeper<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        if self.depth >= limits::EVALUATION_DEPTH {
            let message = format!(
                "declarations and expressions depend on each other more than {} deep",
                limits::EVALUATION_DEPTH
            );
            return Err(self.fail(Class::Limit, Problem::error(span, message)));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Checked<Type> {
        if let Some(scalar) = Scalar::named(&name.text) {
            return Ok(Type::Scalar(scalar));
        }
        let Some(Lazy { declaration, progress }) = self.types.get(name.text.as_str()) else {
            let known = self.types.keys().copied().chain(["bool", "int", "real"]);
            let problem = Problem::error(name.span, format!("unknown type `{}`", name.text))
                .suggest(&name.text, known);
            return Err(self.wrong_type(problem));
        };
        let (declaration, progress) = (*declaration, progress.clone());
        let record = |checker: &mut Self, _: &mut _, progress| {
            drop(checker.types.insert(&declaration.name.text, Lazy { declaration, progress }))
        };
        self.lazily(name, (&mut Scope::default(), progress), record, |checker, scope| {
            checker.ty(scope, &declaration.ty)
        })
    }

    pub(super) fn global_constant(&mut self, name: &Name) -> Option<Checked<(Value, Type)>> {
        let Lazy { declaration, progress } = self.constants.get(name.text.as_str())?;
        let (declaration, progress) = (*declaration, progress.clone());
        let record = |checker: &mut Self, _: &mut _, progress| {
            drop(checker.constants.insert(&declaration.name.text, Lazy { declaration, progress }))
        };
        Some(self.lazily(name, (&mut Scope::default(), progress), record, |checker, scope| {
            checker.constant(scope, declaration)
        }))
    }

    pub(super) fn constant(
        &mut self,
        scope: &mut Scope<'a>,
        constant: &'a ast::Constant,
    ) -> Checked<(Value, Type)> {
        let value = self.single(scope, &constant.value)?;
        if let Some(declared) = &constant.ty {
            let declared = self.ty(scope, declared)?;
            self.expect_same(
                "a constant and its value have different types",
                &value,
                (&declared, constant.name.span),
            )?;
        }
        Ok((self.value_of(scope, &value, "the value of a constant")?, value.ty))
    }

    pub(super) fn value_of(&mut self, scope: &Scope, expr: &Expr, what: &str) -> Checked<Value> {
        evaluate(expr).map_err(|obstacle| {
            self.lacked_a_constant |= scope.has_open_constants;
            self.wrong_type(match obstacle {
                Obstacle::Flow(span) => {
                    Problem::error(span, format!("{what} has to be known at compile time"))
                        .label("this is a flow")
                }
                Obstacle::ZeroDivisor(span) => Problem::error(span, "division by zero"),
                Obstacle::OutOfRange(span) => Problem::error(span, "the index is out of range"),
            })
        })
    }

    /// A constant of any integer type, from `least` up.
    pub(super) fn count(
        &mut self,
        scope: &mut Scope<'a>,
        expr: &'a ast::Expr,
        what: &str,
        least: usize,
    ) -> Checked<usize> {
        let checked = self.single(scope, expr)?;
        self.expect(&checked, Type::is_integer, &format!("{what} has to be an integer"))?;
        let Value::Integer(count) = self.value_of(scope, &checked, what)? else { return Ok(least) };
        usize::try_from(count)
            .ok()
            .filter(|count| (least..=limits::VALUE_CELLS).contains(count))
            .ok_or_else(|| {
                let class = if count < least as i64 { Class::Type } else { Class::Limit };
                self.fail(
                    class,
                    Problem::error(
                        expr.span,
                        format!("{what} goes from {least} to {}, not {count}", limits::VALUE_CELLS),
                    ),
                )
            })
    }

    pub(super) fn ty(&mut self, scope: &mut Scope<'a>, ty: &'a ast::Type) -> Checked<Type> {
        match ty {
            ast::Type::Named(name) => self.named_type(name),
            ast::Type::Enum(values) => Ok(enum_of(values)),
            ast::Type::Array(item, sizes) => {
                sizes.iter().try_fold(self.ty(scope, item)?, |item, size| {
                    let length = self.count(scope, size, "the size of an array", 1)?;
                    self.array_of(item, length, size.span)
                })
            }
            ast::Type::Struct(groups) => {
                let mut fields = Vec::new();
                for group in groups {
                    let ty = self.ty(scope, &group.ty)?;
                    fields.extend(group.names.iter().map(|name| (name, ty.clone())));
                }
                self.struct_of(&fields)
            }
        }
    }

    pub(super) fn array_of(&mut self, item: Type, length: usize, span: Span) -> Checked<Type> {
        self.within_limits(Type::Array(Arc::new(item), length), span)
    }

    /// There is at least one field.
    pub(super) fn struct_of(&mut self, fields: &[(&Name, Type)]) -> Checked<Type> {
        self.distinct(fields.iter().map(|field| field.0))?;
        let ty =
            Type::Struct(fields.iter().map(|(name, ty)| (name.text.clone(), ty.clone())).collect());
        self.within_limits(ty, fields[0].0.span)
    }

    pub(super) fn distinct<'n>(
        &mut self,
        mut names: impl Iterator<Item = &'n Name>,
    ) -> Checked<()> {
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        names.try_for_each(|name| {
            seen.insert(&name.text, name.span)
                .map_or(Ok(()), |first| Err(self.declared_twice(name, first)))
        })
    }

    fn within_limits(&mut self, ty: Type, span: Span) -> Checked<Type> {
        values::check_size(ty.cells(), ty.depth(), span)
            .map(|()| ty)
            .map_err(|problem| self.fail(Class::Limit, problem))
    }
}

fn enum_of(values: &[Name]) -> Type {
    Type::Enum(values.iter().map(|value| value.text.clone()).collect())
}
