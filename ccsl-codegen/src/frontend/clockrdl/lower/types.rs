//! Type inference. Only the items of an empty array or queue have a type that is not plain to see.

use std::{fmt, rc::Rc};

use rustc_hash::FxHashMap;

use crate::{frontend::clockrdl::value::Value, ir, source::Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::frontend::clockrdl) enum Ty {
    Bool,
    Int,
    Array(Rc<Ty>, usize),
    Queue(Rc<Ty>, usize),
    /// Sorted by name.
    Record(Rc<[(String, Ty)]>),
    Unknown(usize),
}

/// Names an unknown so that every pass over a relation finds it again: where it arises, the types of
/// the function's parameters there, and its number among those that arise there.
pub(super) type UnknownKey = (Span, Vec<Ty>, usize);

pub(super) struct Types {
    pub(super) queue_capacity: usize,
    unknowns: FxHashMap<UnknownKey, usize>,
    solutions: Vec<Option<Ty>>,
    /// Something was learnt, so a pass that came before may now get further.
    pub(super) progressed: bool,
}

impl Types {
    pub(super) fn new(queue_capacity: usize) -> Self {
        Self {
            queue_capacity,
            unknowns: FxHashMap::default(),
            solutions: Vec::new(),
            progressed: false,
        }
    }

    pub(super) fn unknown(&mut self, key: UnknownKey) -> Ty {
        let id = *self.unknowns.entry(key).or_insert(self.solutions.len());
        if id == self.solutions.len() {
            self.solutions.push(None);
        }
        Ty::Unknown(id)
    }

    /// Takes in a type that [`export`](Self::export) gave for another relation.
    pub(super) fn import(&mut self, ty: &Ty, key: &mut UnknownKey) -> Ty {
        ty.with_unknowns(&mut |_| {
            key.2 += 1;
            self.unknown(key.clone())
        })
    }

    pub(super) fn export(&self, ty: &Ty) -> Ty {
        self.resolve(ty).with_unknowns(&mut |_| Ty::Unknown(0))
    }

    /// `ty` with all that is known filled in.
    pub(super) fn resolve(&self, ty: &Ty) -> Ty {
        ty.with_unknowns(&mut |id| {
            self.solutions[id].as_ref().map_or(Ty::Unknown(id), |known| self.resolve(known))
        })
    }

    /// Makes the two types one, if they can be.
    pub(super) fn unify(&mut self, left: &Ty, right: &Ty) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => true,
            (Ty::Unknown(id), other) | (other, Ty::Unknown(id)) => {
                let fits = !other.mentions(id) && self.is_small_with(id, &other);
                if fits {
                    (self.solutions[id], self.progressed) = (Some(other), true);
                }
                fits
            }
            (Ty::Array(left, length), Ty::Array(right, other_length))
            | (Ty::Queue(left, length), Ty::Queue(right, other_length)) => {
                length == other_length && self.unify(&left, &right)
            }
            (Ty::Record(left), Ty::Record(right)) => {
                left.len() == right.len()
                    && left
                        .iter()
                        .zip(&*right)
                        .all(|(left, right)| left.0 == right.0 && self.unify(&left.1, &right.1))
            }
            _ => false,
        }
    }

    /// Solutions that build on each other could describe a type too large to write down.
    fn is_small_with(&self, id: usize, solution: &Ty) -> bool {
        const MOST_PARTS: usize = 4096;
        let added = solution.parts();
        added == 1
            || self.solutions.iter().flatten().map(|other| self.resolve(other)).all(|other| {
                !other.mentions(id) || other.parts().saturating_mul(added) <= MOST_PARTS
            })
    }

    /// What nothing decides becomes `int`.
    pub(super) fn to_ir(&self, ty: &Ty) -> ir::Type {
        match ty {
            Ty::Bool => ir::Type::Bool,
            Ty::Int => ir::Type::Int,
            Ty::Array(item, length) => {
                ir::Type::Array { item: Box::new(self.to_ir(item)), length: *length }
            }
            Ty::Queue(item, capacity) => {
                ir::Type::Queue { item: Box::new(self.to_ir(item)), capacity: *capacity }
            }
            Ty::Record(fields) => ir::Type::Record(
                fields.iter().map(|(name, field)| (name.clone(), self.to_ir(field))).collect(),
            ),
            Ty::Unknown(id) => {
                self.solutions[*id].as_ref().map_or(ir::Type::Int, |known| self.to_ir(known))
            }
        }
    }

    /// The type of a compile-time value, or why run-time code cannot hold it.
    pub(super) fn of_value(&mut self, value: &Value, key: &mut UnknownKey) -> Result<Ty, String> {
        let items = match value {
            Value::Bool(_) => return Ok(Ty::Bool),
            Value::Int(_) => return Ok(Ty::Int),
            Value::Clock(_) => return Err("a clock".to_owned()),
            Value::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, field)| Ok((name.clone(), self.of_value(field, key)?)));
                return fields.collect::<Result<_, String>>().map(Ty::Record);
            }
            Value::Queue(items, capacity) if items.len() > *capacity => {
                return Err(format!(
                    "a queue of {} elements, but the queue capacity is {}",
                    items.len(),
                    capacity
                ));
            }
            Value::Array(items) | Value::Queue(items, _) => items,
        };
        let mut common: Option<Ty> = None;
        for item in items.iter() {
            let ty = self.of_value(item, key)?;
            let first = common.get_or_insert_with(|| ty.clone()).clone();
            if !self.unify(&first, &ty) {
                return Err(format!(
                    "both `{}` and `{}` in one list",
                    self.resolve(&first),
                    self.resolve(&ty)
                ));
            }
        }
        let item = Rc::new(common.unwrap_or_else(|| {
            key.2 += 1;
            self.unknown(key.clone())
        }));
        Ok(if let Value::Queue(_, capacity) = value {
            Ty::Queue(item, *capacity)
        } else {
            Ty::Array(item, items.len())
        })
    }
}

