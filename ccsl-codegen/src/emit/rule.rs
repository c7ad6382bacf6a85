//! The functions that the constraints of one rule share.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    body::{Definition, Surroundings, define},
    calling::{Callable, Place},
    data::Data,
    gates::{Gates, Input, Style},
    names::Namespace,
    syntax::{Code, Function, quoted},
};
use crate::{
    ir::{self, Body, Rule, Type, Usage},
    solver::{Circuit, Gate, RuleLogic, Signal, Wire},
};

/// How a rule's constraints are laid out, which decides the functions that it needs.
#[derive(Default)]
pub(super) struct Uses {
    pub(super) docs: Vec<String>,
    pub(super) alone: bool,
    /// One of its constraints is the last that can fault, so it may act as soon as its trial passes.
    pub(super) acts_first: bool,
}

/// A function over a rule's variables and some of its ports.
pub(super) struct Decider {
    pub(super) callable: Callable,
    pub(super) ports: Vec<usize>,
}

/// One of [`RuleLogic::cases`].
pub(super) struct CaseCode {
    pub(super) when: Wire,
    /// `None` if the case is there only to shadow later ones.
    pub(super) action: Option<Callable>,
    trial: Option<Callable>,
}

#[derive(Default)]
pub(super) struct RuleCode {
    pub(super) tests: Vec<Callable>,
    pub(super) cases: Vec<CaseCode>,
    pub(super) allows: Option<Decider>,
    /// Gives the fault that `update` would run into.
    pub(super) trial: Option<Decider>,
    pub(super) update: Option<Decider>,
    /// `trial` and `update` in one.
    pub(super) try_update: Option<Decider>,
}

pub(super) fn may_fault(rule: &Rule, logic: &RuleLogic) -> bool {
    let functions = Usage::of_functions(&rule.functions);
    logic
        .cases
        .iter()
        .any(|&(case, _)| Usage::of(&rule.cases[case].action.block, &functions).may_fault)
}

/// The ports and the tests that these wires depend on.
pub(super) fn inputs_of(
    circuit: &Circuit,
    wires: impl IntoIterator<Item = Wire>,
) -> (BTreeSet<usize>, BTreeSet<usize>) {
    let (mut ports, mut tests) = (BTreeSet::new(), BTreeSet::new());
    for wire in circuit.cone(wires) {
        match circuit.gate(wire) {
            Gate::Input(Signal::Port(port)) => drop(ports.insert(*port)),
            Gate::Input(Signal::OwnTest(test)) => drop(tests.insert(*test)),
            _ => {}
        }
    }
    (ports, tests)
}

/// A test that is more than a few operations is worth asking only once.
pub(super) fn is_costly(test: &ir::Test) -> bool {
    test.body.as_expr().is_none_or(|expr| expr.height() > 3)
}

pub(super) struct RuleWriter<'a, 'n> {
    pub(super) rule: &'a Rule,
    pub(super) logic: &'a RuleLogic,
    pub(super) circuit: &'a Circuit,
    pub(super) loop_limit: u32,
    pub(super) data: &'a mut Data,
    pub(super) function_names: &'a mut Namespace<'n>,
    pub(super) output: &'a mut Vec<Function>,
}

/// A body with the function that it becomes.
struct Named {
    doc: String,
    callable: Callable,
    body: Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Trial,
    Update,
    Both,
}

