//! Turns a primitive instance into a rule: checks its types, and folds its constants in.

mod call;
mod context;
mod expression;
mod member;
mod statement;
mod types;

use std::ptr;

use rustc_hash::FxHashMap;

use super::{
    LEXICON,
    ast::{Relation, Slot, SlotKind, Transition},
    scope::Scope,
    value::Value,
};
use crate::{
    ir::{self, Formula, TestTable},
    source::{Problem, Problems, Reported, Sources},
};
use context::{Lowering, Role};
use types::{Ty, Types, to_ir_value};

/// A type can be needed before the code that decides it, so a relation is read again until its types
/// stand. Each pass settles at least one more level of nesting.
const MOST_PASSES: usize = 64;
/// With more tests than this, guards are kept whole: the solver's work can grow exponentially with
/// the ways in which parts combine.
const MOST_SPLIT_TESTS: usize = 20;

pub(super) struct Primitive<'a, 'p> {
    pub(super) relation: &'a Relation,
    pub(super) transitions: &'a [Transition],
    pub(super) scope: &'p Scope<'a>,
}

/// All that a rule depends on: the relation, its constants, and the types that its variables start with.
type RuleKey = (*const Relation, Vec<Option<Value>>, Vec<Ty>);

/// The rules made so far. Instances that differ only in clocks and initial values share one.
pub(super) struct Rules<'a> {
    sources: &'a Sources,
    queue_capacity: usize,
    rules: Vec<ir::Rule>,
    known: FxHashMap<RuleKey, Result<ir::RuleId, Reported>>,
}

impl<'a> Primitive<'a, '_> {
    fn slots(&self, kind: SlotKind) -> impl Iterator<Item = &'a Slot> + use<'a> {
        self.relation.slots.iter().filter(move |slot| slot.kind == kind)
    }

    fn value(&self, slot: &Slot) -> Result<&Value, Reported> {
        self.scope.bindings[slot.name.text.as_str()].value.as_ref().map_err(|reported| *reported)
    }
}

impl<'a> Rules<'a> {
    pub(super) fn new(sources: &'a Sources, queue_capacity: usize) -> Self {
        Self { sources, queue_capacity, rules: Vec::new(), known: FxHashMap::default() }
    }

    pub(super) fn finish(self) -> Vec<ir::Rule> {
        self.rules
    }

    pub(super) fn state_cells(&self, rule: ir::RuleId) -> usize {
        self.rules[rule.0]
            .variables
            .iter()
            .map(|variable| variable.ty.cells())
            .fold(0, usize::saturating_add)
    }

    /// The instance's rule, and the values that its variables start with.
    pub(super) fn lower(
        &mut self,
        primitive: &Primitive<'a, '_>,
        problems: &mut Problems,
    ) -> Result<(ir::RuleId, Vec<ir::Value>), Reported> {
        let mut types = Types::new(self.queue_capacity);
        let (mut state, mut initial) = (Vec::new(), Vec::new());
        for slot in primitive.slots(SlotKind::Variable) {
            let value = primitive.value(slot)?;
            let ty =
                types.of_value(value, &mut (slot.name.span, Vec::new(), 0)).map_err(|cause| {
                    let origin = primitive.scope.bindings[slot.name.text.as_str()].origin;
                    problems.error(Problem::error(
                        origin,
                        format!("the variable `{}` cannot hold {cause}", slot.name.text),
                    ))
                })?;
            state.push(types.resolve(&ty));
            initial.push(to_ir_value(value));
        }
        let constants =
            primitive.slots(SlotKind::Parameter).chain(primitive.slots(SlotKind::Constant));
        let constants = constants.map(|slot| primitive.value(slot).ok().cloned()).collect();
        let key = (ptr::from_ref(primitive.relation), constants, state.clone());
        let rule = *self.known.entry(key).or_insert_with(|| {
            self.rules.push(lower_rule(primitive, &state, types, self.sources, problems)?);
            Ok(ir::RuleId(self.rules.len() - 1))
        });
        Ok((rule?, initial))
    }
}

/// A transition, with its guard not yet split into tests.
struct Lowered {
    guard: Option<(String, ir::Body)>,
    ports: Vec<usize>,
    text: String,
    action: ir::Body,
}

