//! What the methods of `ccsl_rt::__private::Machine` are written from, and its method `advance`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    data::Data,
    decider::Decider,
    layout::Layout,
    names::Namespace,
    rule::{RuleCode, RuleWriter, Uses, may_fault},
    syntax::{
        Binding, Code, Function, Inlining, declared, hex, in_parts, number, quoted, row_literal,
        row_type,
    },
};
use crate::{ir::Controller, solver::Solution};

/// Constraints that one function's docs quote. The table of constraints has them all.
const MOST_QUOTED: usize = 16;

pub(super) struct Machine<'a> {
    pub(super) controller: &'a Controller,
    pub(super) solution: &'a Solution,
    pub(super) owner: Ident,
    pub(super) layout: Layout,
    /// By `RuleId`.
    pub(super) rules: Vec<RuleCode>,
    pub(super) functions: Vec<Function>,
    names: Namespace<'static>,
    /// The last constraint whose action can fault.
    last_fallible: Option<usize>,
}

/// A function of `this` and `step`, before it has its name.
#[derive(Default)]
pub(super) struct StepFunction {
    pub(super) docs: Vec<String>,
    pub(super) name: String,
    pub(super) changes_state: bool,
    /// With its arrow, or empty.
    pub(super) result: TokenStream,
    pub(super) body: TokenStream,
    pub(super) inlining: Inlining,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        controller: &'a Controller,
        solution: &'a Solution,
        owner: Ident,
        data: &mut Data,
    ) -> Self {
        let fallible: Vec<bool> = controller
            .rules
            .iter()
            .zip(&solution.rules)
            .map(|(rule, logic)| may_fault(rule, logic))
            .collect();
        let last_fallible =
            controller.constraints.iter().rposition(|constraint| fallible[constraint.rule.0]);
        let mut uses: Vec<Uses> = controller.rules.iter().map(|_| Uses::default()).collect();
        for (index, constraint) in controller
            .constraints
            .iter()
            .enumerate()
            .filter(|(index, _)| solution.seats[*index].is_none())
        {
            let uses = &mut uses[constraint.rule.0];
            if uses.docs.is_empty() {
                uses.docs.push("Is the step allowed by:".to_owned());
            }
            if uses.docs.len() <= MOST_QUOTED {
                uses.docs.push(format!(
                    "- {}",
                    quoted(&format!("{}: {}", constraint.label, constraint.quote.text))
                ));
            } else if uses.docs.len() == MOST_QUOTED + 1 {
                uses.docs.push("- and more of the kind".to_owned());
            }
            uses.alone = true;
            uses.acts_first |= last_fallible == Some(index);
        }
        let layout = Layout::new(controller, solution, data);
        let (mut names, mut functions) = (Namespace::for_code(), Vec::new());
        let rules =
            controller.rules.iter().zip(&solution.rules).zip(uses).map(|((rule, logic), uses)| {
                let (circuit, loop_limit) = (&solution.circuit, controller.loop_limit);
                RuleWriter {
                    rule,
                    logic,
                    circuit,
                    loop_limit,
                    data,
                    function_names: &mut names,
                    output: &mut functions,
                }
                .write(uses)
            });
        let rules = rules.collect();
        Self { controller, solution, owner, layout, rules, functions, names, last_fallible }
    }

    pub(super) fn step_type(&self) -> TokenStream {
        row_type(self.controller.clocks.len())
    }

    /// A step in which these clocks tick.
    pub(super) fn mask(&self, clocks: impl IntoIterator<Item = usize>) -> TokenStream {
        let mut bits = vec![false; self.controller.clocks.len()];
        clocks.into_iter().for_each(|clock| bits[clock] = true);
        row_literal(&bits)
    }

    pub(super) fn call(&self, decider: &Decider, constraint: usize) -> TokenStream {
        decider
            .call(&self.layout.places[constraint], &self.controller.constraints[constraint].clocks)
    }

    /// The constraints that are in no bank, each with the code of its rule.
    pub(super) fn loners(&self) -> impl Iterator<Item = (usize, &RuleCode)> {
        let constraints = self.controller.constraints.iter().enumerate();
        constraints
            .filter(|(index, _)| self.solution.seats[*index].is_none())
            .map(|(index, constraint)| (index, &self.rules[constraint.rule.0]))
    }

    /// Defines a function, and gives its name.
    pub(super) fn define(&mut self, function: StepFunction) -> Ident {
        let StepFunction { docs, name, changes_state, result, body, inlining } = function;
        let (this, step, owner, row) =
            (declared("this", &body), declared("step", &body), &self.owner, self.step_type());
        let mutable = changes_state.then(|| quote!(mut));
        let parameters = vec![quote!(#this: &#mutable #owner), quote!(#step: #row)];
        let name = self.names.claim(&name);
        self.functions.push(Function {
            docs,
            name: name.clone(),
            parameters,
            result,
            body,
            inlining,
        });
        name
    }

    /// Calls `function` for `step`, as a constant if the spec has a repertoire.
    pub(super) fn by_step(&self, function: &Ident, otherwise: &TokenStream) -> Code {
        let Some(steps) = &self.solution.repertoire else {
            return Code::tight(quote!(#function(this, step)));
        };
        let steps: Vec<_> = steps.iter().map(|&step| hex(step)).collect();
        Code::new(
            Binding::Loose,
            quote!(match step { #(#steps => #function(this, #steps),)* _ => #otherwise }),
        )
    }

    /// The body of `Machine::advance`: every trial passes before anything changes.
    pub(super) fn advance(&mut self) -> TokenStream {
        let (mut trials, mut updates) = (Vec::new(), Vec::new());
        for (index, code) in self.loners() {
            let (trial, update) = if self.last_fallible == Some(index) {
                (&code.try_update, &None)
            } else {
                (&code.trial, &code.update)
            };
            let constraint = number(index);
            trials.extend(
                trial
                    .iter()
                    .map(|trial| self.call(trial, index))
                    .map(|call| quote!(#call.map_err(|fault| (#constraint, fault))?;)),
            );
            updates.extend(
                update.iter().map(|update| self.call(update, index)).map(|call| quote!(#call;)),
            );
        }
        for bank in 0..self.solution.banks.len() {
            if let Some(function) = self.bank_update(bank) {
                let update = self.define(function);
                updates.push(quote!(#update(this, step);));
            }
        }
        let (this, error) = (quote!(&mut *this), quote!((rt::ConstraintIndex, rt::Fault)));
        let (trials, updates) =
            (in_parts(&trials, &this, Some(&error)), in_parts(&updates, &this, None));
        let body = quote!(#trials #updates rt::Ok(()));
        if self.solution.repertoire.is_none() {
            return body;
        }
        let take = self.define(StepFunction {
            docs: vec!["Takes a step that is a constant.".to_owned()],
            name: "take_step".to_owned(),
            changes_state: true,
            result: quote!(-> rt::Result<(), (rt::ConstraintIndex, rt::Fault)>),
            body,
            inlining: Inlining::Always,
        });
        self.by_step(&take, &quote!(rt::Ok(()))).into_token_stream()
    }
}