impl RuleWriter<'_, '_> {
    pub(super) fn write(self, uses: Uses) -> RuleCode {
        let rule = self.rule;
        let usages = Usage::of_functions(&rule.functions);
        let prefix = self.function_names.claim(&rule.name).to_string();
        let mut name = |suffix: &str, doc: String, body: Body| {
            let name = self.function_names.claim(&format!("{prefix}_{suffix}"));
            Named {
                doc,
                callable: Callable::new(name, Usage::of(&body.block, &usages), &rule.variables),
                body,
            }
        };
        let functions: Vec<Named> = (rule.functions.iter())
            .map(|function| {
                name(
                    &function.name,
                    format!("The function {}.", quoted(&function.name)),
                    function.body.clone(),
                )
            })
            .collect();
        let tests: Vec<Named> = (rule.tests.iter().enumerate())
            .map(|(index, test)| {
                name(
                    &format!("test_{index}"),
                    format!("Tests {}, or a part of it.", quoted(&test.text)),
                    test.body.clone(),
                )
            })
            .collect();
        let (mut actions, mut cases) = (Vec::new(), Vec::new());
        for &(index, when) in &self.logic.cases {
            let case = &rule.cases[index];
            let trial = ir::trial(&case.action, rule, &usages).map(|body| {
                name(
                    &format!("trial_{index}"),
                    format!("Faults as {} would.", quoted(&case.text)),
                    body,
                )
            });
            let action = (!case.action.block.is_empty()).then(|| {
                name(
                    &format!("action_{index}"),
                    format!("The action of {}.", quoted(&case.text)),
                    ir::after_trial(&case.action),
                )
            });
            let callable =
                |named: &Option<Named>| named.as_ref().map(|named| named.callable.clone());
            cases.push(CaseCode { when, action: callable(&action), trial: callable(&trial) });
            actions.extend(trial.into_iter().chain(action));
        }
        let decider_names = ["allows", "trial", "update", "try_update"]
            .map(|suffix| self.function_names.claim(&format!("{prefix}_{suffix}")));

        let mut names = Namespace::inside(self.function_names);
        let variable_names: Vec<Ident> =
            rule.variables.iter().map(|variable| names.claim(&variable.name)).collect();
        let port_names: Vec<Ident> = rule.ports.iter().map(|port| names.claim(port)).collect();
        let callables =
            |named: &[Named]| named.iter().map(|named| named.callable.clone()).collect::<Vec<_>>();
        let mut code = RuleCode { tests: callables(&tests), cases, ..RuleCode::default() };

        if uses.alone {
            let [allows, trial, update, try_update] = decider_names;
            let mut deciders = Deciders {
                rule,
                circuit: self.circuit,
                code: &code,
                variable_names: &variable_names,
                port_names: &port_names,
                data: self.data,
                output: self.output,
            };
            let allows = (self.logic.allows != Wire::TRUE)
                .then(|| deciders.allows(allows, self.logic.allows, uses.docs));
            let trial = deciders.dispatch(trial, Stage::Trial);
            let update = deciders.dispatch(update, Stage::Update);
            let try_update =
                if uses.acts_first { deciders.dispatch(try_update, Stage::Both) } else { None };
            code = RuleCode { allows, trial, update, try_update, ..code };
        }

        let surroundings = Surroundings {
            variables: &rule.variables,
            variable_names: &variable_names,
            names: &names,
            functions: &callables(&functions),
        };
        let rounds = Some(self.loop_limit);
        let tests = tests.iter().map(|named| (named, 0, Some(&Type::Bool), rounds));
        let actions = actions.iter().map(|named| (named, 0, None, rounds));
        let functions = functions
            .iter()
            .zip(&rule.functions)
            .map(|(named, function)| (named, function.parameters, function.result.as_ref(), None));
        for (Named { doc, callable, body }, parameters, result, rounds) in
            tests.chain(actions).chain(functions)
        {
            let definition =
                Definition { doc: doc.clone(), callable, body, parameters, result, rounds };
            self.output.push(define(definition, &surroundings, self.data));
        }
        code
    }
}

/// Writes the functions that look at the clocks.
struct Deciders<'a> {
    rule: &'a Rule,
    circuit: &'a Circuit,
    code: &'a RuleCode,
    variable_names: &'a [Ident],
    port_names: &'a [Ident],
    data: &'a mut Data,
    output: &'a mut Vec<Function>,
}

