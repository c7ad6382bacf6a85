//! What surrounds a relation: variables that it can `ref`, and groups.

use super::{
    Construct,
    draft::Draft,
    gauge::Gauge,
    group::Group,
    scope::{Role, Scope, Variable},
    signature::{Section, Signature, Sort},
    types::Type,
};

#[derive(Clone, Default)]
pub(super) struct Setting {
    composite: String,
    shared: Vec<Shared>,
    /// The innermost one.
    pub(super) group: Option<Group>,
    /// Does a composite stand between here and the group?
    pub(super) group_is_outside: bool,
}

/// A variable of an enclosing composite.
#[derive(Clone)]
pub(super) struct Shared {
    pub(super) variable: Variable,
    pub(super) gauge: Option<Gauge>,
    /// Only a `var` or a `ref` of the nearest composite can be an argument.
    is_near: bool,
}

impl Setting {
    pub(super) fn in_group(&self) -> bool {
        self.group.is_some()
    }

    pub(super) fn home(&self) -> Option<String> {
        (!self.shared.is_empty()).then(|| self.composite.clone())
    }

    /// Gives the composite `signature` variables and `ref`s, and returns the setting of its parts.
    pub(super) fn inside(&self, signature: &mut Signature, scope: &mut Scope) -> Self {
        let draft = scope.draft;
        let mut near = Vec::new();
        for _ in 0..draft.pick(&[0, 0, 1, 1, 2]) {
            near.push(Shared::declare(signature, scope));
        }
        let passed_on = self.refer(draft, signature, 35);
        draft.note_if(!passed_on.is_empty(), Construct::RefPassedOn);
        scope.slots.extend(passed_on.iter().map(|shared| shared.variable.clone()));
        near.extend(passed_on);

        let mut shared: Vec<Shared> =
            near.iter().map(|it| Shared { is_near: true, ..it.clone() }).collect();
        for outer in &self.shared {
            let name = &outer.variable.name;
            if near.iter().any(|it| it.variable.name == *name) {
                continue;
            }
            let hiding = outer.gauge.as_ref().filter(|_| draft.maybe(30, Construct::HiddenRef));
            if let Some(gauge) = hiding {
                signature.add_gauge(gauge);
            }
            shared.push(Shared { is_near: hiding.is_some(), ..outer.clone() });
        }
        Self {
            composite: signature.name.clone(),
            shared,
            group: self.group,
            group_is_outside: true,
        }
    }

    /// Gives `signature` a `ref` to about `percent` in a hundred of the variables, and returns those
    /// under the names that it knows them by.
    pub(super) fn refer(
        &self,
        draft: &Draft,
        signature: &mut Signature,
        percent: usize,
    ) -> Vec<Shared> {
        let chosen = self.shared.iter().filter(|_| draft.chance(percent));
        chosen.map(|shared| shared.refer(draft, signature)).collect()
    }

    /// A `ref` to a gauge, if there is one.
    pub(super) fn refer_to_gauge(&self, draft: &Draft, signature: &mut Signature) -> Option<Gauge> {
        let shared = draft.choose(self.shared.iter().filter(|shared| shared.gauge.is_some()))?;
        shared.refer(draft, signature).gauge
    }
}

impl Shared {
    fn declare(signature: &mut Signature, scope: &mut Scope) -> Self {
        let draft = scope.draft;
        if draft.chance(50) {
            let gauge = Gauge::new(draft);
            signature.add_gauge(&gauge);
            let variable =
                Variable { name: gauge.name.clone(), ty: Type::Int, role: Role::Reserved };
            return Self { variable, gauge: Some(gauge), is_near: true };
        }
        let ty = if draft.chance(50) {
            Type::Queue(Box::new(Type::random(draft, 0)))
        } else {
            Type::random(draft, 2)
        };
        signature.add_value(scope, Section::Variable, ty, false);
        let variable = scope.slots.last().expect("it was just added").clone();
        Self { variable, gauge: None, is_near: true }
    }

    fn refer(&self, draft: &Draft, signature: &mut Signature) -> Self {
        draft.note_if(self.variable.ty.is_queue(), Construct::SharedQueue);
        draft.note_if(self.gauge.is_some(), Construct::SharedGauge);
        let mut seen = self.clone();
        let by_argument = self.is_near && draft.maybe(50, Construct::RefByArgument);
        if !draft.note_if(!by_argument, Construct::RefByName) {
            seen.variable.name = draft.fresh("r");
        }
        if let Some(gauge) = &mut seen.gauge {
            gauge.name.clone_from(&seen.variable.name);
        }
        let argument = by_argument.then(|| self.variable.name.clone());
        signature.add(&seen.variable.name, Section::Ref, Sort::Shared(argument), None);
        seen
    }
}
