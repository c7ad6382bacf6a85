//! The functions that the constraints of one rule share.

use proc_macro2::Ident;

use super::{
    body::{Definition, Surroundings, define},
    calling::Callable,
    check::CheckCode,
    data::Data,
    decider::{Decider, Deciders},
    dispatch::Stage,
    function::Function,
    names::Namespace,
    prose::{docs_or, quoted},
    sharing::{Shared, share_actions},
};
use crate::{
    ir::{self, Body, Origin, Rule, Type, Usage},
    solver::{Circuit, RuleLogic, Wire},
};

/// How a rule's constraints are laid out, which decides the functions that it needs.
#[derive(Default)]
pub(super) struct Uses<'a> {
    /// Some are in no bank.
    pub(super) alone: bool,
    /// Some are in a bank that calls the rule's tests and actions.
    pub(super) in_arrays: bool,
    /// Of those in no bank.
    pub(super) origins: Vec<&'a Origin>,
    /// One of them acts as soon as its own trial passes.
    pub(super) acts_in_trial: bool,
    /// One of them is in a table, and its tests are asked apart from that.
    pub(super) in_table: bool,
    /// Its checks also find the blocked clocks.
    pub(super) sifts: bool,
}

impl Uses<'_> {
    /// A question, and the constraints that it is asked of.
    pub(super) fn docs(&self, question: &str) -> Vec<String> {
        /// The table of constraints has them all.
        const MOST_QUOTED: usize = 16;
        let mut docs = vec![question.to_owned()];
        for origin in self.origins.iter().take(MOST_QUOTED) {
            docs.extend([
                String::new(),
                quoted(&format!("{}: {}", origin.label, origin.quote.text)),
            ]);
            docs.extend(
                docs_or(&origin.docs, String::new()).into_iter().filter(|line| !line.is_empty()),
            );
        }
        if self.origins.len() > MOST_QUOTED {
            docs.extend([String::new(), format!("And {} more.", self.origins.len() - MOST_QUOTED)]);
        }
        docs
    }
}

/// One of [`RuleLogic::cases`].
pub(super) struct CaseCode {
    pub(super) when: Wire,
    /// `None` if the case is there only to shadow later ones.
    pub(super) action: Option<Callable>,
    pub(super) trial: Option<Callable>,
    /// Both take these after the state.
    pub(super) numbers: Vec<i32>,
    /// Tests whose results are known after the action.
    pub(super) settles: Vec<(usize, bool)>,
}

#[derive(Default)]
pub(super) struct RuleCode {
    pub(super) tests: Vec<Callable>,
    pub(super) cases: Vec<CaseCode>,
    /// For what it allows, and for its limits.
    pub(super) checks: [CheckCode; 2],
    /// For a definition: the value of its clock.
    pub(super) value: Option<Decider>,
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

impl RuleWriter<'_, '_> {
    pub(super) fn write(self, uses: Uses) -> RuleCode {
        if !uses.alone && !uses.in_arrays && !uses.in_table {
            return RuleCode::default();
        }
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
        let (mut actions, mut cases) = (Vec::new(), Vec::<CaseCode>::new());
        for (&(index, when), sharing) in self
            .logic
            .cases
            .iter()
            .filter(|_| uses.alone || uses.in_arrays)
            .zip(share_actions(rule, self.logic, !uses.in_arrays))
        {
            let case = &rule.cases[index];
            let (action, trial) = match sharing.action {
                Shared::With(earlier) => {
                    (cases[earlier].action.clone(), cases[earlier].trial.clone())
                }
                Shared::Own(body) => {
                    let parameters = body.locals.len() - sharing.numbers.len()..body.locals.len();
                    let text = quoted(&case.text)
                        + if sharing.has_followers { ", and those like it" } else { "" };
                    let trial = ir::trial(&body, rule, &usages).map(|trial| {
                        name(
                            &format!("trial_{index}"),
                            format!("Faults as the action would in {text}."),
                            trial,
                        )
                    });
                    let action = (!body.block.is_empty()).then(|| {
                        name(
                            &format!("action_{index}"),
                            format!("The action of {text}."),
                            ir::after_trial(&body),
                        )
                    });
                    let callables = [&action, &trial]
                        .map(|named| named.as_ref().map(|named| named.callable.clone()));
                    actions.extend(
                        trial.into_iter().chain(action).map(|named| (named, parameters.clone())),
                    );
                    callables.into()
                }
            };
            cases.push(CaseCode {
                when,
                action,
                trial,
                numbers: sharing.numbers,
                settles: case.settles.clone(),
            });
        }
        let decider_names =
            ["allows", "blocks", "fits", "limits", "ticks", "trial", "update", "try_update"]
                .map(|suffix| self.function_names.claim(&format!("{prefix}_{suffix}")));

        let mut names = Namespace::inside(self.function_names);
        let variable_names: Vec<Ident> =
            rule.variables.iter().map(|variable| names.claim(&variable.name)).collect();
        let port_names: Vec<Ident> = rule.ports.iter().map(|port| names.claim(port)).collect();
        let callables =
            |named: &[Named]| named.iter().map(|named| named.callable.clone()).collect::<Vec<_>>();
        let mut code = RuleCode { tests: callables(&tests), cases, ..RuleCode::default() };

        if uses.alone {
            let [allows, blocks, fits, limits, ticks, trial, update, try_update] = decider_names;
            let mut deciders = Deciders {
                rule,
                logic: self.logic,
                circuit: self.circuit,
                code: &code,
                variable_names: &variable_names,
                port_names: &port_names,
                data: self.data,
                output: self.output,
            };
            let checks = [(false, [allows, blocks]), (true, [fits, limits])]
                .map(|(is_limit, names)| deciders.check(names, is_limit, &uses));
            let value = self.logic.value.map(|value| {
                deciders.predicate(ticks, uses.docs("Does the hidden clock tick?"), value)
            });
            let trial = deciders.dispatch(trial, Stage::Trial);
            let update = deciders.dispatch(update, Stage::Update);
            let try_update =
                if uses.acts_in_trial { deciders.dispatch(try_update, Stage::Both) } else { None };
            code = RuleCode { checks, value, trial, update, try_update, ..code };
        }

        let surroundings = Surroundings {
            variables: &rule.variables,
            variable_names: &variable_names,
            names: &names,
            functions: &callables(&functions),
        };
        let rounds = Some(self.loop_limit);
        let tests = tests.iter().map(|named| (named, 0..0, Some(&Type::Bool), rounds));
        let actions =
            actions.iter().map(|(named, parameters)| (named, parameters.clone(), None, rounds));
        let functions = functions.iter().zip(&rule.functions).map(|(named, function)| {
            (named, 0..function.parameters, function.result.as_ref(), None)
        });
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
