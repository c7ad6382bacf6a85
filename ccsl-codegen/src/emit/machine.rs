//! The bodies of `ccsl_rt::__private::Machine` that go through the constraints in order.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    data::Data,
    decider::Decider,
    layout::Layout,
    names::Namespace,
    rule::{RuleCode, RuleWriter, Uses, may_fault},
    syntax::{Function, number, quoted, row_literal, row_type},
};
use crate::{
    ir::Controller,
    solver::{Solution, Wire},
};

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

/// A check of one constraint or one bank.
struct Check {
    /// The constraints from its first to its last, which need not all be its own.
    span: (usize, usize),
    /// For one constraint a `bool`, and for a bank the first constraint that refuses.
    call: TokenStream,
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

    /// The clocks of a constraint that only says that at most one of them ticks.
    fn exclusion(&self, constraint: usize) -> Option<BTreeSet<usize>> {
        let constraint = &self.controller.constraints[constraint];
        let ports: Vec<usize> = self.solution.rules[constraint.rule.0].exclusion()?.collect();
        let clocks: BTreeSet<usize> = ports.iter().map(|&port| constraint.clocks[port].0).collect();
        (clocks.len() == ports.len() && clocks.len() > 2).then_some(clocks)
    }

    fn allows(&self, constraint: usize, code: &RuleCode) -> Option<TokenStream> {
        match self.exclusion(constraint).map(|clocks| self.mask(clocks)) {
            Some(clocks) => Some(quote!(rt::at_most_one(step, #clocks))),
            None => Some(self.call(code.allows.as_ref()?, constraint)),
        }
    }

    fn call(&self, decider: &Decider, constraint: usize) -> TokenStream {
        decider
            .call(&self.layout.places[constraint], &self.controller.constraints[constraint].clocks)
    }

    /// The constraints that are in no bank, each with the code of its rule.
    fn loners(&self) -> impl Iterator<Item = (usize, &RuleCode)> {
        let constraints = self.controller.constraints.iter().enumerate();
        constraints
            .filter(|(index, _)| self.solution.seats[*index].is_none())
            .map(|(index, constraint)| (index, &self.rules[constraint.rule.0]))
    }

    fn bank_function_name(&mut self, bank: usize, suffix: &str) -> Ident {
        let rule = &self.controller.rules[self.solution.banks[bank].rule.0];
        self.names.claim(&format!("{}_bank_{suffix}", rule.name))
    }

    /// The body of `Machine::complete`.
    pub(super) fn complete(&mut self) -> TokenStream {
        let allows = self.loners().filter_map(|(index, code)| {
            Some(Check { span: (index, index), call: self.allows(index, code)? })
        });
        let mut checks: Vec<Check> = allows.collect();
        for (index, bank) in self.solution.banks.iter().enumerate() {
            if self.solution.rules[bank.rule.0].allows != Wire::TRUE {
                let name = self.bank_function_name(index, "check");
                checks.push(Check {
                    span: (bank.first, bank.first + (bank.lanes - 1) * bank.stride),
                    call: quote!(#name(this, step)),
                });
                self.functions.push(self.bank_check(index, name));
            }
        }
        checks.sort_by_key(|check| check.span);

        let row = self.step_type();
        let hidden = self.solution.hidden.as_ref().map(|plan| self.hidden(plan));
        // Past this constraint a refusal may be due to the choice of hidden clocks, which is
        // arbitrary if none fit.
        let visible = self.controller.visible;
        let first_with_hidden = self
            .controller
            .constraints
            .iter()
            .position(|constraint| constraint.clocks.iter().any(|clock| clock.0 >= visible));
        let mut code = quote!(let step: #row = ticks.resize(); #hidden);
        let mut rest = checks.as_slice();
        while let Some(first) = rest.first() {
            let mut last = first.span.1;
            let interleaved = rest
                .iter()
                .take_while(|check| {
                    check.span.0 <= last && {
                        last = last.max(check.span.1);
                        true
                    }
                })
                .count();
            let (group, later) = rest.split_at(interleaved);
            code.extend(refuse(group, first_with_hidden.is_none_or(|hidden| last < hidden)));
            rest = later;
        }
        quote!(#code rt::Ok(step))
    }

    /// The body of `Machine::advance`: every trial passes before anything changes.
    pub(super) fn advance(&mut self) -> TokenStream {
        let (mut trials, mut updates) = (TokenStream::new(), TokenStream::new());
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
        for index in 0..self.solution.banks.len() {
            let name = self.bank_function_name(index, "update");
            if let Some(function) = self.bank_update(index, name.clone()) {
                updates.extend(quote!(#name(this, step);));
                self.functions.push(function);
            }
        }
        quote!(#trials #updates rt::Ok(()))
    }
}

/// Returns if one of the checks fails: with the first refusing constraint, if `blames`.
fn refuse(checks: &[Check], blames: bool) -> TokenStream {
    let is_single = |check: &Check| check.span.0 == check.span.1;
    if let [check] = checks
        && is_single(check)
    {
        let (constraint, allows) = (number(check.span.0), &check.call);
        let blamed = if blames { quote!(rt::Some(#constraint)) } else { quote!(rt::None) };
        return quote!(if !#allows { return rt::Err(#blamed); });
    }
    let refusers = checks.iter().map(|check| {
        let (constraint, call) = (number(check.span.0), &check.call);
        if is_single(check) { quote!(rt::refusing(#constraint, #call)) } else { call.clone() }
    });
    let forget = (!blames).then(|| quote!(.map_err(|_| rt::None)));
    quote!(rt::blame([#(#refusers),*]) #forget?;)
}
