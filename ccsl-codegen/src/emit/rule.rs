//! The functions that the constraints of one rule share.

use proc_macro2::Ident;

use super::{
    body::{Definition, Surroundings, define},
    calling::Callable,
    data::Data,
    decider::{Decider, Deciders, Stage},
    names::Namespace,
    syntax::{Function, docs_or, quoted},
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
}

impl Uses<'_> {
    /// A question, and the constraints that it is asked of.
    fn docs(&self, question: &str) -> Vec<String> {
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
    /// Tests whose results are known after the action.
    pub(super) settles: Vec<(usize, bool)>,
}

#[derive(Default)]
pub(super) struct RuleCode {
    pub(super) tests: Vec<Callable>,
    pub(super) cases: Vec<CaseCode>,
    pub(super) allows: Option<Decider>,
    pub(super) within_limits: Option<Decider>,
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
        if !uses.alone && !uses.in_arrays {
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
            cases.push(CaseCode {
                when,
                action: callable(&action),
                trial: callable(&trial),
                settles: case.settles.clone(),
            });
            actions.extend(trial.into_iter().chain(action));
        }
        let decider_names = ["allows", "fits", "ticks", "trial", "update", "try_update"]
            .map(|suffix| self.function_names.claim(&format!("{prefix}_{suffix}")));

        let mut names = Namespace::inside(self.function_names);
        let variable_names: Vec<Ident> =
            rule.variables.iter().map(|variable| names.claim(&variable.name)).collect();
        let port_names: Vec<Ident> = rule.ports.iter().map(|port| names.claim(port)).collect();
        let callables =
            |named: &[Named]| named.iter().map(|named| named.callable.clone()).collect::<Vec<_>>();
        let mut code = RuleCode { tests: callables(&tests), cases, ..RuleCode::default() };

        if uses.alone {
            let [allows, fits, ticks, trial, update, try_update] = decider_names;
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
            let allows = (self.logic.allows != Wire::TRUE)
                .then(|| deciders.allows(allows, uses.docs("Is the step allowed?")));
            let limits = Some(self.logic.within_limits).filter(|&limits| limits != Wire::TRUE);
            let within_limits = limits.map(|limits| {
                deciders.predicate(fits, uses.docs("Is the step within the limits?"), limits)
            });
            let value = self.logic.value.map(|value| {
                deciders.predicate(ticks, uses.docs("Does the hidden clock tick?"), value)
            });
            let trial = deciders.dispatch(trial, Stage::Trial);
            let update = deciders.dispatch(update, Stage::Update);
            let try_update =
                if uses.acts_in_trial { deciders.dispatch(try_update, Stage::Both) } else { None };
            code = RuleCode { allows, within_limits, value, trial, update, try_update, ..code };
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