impl Ty {
    fn with_unknowns(&self, replacement: &mut impl FnMut(usize) -> Self) -> Self {
        match self {
            Self::Bool | Self::Int => self.clone(),
            Self::Array(item, length) => {
                Self::Array(Rc::new(item.with_unknowns(replacement)), *length)
            }
            Self::Queue(item, capacity) => {
                Self::Queue(Rc::new(item.with_unknowns(replacement)), *capacity)
            }
            Self::Record(fields) => Self::Record(
                fields
                    .iter()
                    .map(|(name, field)| (name.clone(), field.with_unknowns(replacement)))
                    .collect(),
            ),
            Self::Unknown(id) => replacement(*id),
        }
    }

    fn inner(&self) -> Vec<&Self> {
        match self {
            Self::Bool | Self::Int | Self::Unknown(_) => Vec::new(),
            Self::Array(item, _) | Self::Queue(item, _) => vec![item],
            Self::Record(fields) => fields.iter().map(|(_, field)| field).collect(),
        }
    }

    fn mentions(&self, id: usize) -> bool {
        *self == Self::Unknown(id) || self.inner().into_iter().any(|inner| inner.mentions(id))
    }

    fn parts(&self) -> usize {
        1 + self.inner().into_iter().map(Self::parts).sum::<usize>()
    }

    pub(super) fn depth(&self) -> usize {
        self.inner().into_iter().map(|inner| inner.depth() + 1).max().unwrap_or(0)
    }
}

/// Written like a literal of that type: `[int; 3]`, `{|bool; 16|}`, `{x = int}`.
impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Int => f.write_str("int"),
            Self::Array(item, length) => write!(f, "[{item}; {length}]"),
            Self::Queue(item, capacity) => write!(f, "{{|{item}; {capacity}|}}"),
            Self::Record(fields) => {
                let fields: Vec<String> =
                    fields.iter().map(|(name, field)| format!("{name} = {field}")).collect();
                write!(f, "{{{}}}", fields.join(", "))
            }
            Self::Unknown(_) => f.write_str("_"),
        }
    }
}

/// For a value that [`Types::of_value`] has accepted.
pub(in crate::frontend::clockrdl) fn to_ir_value(value: &Value) -> ir::Value {
    match value {
        Value::Bool(value) => ir::Value::Bool(*value),
        Value::Int(value) => ir::Value::Int(*value),
        _ => ir::Value::List(value.parts().into_iter().map(to_ir_value).collect()),
    }
}