fn lower_rule<'a>(
    primitive: &Primitive<'a, '_>,
    state: &[Ty],
    mut types: Types,
    sources: &Sources,
    problems: &mut Problems,
) -> Result<ir::Rule, Reported> {
    let name = &primitive.relation.name;
    for _ in 0..MOST_PASSES {
        types.progressed = false;
        let mut lowering = Lowering::new(primitive, state, &mut types);
        let transitions: Vec<Lowered> = primitive
            .transitions
            .iter()
            .map(|transition| lower_transition(&mut lowering, primitive, transition, sources))
            .collect();
        let variables = lowering.state_variables();
        let Lowering { functions, found, failed, .. } = lowering;
        if types.progressed {
            continue;
        }
        found.into_sorted().into_iter().for_each(|problem| problems.add(problem));
        failed?;
        if transitions.is_empty() && primitive.slots(SlotKind::Clock).next().is_some() {
            problems.add(Problem::warning(
                name.span,
                format!("`{}` has no transitions, so its clocks never tick", name.text),
            ));
        }
        let (tests, cases) = cases(transitions);
        let moves = cases.iter().map(|case| case.when.clone());
        return Ok(ir::Rule {
            name: name.text.clone(),
            span: name.span,
            ports: primitive.slots(SlotKind::Clock).map(|slot| slot.name.text.clone()).collect(),
            variables,
            functions,
            tests,
            allows: Formula::Any(moves.chain([Formula::Only(Vec::new())]).collect()),
            cases,
        });
    }
    Err(problems
        .error(Problem::error(name.span, format!("cannot infer the types in `{}`", name.text))))
}

fn lower_transition<'a>(
    lowering: &mut Lowering<'a, '_>,
    primitive: &Primitive,
    transition: &'a Transition,
    sources: &Sources,
) -> Lowered {
    let guard = transition.guard.as_ref().map(|guard| {
        let body = lowering.body(Role::Guard, |lowering| {
            let condition = lowering.expect(guard, &Ty::Bool)?;
            lowering.push(ir::Statement::Return(Some(condition)));
            Ok(())
        });
        (sources.quote(guard.span, &LEXICON).text, body)
    });
    let mut ports = Vec::new();
    for clock in &transition.clocks {
        let names = || primitive.slots(SlotKind::Clock).map(|slot| slot.name.text.as_str());
        match names().position(|name| name == clock.text) {
            Some(port) => ports.push(port),
            None => {
                let message = format!(
                    "`{}` has no clock named `{}`",
                    primitive.relation.name.text, clock.text
                );
                let problem = Problem::error(clock.span, message).suggest_or_list(
                    &clock.text,
                    "it has",
                    &names().collect::<Vec<_>>(),
                );
                lowering.note(problem.into());
            }
        }
    }
    ports.sort_unstable();
    ports.dedup();
    let action = lowering.body(Role::Action, |lowering| {
        transition.action.as_ref().map_or(Ok(()), |action| lowering.statement(action))
    });
    Lowered { guard, ports, text: sources.quote(transition.span, &LEXICON).text, action }
}

fn cases(transitions: Vec<Lowered>) -> (Vec<ir::Test>, Vec<ir::Case>) {
    let guards_by = |formula: fn(&mut TestTable, &str, &ir::Body) -> Formula| {
        let mut table = TestTable::default();
        let guards = transitions.iter().map(|transition| match &transition.guard {
            Some((text, guard)) => formula(&mut table, text, guard),
            None => Formula::TRUE,
        });
        (guards.collect::<Vec<_>>(), table.tests)
    };
    let (mut guards, mut tests) = guards_by(TestTable::split);
    if tests.len() > MOST_SPLIT_TESTS {
        (guards, tests) = guards_by(TestTable::whole);
    }
    let cases =
        transitions.into_iter().zip(guards).map(|(Lowered { ports, text, action, .. }, guard)| {
            ir::Case {
                text,
                when: Formula::All(vec![guard, Formula::Only(ports)]),
                action,
                settles: Vec::new(),
            }
        });
    (tests, cases.collect())
}
