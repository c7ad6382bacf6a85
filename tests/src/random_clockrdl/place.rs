//! Variables, and the elements and fields inside them.

use super::{
    Construct,
    code::Code,
    scope::{Role, Scope},
    types::{Type, WIDTH},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
}

/// One step from a value to a part of it.
#[derive(Clone)]
enum Descent {
    Array(Code),
    Queue,
    Field(&'static str),
}

impl Scope<'_> {
    /// A variable or a part of one whose type is `wanted`, if there is any.
    pub(super) fn place(
        &mut self,
        access: Access,
        depth: usize,
        wanted: impl Fn(&Type) -> bool,
    ) -> Option<(Code, Type)> {
        let through_queues = self.draft.chance(self.mode.risk * 4);
        let mut candidates = Vec::new();
        for variable in self.visible() {
            if access == Access::Read || self.can_write(&variable) {
                let all = parts(&variable.ty, through_queues);
                let fitting = all.into_iter().filter(|(_, ty)| wanted(ty));
                candidates.extend(fitting.map(|(path, ty)| (variable.clone(), path, ty)));
            }
        }
        let (variable, path, ty) = self.draft.choose(candidates)?;
        let mut code = variable.code();
        for descent in &path {
            code = self.descend(&code, descent, access, depth);
        }
        Some((code, ty))
    }

    /// A place whose indices have no effects, so that it can be named twice.
    pub(super) fn steady_place(
        &mut self,
        access: Access,
        wanted: impl Fn(&Type) -> bool,
    ) -> Option<(Code, Type)> {
        self.place(access, 0, wanted)
    }

    /// A value of type `ty` taken out of a literal, a call or a choice.
    pub(super) fn part_of_temporary(&mut self, ty: &Type, depth: usize) -> Code {
        self.draft.note(Construct::PartOfTemporary);
        let inner = Box::new(ty.clone());
        let (whole, descent) = if self.dares() {
            (Type::Queue(inner), Descent::Queue)
        } else if self.draft.chance(65) {
            let size = self.draft.count(1..=4);
            (Type::Array(inner, size), Descent::Array(Code::int(size as i64)))
        } else {
            (Type::Record(vec![("data", *inner), ("ok", Type::Bool)]), Descent::Field("data"))
        };
        let whole = self.expression(&whole, depth);
        self.descend(&whole, &descent, Access::Read, depth)
    }

    /// An element of a constant array, at an index that depends on the state.
    pub(super) fn table_lookup(&mut self, ty: &Type) -> Option<Code> {
        let visible = self.visible();
        let tables = visible.iter().filter_map(|table| match &table.ty {
            Type::Array(element, size) if table.role == Role::Constant && **element == *ty => {
                Some((table.code(), Code::int(*size as i64)))
            }
            _ => None,
        });
        let keys = visible.iter().filter(|key| key.ty == Type::Int && key.role != Role::Constant);
        let ((table, size), key) = (self.draft.choose(tables)?, self.draft.choose(keys)?);
        self.draft.note(Construct::ConstantArrayIndexed);
        let index = key.code().binary("%", &size);
        Some(table.index(&if self.dares() { index } else { wrapped(&index, &size) }))
    }

    fn descend(&mut self, whole: &Code, descent: &Descent, access: Access, depth: usize) -> Code {
        let draft = self.draft;
        match descent {
            Descent::Field(name) => {
                draft.note(Construct::Field);
                whole.member(name)
            }
            Descent::Array(size) => {
                draft.note(Construct::ArrayIndex);
                whole.index(&self.index(size, depth))
            }
            Descent::Queue if access == Access::Read && draft.chance(50) => self.end_of(whole),
            Descent::Queue => {
                draft.note(Construct::QueueIndex);
                let size = whole.member("size");
                whole.index(&match draft.below(4) {
                    0 => size.binary("-", &Code::int(1)),
                    1 => self.expression(&Type::Int, depth.saturating_sub(1)).binary("%", &size),
                    _ => Code::int(draft.pick(&[0, 0, 1])),
                })
            }
        }
    }

    fn index(&mut self, size: &Code, depth: usize) -> Code {
        // A size that is no number is a constant, and at least 1.
        let least = size.to_string().parse().unwrap_or(1);
        if self.dares() {
            let any = self.expression(&Type::Int, depth.saturating_sub(1));
            return match self.draft.below(3) {
                0 => any,
                1 => any.binary("%", size),
                _ => any.binary("%", &size.binary("+", &Code::int(1))),
            };
        }
        let counters = self.visible().into_iter().filter(|variable| match variable.role {
            Role::Bounded(most) => most < least || self.mode.risk > 0 && most == least,
            _ => false,
        });
        match self.draft.choose(counters) {
            Some(counter) if self.draft.chance(70) => counter.code(),
            _ if depth == 0 || self.draft.chance(50) => Code::int(self.draft.below(least) as i64),
            _ => {
                let any = self.expression(&Type::Int, depth - 1);
                wrapped(&any.binary("%", size), size)
            }
        }
    }

    pub(super) fn end_of(&self, queue: &Code) -> Code {
        self.method(queue, &[("first", Construct::First), ("last", Construct::Last)])
    }

    /// A call of one of `methods`, which take no argument.
    pub(super) fn method(&self, base: &Code, methods: &[(&str, Construct)]) -> Code {
        let name = self.draft.one_of(methods);
        let brackets = if self.draft.maybe(25, Construct::MethodBrackets) { "()" } else { "" };
        base.member(&format!("{name}{brackets}"))
    }
}

/// A remainder by `size`, moved up if it is negative.
fn wrapped(remainder: &Code, size: &Code) -> Code {
    remainder.binary("+", size).binary("%", size)
}

/// A value of type `ty` and everything inside it, each with the way there.
fn parts(ty: &Type, through_queues: bool) -> Vec<(Vec<Descent>, Type)> {
    let children = match ty {
        Type::Array(element, size) => vec![(Descent::Array(Code::int(*size as i64)), &**element)],
        Type::WideArray => vec![(Descent::Array(Code::atom(WIDTH)), &Type::Int)],
        Type::Queue(element) if through_queues => vec![(Descent::Queue, &**element)],
        Type::Record(fields) => {
            fields.iter().map(|(name, ty)| (Descent::Field(name), ty)).collect()
        }
        _ => Vec::new(),
    };
    let mut found = vec![(Vec::new(), ty.clone())];
    for (descent, child) in children {
        for (mut path, part) in parts(child, through_queues) {
            path.insert(0, descent.clone());
            found.push((path, part));
        }
    }
    found
}
