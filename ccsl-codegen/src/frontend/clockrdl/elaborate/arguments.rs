//! Gives each slot of a new instance its value.

use super::{Elaborator, Site};
use crate::{
    frontend::clockrdl::{
        ast::{Relation, Slot, SlotKind},
        builtins::mismatch,
        scope::{Binding, Scope},
        value::Value,
    },
    source::{Name, Problem, Reported, Span},
};

/// An argument, evaluated.
pub(super) struct Given<'a> {
    pub(super) name: Option<&'a Name>,
    pub(super) value: Result<Value, Reported>,
    pub(super) span: Span,
    /// The variable of a composite that it names.
    pub(super) shared: Option<usize>,
}

impl<'a> Elaborator<'a, '_> {
    pub(super) fn bind(
        &mut self,
        relation: &'a Relation,
        given: Vec<Given<'a>>,
        site: &Site,
    ) -> Scope<'a> {
        let mut scope = Scope::new(Some(relation), site.prefix.clone());
        let (named, positional): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|given| given.name.is_some());
        // A misspelt name leaves a slot empty, and one error is enough for that.
        let mut misspelt = None;
        for (name, given) in named.into_iter().filter_map(|given| Some((given.name?, given))) {
            match relation.slots.iter().find(|slot| slot.name.text == name.text) {
                None => misspelt = Some(self.report(unknown_slot(relation, name))),
                Some(slot) => match scope.bindings.get(name.text.as_str()) {
                    Some(first) => self.problems.add(given_twice(name, first, &given)),
                    None => self.fill(&mut scope, slot, given),
                },
            }
        }
        let mut empty = relation.slots.iter();
        for given in positional {
            match empty.find(|slot| !scope.bindings.contains_key(slot.name.text.as_str())) {
                Some(slot) => self.fill(&mut scope, slot, given),
                None => {
                    let message = format!(
                        "too many arguments: `{}` takes {}",
                        relation.name.text,
                        relation.slots.len()
                    );
                    self.report(Problem::error(given.span, message));
                    break;
                }
            }
        }
        for slot in empty {
            if scope.bindings.contains_key(slot.name.text.as_str()) {
                continue;
            }
            let shared = self.nearest_variable(slot);
            let value = match (&slot.default, shared, misspelt) {
                (_, Some(shared), _) => Ok(self.shared[shared].value.clone()),
                (Some(default), ..) => self.evaluate(&scope, &scope.prefix, default),
                (None, ..) if site.is_interface && slot.kind == SlotKind::Clock => {
                    self.create_named(&scope, &slot.name)
                }
                (None, _, Some(reported)) => Err(reported),
                (None, _, None) => Err(self.report(missing(relation, slot, site))),
            };
            let span = slot.default.as_ref().map_or(slot.name.span, |default| default.span);
            self.fill(&mut scope, slot, Given { name: None, value, span, shared });
        }
        scope
    }

    /// What a `ref` without an argument stands for.
    fn nearest_variable(&self, slot: &Slot) -> Option<usize> {
        let mut reachable = self.open.iter().rev().flat_map(|open| &open.variables);
        reachable
            .find(|variable| slot.kind == SlotKind::Reference && variable.0 == slot.name.text)
            .map(|variable| variable.1)
    }

    fn fill(&mut self, scope: &mut Scope<'a>, slot: &'a Slot, given: Given) {
        let (origin, shared) =
            (given.span, given.shared.filter(|_| slot.kind == SlotKind::Reference));
        let value = given.value.and_then(|value| {
            let wanted = match slot.kind {
                SlotKind::Clock if !matches!(value, Value::Clock(_)) => "a clock",
                SlotKind::Reference if shared.is_none() => "the name of a variable",
                _ => return Ok(value),
            };
            Err(self.report(
                mismatch(origin, wanted, value.noun())
                    .related(slot.name.span, format!("it goes to this {}", slot.kind.noun())),
            ))
        });
        scope.bindings.insert(&slot.name.text, Binding { kind: slot.kind, value, origin, shared });
    }
}

fn unknown_slot(relation: &Relation, name: &Name) -> Problem {
    let known: Vec<&str> = relation.slots.iter().map(|slot| slot.name.text.as_str()).collect();
    Problem::error(
        name.span,
        format!("`{}` has no argument named `{}`", relation.name.text, name.text),
    )
    .suggest_or_list(&name.text, "it takes", &known)
}

fn given_twice(name: &Name, first: &Binding, second: &Given) -> Problem {
    let problem = match (&first.value, &second.value) {
        (Ok(first), Ok(second)) if first != second => {
            Problem::error(name.span, format!("`{}` is given two different values", name.text))
        }
        _ => Problem::warning(name.span, format!("`{}` is given twice", name.text)),
    };
    problem.related(first.origin, "the first value")
}

fn missing(relation: &Relation, slot: &Slot, site: &Site) -> Problem {
    let message = format!(
        "`{}` needs a value for its {} `{}`",
        relation.name.text,
        slot.kind.noun(),
        slot.name.text
    );
    if slot.kind == SlotKind::Reference {
        let problem = Problem::error(site.path_span, message)
            .related(slot.name.span, "no enclosing composite has a variable of this name");
        return problem.help("declare one with `var`, or pass one by name");
    }
    if site.is_interface {
        return Problem::error(slot.name.span, message)
            .help("give it a default, or end the file with a root instance that passes one");
    }
    Problem::error(site.path_span, message).related(slot.name.span, "it has no default")
}
