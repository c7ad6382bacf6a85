//! Turns a primitive instance into a rule: checks its types, and folds its constants in.

mod call;
mod context;
mod expression;
mod member;
mod statement;
mod types;
mod variables;

pub(super) use types::{Ty, to_ir_value};
pub(super) use variables::{SharedInput, Wiring};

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
use types::Types;
use variables::Variables;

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
    pub(super) wiring: &'p Wiring,
}

/// All that a rule depends on: the relation, its constants, the types that its variables start with, and
/// its wiring.
type RuleKey = (*const Relation, Vec<Option<Value>>, Vec<Ty>, Wiring);

/// The rules made so far. Instances that differ only in clocks and initial values share one.
pub(super) struct Rules<'a> {
    sources: &'a Sources,
    queue_capacity: usize,
    known: FxHashMap<RuleKey, Result<LoweredRule, Reported>>,
}

#[derive(Clone)]
pub(super) struct LoweredRule {
    pub(super) rule: ir::RuleId,
    /// Of the instance's own variables.
    pub(super) initial: Vec<ir::Value>,
    /// The type of each shared variable, as this instance uses it.
    pub(super) shared: Vec<(Ty, ir::Type)>,
    pub(super) has_true_guard: Formula,
    /// It is alive, and the guard of a transition without ticks holds.
    pub(super) can_fire_silently: Formula,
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
        Self { sources, queue_capacity, known: FxHashMap::default() }
    }

    pub(super) fn lower(
        &mut self,
        primitive: &Primitive<'a, '_>,
        shared: &[SharedInput],
        builder: &mut ir::Builder,
        problems: &mut Problems,
    ) -> Result<LoweredRule, Reported> {
        let mut types = Types::new(self.queue_capacity);
        let variables = Variables::new(primitive, shared, &mut types, problems)?;
        let constants =
            primitive.slots(SlotKind::Parameter).chain(primitive.slots(SlotKind::Constant));
        let constants = constants.map(|slot| primitive.value(slot).ok().cloned()).collect();
        let state = variables.types.iter().map(|variable| variable.1.clone()).collect();
        let key = (ptr::from_ref(primitive.relation), constants, state, primitive.wiring.clone());
        let lowered = self.known.entry(key).or_insert_with(|| {
            let (transitions, rule) =
                lower_transitions(primitive, &variables, &mut types, self.sources, problems)?;
            let shared = variables.types[variables.shared.clone()]
                .iter()
                .map(|(_, ty)| (types.export(ty), types.to_ir(ty)));
            Ok(LoweredRule {
                shared: shared.collect(),
                ..assemble(primitive, &variables, transitions, rule, builder)
            })
        });
        Ok(LoweredRule { initial: variables.initial, ..lowered.clone()? })
    }
}

/// A transition, with its guard not yet split into tests.
struct Lowered {
    guard: Option<(String, ir::Body)>,
    ports: Vec<usize>,
    text: String,
    action: ir::Body,
}

/// Gives the transitions, and their rule without its formulas.
fn lower_transitions<'a>(
    primitive: &Primitive<'a, '_>,
    variables: &Variables<'a>,
    types: &mut Types,
    sources: &Sources,
    problems: &mut Problems,
) -> Result<(Vec<Lowered>, ir::Rule), Reported> {
    let name = &primitive.relation.name;
    for _ in 0..MOST_PASSES {
        types.progressed = false;
        let mut lowering = Lowering::new(primitive, variables, types);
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
        let ports = primitive.slots(SlotKind::Clock).map(|slot| slot.name.text.clone());
        let ports =
            ports.chain(primitive.wiring.has_silent_port.then(|| "silent".to_owned())).collect();
        return Ok((
            transitions,
            ir::Rule {
                name: name.text.clone(),
                ports,
                variables,
                functions,
                can_fault: true,
                ..ir::Rule::default()
            },
        ));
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
    let ticking = transition.clocks.iter().map(|clock| (clock, true));
    for (clock, ticks) in ticking.chain(transition.absent.iter().map(|clock| (clock, false))) {
        let names = || primitive.slots(SlotKind::Clock).map(|slot| slot.name.text.as_str());
        match names().position(|name| name == clock.text) {
            Some(port) if ticks => ports.push(port),
            Some(port) if ports.contains(&port) => {
                lowering.note(
                    Problem::error(
                        clock.span,
                        format!("`{}` cannot both tick and be absent", clock.text),
                    )
                    .into(),
                );
            }
            Some(_) => {}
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

fn assemble(
    primitive: &Primitive,
    variables: &Variables,
    transitions: Vec<Lowered>,
    rule: ir::Rule,
    builder: &mut ir::Builder,
) -> LoweredRule {
    let guards_by = |formula: fn(&mut TestTable, &str, &ir::Body) -> Formula| {
        let mut table = TestTable::default();
        let guards = transitions.iter().map(|transition| match &transition.guard {
            Some((text, guard)) => formula(&mut table, text, guard),
            None => Formula::TRUE,
        });
        (guards.collect::<Vec<_>>(), table)
    };
    let (mut guards, mut table) = guards_by(TestTable::split);
    if table.tests.len() > MOST_SPLIT_TESTS {
        (guards, table) = guards_by(TestTable::whole);
    }
    let wiring = primitive.wiring;
    let alive = if wiring.has_life {
        table.whole("it is alive", &ir::Body::returning(variables.alive()))
    } else {
        Formula::TRUE
    };
    let silent_port = wiring.has_silent_port.then(|| rule.ports.len() - 1);

    let (mut cases, mut moves, mut silent_guards) =
        (Vec::new(), vec![Formula::Only(Vec::new())], Vec::new());
    for (Lowered { mut ports, text, action, .. }, guard) in transitions.into_iter().zip(&guards) {
        if ports.is_empty() {
            silent_guards.push(guard.clone());
            ports.extend(silent_port);
        }
        let matches = Formula::All(vec![guard.clone(), Formula::Only(ports)]);
        moves.push(matches.clone());
        cases.push(ir::Case {
            text,
            when: Formula::All(vec![matches, alive.clone()]),
            action,
            settles: Vec::new(),
        });
    }
    let silent_only_if_alive = silent_port
        .filter(|_| wiring.has_life)
        .map(|port| Formula::Any(vec![alive.clone(), Formula::Ticks(port).negated()]));
    let allows = Formula::All(
        [Formula::Any(moves).given(&alive)].into_iter().chain(silent_only_if_alive).collect(),
    );
    LoweredRule {
        rule: builder.add_rule(ir::Rule { tests: table.tests, allows, cases, ..rule }),
        initial: Vec::new(),
        shared: Vec::new(),
        has_true_guard: Formula::Any(guards),
        can_fire_silently: Formula::All(vec![alive, Formula::Any(silent_guards)]),
    }
}