impl Deciders<'_> {
    fn allows(&mut self, name: Ident, allows: Wire, docs: Vec<String>) -> Decider {
        self.define(name, docs, &[allows], Usage::default(), quote!(-> bool), |_, conditions| {
            conditions[0].to_token_stream()
        })
    }

    /// Runs the trial, the action or both of the first case that holds.
    fn dispatch(&mut self, name: Ident, stage: Stage) -> Option<Decider> {
        let parts_of = |case: &'_ CaseCode| {
            (
                case.trial.clone().filter(|_| stage != Stage::Update),
                case.action.clone().filter(|_| stage != Stage::Trial),
            )
        };
        let mut parts: Vec<(Option<Callable>, Option<Callable>)> =
            self.code.cases.iter().map(parts_of).collect();
        parts.truncate(
            parts.iter().rposition(|(trial, action)| trial.is_some() || action.is_some())? + 1,
        );
        let mut usage = Usage::default();
        for (trial, action) in &parts {
            usage.reads.extend(trial.iter().chain(action).flat_map(|part| &part.usage.reads));
            usage.writes.extend(action.iter().flat_map(|action| &action.usage.writes));
        }
        let whens: Vec<Wire> =
            self.code.cases[..parts.len()].iter().map(|case| case.when).collect();
        let (doc, result, end) = match stage {
            Stage::Trial => (
                "Gives the fault that an allowed step would run into",
                quote!(-> rt::Result<(), rt::Fault>),
                quote!(rt::Ok(())),
            ),
            Stage::Update => ("Takes an allowed step that does not fault", quote!(), quote!()),
            Stage::Both => (
                "Takes an allowed step, or faults and changes nothing",
                quote!(-> rt::Result<(), rt::Fault>),
                quote!(rt::Ok(())),
            ),
        };
        let docs = vec![format!("{doc} in {}.", quoted(&self.rule.name))];
        Some(self.define(name, docs, &whens, usage, result, |places, conditions| {
            let arms = parts.iter().zip(conditions).map(|((trial, action), condition)| {
                let trial = trial.iter().map(|trial| trial.call_on_copies(places));
                let action = action.as_ref().map(|action| action.perform(places));
                (condition, quote!(#(#trial?;)* #action))
            });
            first_of(arms.collect(), &end)
        }))
    }

    /// `body` gets the places of the variables, and `wires` as Rust.
    fn define(
        &mut self,
        name: Ident,
        docs: Vec<String>,
        wires: &[Wire],
        mut usage: Usage,
        result: TokenStream,
        body: impl FnOnce(&[Place], &[Code]) -> TokenStream,
    ) -> Decider {
        let (ports, tests) = inputs_of(self.circuit, wires.iter().copied());
        usage.reads.extend(tests.iter().flat_map(|&test| &self.code.tests[test].usage.reads));
        let callable = Callable::new(name.clone(), usage, &self.rule.variables);
        let places = callable.state.places(self.variable_names);
        let input = |signal| match signal {
            Signal::OwnTest(test) => Input {
                code: self.code.tests[test].ask(&places),
                is_costly: is_costly(&self.rule.tests[test]),
            },
            Signal::Port(port) => Code::tight(&self.port_names[port]).into(),
            Signal::Bit(..) | Signal::Test { .. } => Code::tight(false).into(),
        };
        let mut gates = Gates::new(self.circuit, Style::Lazy, wires.iter().copied(), &input);
        let conditions: Vec<Code> = wires.iter().map(|&wire| gates.output(wire)).collect();
        let (declarations, body) = (gates.declarations(), body(&places, &conditions));

        let mut parameters =
            callable.state.declare(self.variable_names, &self.rule.variables, self.data);
        parameters.extend(
            ports.iter().map(|&port| &self.port_names[port]).map(|port| quote!(#port: bool)),
        );
        self.output.push(Function {
            docs,
            name,
            parameters,
            result,
            body: quote!(#declarations #body),
        });
        Decider { callable, ports: ports.into_iter().collect() }
    }
}

/// Runs the first arm whose condition holds, then gives `end`.
fn first_of(arms: Vec<(&Code, TokenStream)>, end: &TokenStream) -> TokenStream {
    /// An `else if` is a level of nesting to rustc, so a long chain could exhaust its stack.
    const LONGEST_CHAIN: usize = 32;
    let (conditions, bodies): (Vec<&Code>, Vec<TokenStream>) = arms.into_iter().unzip();
    if conditions.len() <= LONGEST_CHAIN {
        quote!(#(if #conditions { #bodies })else* #end)
    } else {
        quote!(#(if #conditions { #bodies return #end; })* #end)
    }
}
