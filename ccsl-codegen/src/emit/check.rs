//! The code that tells whether a step is allowed, and if not, which constraint refuses it.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    machine::{Machine, StepFunction},
    rule::RuleCode,
    syntax::{Binding, Inlining, in_parts, number},
};
use crate::solver::Wire;

/// A check of one constraint or one bank.
struct Check {
    /// The checks from its first to its last, which need not all be its own.
    span: (usize, usize),
    is_bank: bool,
    /// For one constraint a `bool`, and for a bank the first constraint that refuses.
    call: TokenStream,
}

/// Bodies for the methods of these names.
pub(super) struct Checking {
    pub(super) complete: TokenStream,
    /// `None` where the runtime has to search for it.
    pub(super) first_refusal: Option<TokenStream>,
}

impl Machine<'_> {
    pub(super) fn checking(&mut self) -> Checking {
        let (checks, result) =
            (self.checks(), quote!(-> rt::Result<(), rt::Option<rt::ConstraintIndex>>));
        let function = |doc: &str, name: &str, body, must_inline| StepFunction {
            docs: vec![doc.to_owned()],
            name: name.to_owned(),
            changes_state: false,
            result: result.clone(),
            body,
            inlining: Inlining::always_if(must_inline),
        };
        let has_repertoire = self.solution.repertoire.is_some();
        let check = self.define(function(
            "Checks a step against each constraint in turn.",
            "check_step",
            checks,
            has_repertoire || self.is_few_banks,
        ));
        let check_any = match has_repertoire {
            true => self.define(function(
                "The same, for a step that is not a constant.",
                "check_any_step",
                quote!(#check(this, step)),
                false,
            )),
            false => check.clone(),
        };
        let checked = self.by_step(&check, &quote!(#check_any(this, step))).at(Binding::Tight);
        let (row, hidden) = (
            self.step_type(),
            self.solution
                .hidden
                .as_ref()
                .map_or_else(|| self.definitions(), |plan| self.hidden(plan)),
        );
        let must = quote!(must);
        Checking {
            complete: quote!(let step: #row = ticks.resize(); #hidden #checked.map(|()| step)),
            first_refusal: self
                .solution
                .is_downward_closed
                .then(|| self.by_hub(&must, self.call_on(&check_any, &must)))
                .map(|checked| quote!(#checked.err()?)),
        }
    }

    /// Statements that work out the defined clocks, each after those that it needs.
    fn definitions(&self) -> TokenStream {
        let mut definitions: Vec<(usize, TokenStream)> = Vec::new();
        for (index, code) in self.loners() {
            let clocks = &self.controller.constraints[index].clocks;
            definitions
                .extend(code.value.as_ref().map(|value| (clocks[0].0, self.call(value, index))));
        }
        definitions.sort_by_key(|definition| definition.0);
        let statements = definitions
            .iter()
            .map(|(clock, value)| (number(*clock), value))
            .map(|(clock, value)| quote!(step.put(#clock, #value);));
        let statements = in_parts(&statements.collect::<Vec<_>>(), &quote!(this), None);
        if definitions.is_empty() { quote!() } else { quote!(let mut step = step; #statements) }
    }

    fn checks(&mut self) -> TokenStream {
        let (controller, solves_hidden) = (self.controller, self.solution.hidden.is_some());
        let mut checks: Vec<Check> = Vec::new();
        for (index, code) in self.loners() {
            let first = controller.constraints[index].origin * self.checks_per_origin;
            // A definition holds anyway, unless its clock was solved for.
            let allows = self.allows(index, code).filter(|_| code.value.is_none() || solves_hidden);
            let limits = code.within_limits.as_ref().map(|limits| self.call(limits, index));
            for (check, call) in [(first, allows), (first + 1, limits)] {
                checks.extend(call.map(|call| Check {
                    span: (check, check),
                    is_bank: false,
                    call,
                }));
            }
        }
        for (index, bank) in self.solution.banks.iter().enumerate() {
            let logic = &self.solution.rules[bank.rule.0];
            for (is_limit, _) in [(false, logic.allows), (true, logic.within_limits)]
                .into_iter()
                .filter(|check| check.1 != Wire::TRUE)
            {
                let ([first, stride, count], check) =
                    (self.checks_of(bank, is_limit), self.define(self.bank_check(index, is_limit)));
                checks.push(Check {
                    span: (first, first + (count - 1) * stride),
                    is_bank: true,
                    call: self.call_on(&check, &quote!(step)),
                });
            }
        }
        checks.sort_by_key(|check| check.span);

        // From this check on, a refusal may be due to the hidden clocks, which are arbitrary if none fit.
        let with_hidden = controller.constraints.iter().filter(|constraint| {
            solves_hidden && constraint.clocks.iter().any(|clock| clock.0 >= controller.visible)
        });
        let first_with_hidden =
            with_hidden.map(|constraint| constraint.origin * self.checks_per_origin).min();
        let (mut code, mut rest) = (Vec::new(), checks.as_slice());
        while let Some(first) = rest.first() {
            let (mut last, mut interleaved) = (first.span.1, 1);
            while let Some(next) = rest.get(interleaved).filter(|next| next.span.0 < last) {
                (last, interleaved) = (last.max(next.span.1), interleaved + 1);
            }
            let (group, later) = rest.split_at(interleaved);
            code.push(refuse(group, first_with_hidden.is_none_or(|hidden| last < hidden)));
            rest = later;
        }
        let code = in_parts(&code, &quote!(this), Some(&quote!(rt::Option<rt::ConstraintIndex>)));
        quote!(#code rt::Ok(()))
    }

    /// The clocks of a constraint that only says that at most one of them ticks.
    fn exclusion(&self, constraint: usize) -> Option<BTreeSet<usize>> {
        let constraint = &self.controller.constraints[constraint];
        let ports: Vec<usize> = self.solution.rules[constraint.rule.0].exclusion()?.collect();
        let clocks: BTreeSet<usize> = ports.iter().map(|&port| constraint.clocks[port].0).collect();
        (clocks.len() == ports.len() && clocks.len() > 2).then_some(clocks)
    }

    fn allows(&self, constraint: usize, code: &RuleCode) -> Option<TokenStream> {
        match self.exclusion(constraint) {
            Some(clocks) => Some(self.at_most_one(&quote!(step), &Vec::from_iter(clocks))),
            None => Some(self.call(code.allows.as_ref()?, constraint)),
        }
    }
}

/// Returns if one of the checks fails: with the first refusing constraint, if `blames`.
fn refuse(checks: &[Check], blames: bool) -> TokenStream {
    let is_single = |check: &Check| !check.is_bank;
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
