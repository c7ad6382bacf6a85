//! Gives each slot of a new instance its value.

use super::{Elaborator, Site};
use crate::{
    clockrdl::{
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
                    None => self.fill(&mut scope, slot, given.value, given.span),
                },
            }
        }
        let mut empty = relation.slots.iter();
        for given in positional {
            match empty.find(|slot| !scope.bindings.contains_key(slot.name.text.as_str())) {
                Some(slot) => self.fill(&mut scope, slot, given.value, given.span),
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
            let value = match (&slot.default, misspelt) {
                (Some(default), _) => self.evaluate(&scope, default),
                (None, _) if site.is_interface && slot.kind == SlotKind::Clock => {
                    self.create_clock(&scope, &slot.name, false)
                }
                (None, Some(reported)) => Err(reported),
                (None, None) => Err(self.report(missing(relation, slot, site))),
            };
            self.fill(
                &mut scope,
                slot,
                value,
                slot.default.as_ref().map_or(slot.name.span, |default| default.span),
            );
        }
        scope
    }

    fn fill(
        &mut self,
        scope: &mut Scope<'a>,
        slot: &'a Slot,
        value: Result<Value, Reported>,
        origin: Span,
    ) {
        let value = value.and_then(|value| {
            if slot.kind != SlotKind::Clock || matches!(value, Value::Clock(_)) {
                return Ok(value);
            }
            Err(self.report(
                mismatch(origin, "a clock", value.noun())
                    .related(slot.name.span, "it goes to this clock"),
            ))
        });
        scope.bindings.insert(&slot.name.text, Binding { kind: slot.kind, value, origin });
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
    if site.is_interface {
        return Problem::error(slot.name.span, message)
            .help("give it a default, or end the file with a root instance that passes one");
    }
    Problem::error(site.path_span, message).related(slot.name.span, "it has no default")
}
