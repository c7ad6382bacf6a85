//! The value of an expression whose clock ticks. No memory changes here.

use super::{
    Flow, Value,
    demand::{Attempt, Tick},
    instance::{InstanceId, Memory, Site},
    operators, part_count,
};
use crate::frontend::lustre::tree::{Clock, Expr, Kind, Selector, Type};

/// Where a path of selectors leads.
enum Place {
    At(Vec<usize>),
    OutOfRange,
    Nil,
}

impl Attempt<'_, '_> {
    pub(super) fn evaluate(&self, id: InstanceId, expr: &Expr) -> Value {
        let value = |operand: &Expr| self.evaluate(id, operand);
        let memory = || self.instances[id].memories.get(&Site::of(expr));
        let last =
            || if let Some(Memory::Last(last)) = memory() { last.clone() } else { Value::Nil };
        let parts = || 0..part_count(&expr.ty).unwrap_or(0);
        match &expr.kind {
            Kind::Constant(constant) => constant.into(),
            Kind::Variable(variable) => self.flow(id, *variable).value(),
            Kind::Unary(operator, operand) => operators::unary(*operator, value(operand), &expr.ty),
            Kind::Binary(operator, two) => {
                operators::binary(*operator, &value(&two[0]), &value(&two[1]), &two[0].ty)
            }
            Kind::Pre(_) => last(),
            Kind::Arrow(two) => value(&two[usize::from(memory().is_some())]),
            Kind::Fby { first, delay, .. } => match memory() {
                Some(Memory::Delayed { past, .. }) if past.len() == *delay => past[0].clone(),
                Some(Memory::Delayed { first, .. }) => first.clone(),
                _ => value(first),
            },
            Kind::When(operand, ..) => value(operand),
            Kind::Current(variable) => match self.flow(id, *variable) {
                Flow::Absent => last(),
                flow => flow.value(),
            },
            Kind::Merge(variable, arms) => match self.flow(id, *variable).value().tag() {
                Some(tag) if self.tick(id, Clock::On(*variable, tag)) == Tick::Ticks => {
                    value(&arms[tag])
                }
                _ => Value::Nil,
            },
            Kind::If(three) => match value(&three[0]) {
                Value::Bool(true) => value(&three[1]),
                Value::Bool(false) => value(&three[2]),
                _ => Value::Nil,
            },
            Kind::Case(subject, patterns, arms) => match self.flow(id, *subject).value() {
                Value::Nil => Value::Nil,
                subject => {
                    let arm = patterns.iter().position(|pattern| subject == pattern.into());
                    value(&arms[arm.unwrap_or(patterns.len())])
                }
            },
            Kind::Count { least, most, array } => match value(array) {
                Value::List(items) if !items.contains(&Value::Nil) => {
                    let count = items.iter().filter(|item| **item == Value::Bool(true)).count();
                    Value::Bool((*least..=*most).contains(&count))
                }
                _ => Value::Nil,
            },
            Kind::Build(parts) => Value::List(parts.iter().map(value).collect()),
            Kind::Repeat(item) => Value::List(vec![value(item); parts().len()].into()),
            Kind::Part(whole, position) => value(whole).part(*position),
            Kind::Slice(whole, start) => {
                let whole = value(whole);
                Value::List(parts().map(|offset| whole.part(start + offset)).collect())
            }
            Kind::Project { whole, path, default } => match self.place(id, &whole.ty, path) {
                Place::At(path) => path.iter().fold(value(whole), |outer, &at| outer.part(at)),
                Place::OutOfRange => default.as_deref().map_or(Value::Nil, value),
                Place::Nil => Value::Nil,
            },
            Kind::With { whole, path, part } => match self.place(id, &whole.ty, path) {
                Place::At(path) => replaced(&value(whole), &whole.ty, &path, &value(part)),
                Place::OutOfRange => value(whole),
                Place::Nil => Value::Nil,
            },
        }
    }

    fn place(&self, id: InstanceId, mut ty: &Type, path: &[Selector]) -> Place {
        let mut positions = Vec::new();
        for selector in path {
            let position = match selector {
                Selector::Field(field) => Some(*field),
                Selector::Index(index) => match self.evaluate(id, index) {
                    Value::Integer(index) => usize::try_from(index).ok(),
                    _ => return Place::Nil,
                },
            };
            let position = position.filter(|&at| at < part_count(ty).unwrap_or(0));
            positions.push(position);
            ty = ty.part(position.unwrap_or(0));
        }
        positions.into_iter().collect::<Option<_>>().map_or(Place::OutOfRange, Place::At)
    }
}

fn replaced(whole: &Value, ty: &Type, path: &[usize], new: &Value) -> Value {
    let Some((&changed, rest)) = path.split_first() else { return new.clone() };
    let part = |at| match whole.part(at) {
        old if at == changed => replaced(&old, ty.part(at), rest, new),
        old => old,
    };
    Value::List((0..part_count(ty).unwrap_or(0)).map(part).collect())
}
