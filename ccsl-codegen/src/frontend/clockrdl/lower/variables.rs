//! The variables of a rule: the instance's own, the shared ones, whether it is alive, and flags for deaths.

use std::ops::Range;

use super::{
    Primitive,
    types::{Ty, Types, to_ir_value},
};
use crate::{
    frontend::clockrdl::{ast::SlotKind, value::Value},
    ir::{self, Expr, Variable},
    source::{Name, Problem, Problems, Reported, Span},
};

/// How an instance is tied to the rest of the spec. A variable or a flag that it reaches in two ways
/// is still only one variable of its rule.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(in crate::frontend::clockrdl) struct Wiring {
    /// For each `ref`, which of the instance's shared variables it is.
    pub(in crate::frontend::clockrdl) references: Vec<usize>,
    /// It is not always alive.
    pub(in crate::frontend::clockrdl) has_life: bool,
    pub(in crate::frontend::clockrdl) flags: usize,
    /// The port of each `die(c)`, with its flag.
    pub(in crate::frontend::clockrdl) kills: Vec<(usize, usize)>,
    /// The port of each `dead(c)`, with its flag.
    pub(in crate::frontend::clockrdl) watches: Vec<(usize, usize)>,
    /// Its transitions without ticks list one more port.
    pub(in crate::frontend::clockrdl) has_silent_port: bool,
}

pub(in crate::frontend::clockrdl) struct SharedInput<'s> {
    pub(in crate::frontend::clockrdl) name: &'s str,
    pub(in crate::frontend::clockrdl) value: &'s Value,
    pub(in crate::frontend::clockrdl) origin: Span,
    /// What other instances have made of its type.
    pub(in crate::frontend::clockrdl) known: Option<&'s Ty>,
}

pub(super) struct Variables<'a> {
    pub(super) types: Vec<(Name, Ty)>,
    /// Each `var` and `ref`, with its position.
    pub(super) names: Vec<(&'a str, usize)>,
    pub(super) shared: Range<usize>,
    /// Of the instance's own.
    pub(super) initial: Vec<ir::Value>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(
        primitive: &Primitive<'a, '_>,
        shared: &[SharedInput],
        types: &mut Types,
        problems: &mut Problems,
    ) -> Result<Self, Reported> {
        let mut variables =
            Self { types: Vec::new(), names: Vec::new(), shared: 0..0, initial: Vec::new() };
        let mut add = |name: Name, value: &Value, origin: Span, known: Option<&Ty>| {
            // Unknowns are told apart by position, since two shared variables can come from one place.
            let key = &mut (name.span, vec![Ty::Unknown(variables.types.len())], 0);
            let ty = match known {
                Some(known) => types.import(known, key),
                None => types.of_value(value, key).map_err(|cause| {
                    problems.error(Problem::error(
                        origin,
                        format!("the variable `{}` cannot hold {cause}", name.text),
                    ))
                })?,
            };
            variables.types.push((name, types.resolve(&ty)));
            Ok(())
        };
        for slot in primitive.slots(SlotKind::Variable) {
            let (name, value) = (slot.name.text.as_str(), primitive.value(slot)?);
            add(slot.name.clone(), value, primitive.scope.bindings[name].origin, None)?;
            variables.names.push((name, variables.initial.len()));
            variables.initial.push(to_ir_value(value));
        }
        for input in shared {
            add(
                Name { text: input.name.to_owned(), span: input.origin },
                input.value,
                input.origin,
                input.known,
            )?;
        }
        variables.shared = variables.initial.len()..variables.types.len();
        let references = primitive.slots(SlotKind::Reference).zip(&primitive.wiring.references);
        variables.names.extend(
            references
                .map(|(slot, shared)| (slot.name.text.as_str(), variables.shared.start + shared)),
        );

        let flags = primitive
            .wiring
            .has_life
            .then_some("alive")
            .into_iter()
            .chain(std::iter::repeat_n("is_dead", primitive.wiring.flags));
        variables.types.extend(flags.map(|name| {
            (Name { text: name.to_owned(), span: primitive.relation.name.span }, Ty::Bool)
        }));
        Ok(variables)
    }

    /// Only for an instance that has a life.
    pub(super) fn alive(&self) -> Expr {
        Expr::Variable(Variable::State(self.shared.end))
    }

    pub(super) fn flag(&self, flag: usize, wiring: &Wiring) -> Expr {
        Expr::Variable(Variable::State(self.shared.end + usize::from(wiring.has_life) + flag))
    }
}
