//! The code that tells whether a step is allowed, and if not, which constraint refuses it.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    blocker::Blocker,
    calling::Place,
    decider::{Decider, Deciders},
    function::Inlining,
    machine::{Machine, StepFunction},
    rule::Uses,
    syntax::{in_parts, number},
    wiring::Wiring,
};
use crate::{ir::Constraint, solver::Wire};

/// A check of one constraint, or of one bank or table.
struct Check {
    /// The checks from its first to its last, which need not all be its own.
    span: (usize, usize),
    is_bank: bool,
    /// For one constraint a `bool`, and for a bank a verdict.
    call: TokenStream,
}

/// The functions of a rule that make up one check.
#[derive(Default)]
pub(super) struct CheckCode {
    blocker: Option<Blocker>,
    /// What the step has to meet besides.
    decider: Option<Decider>,
}

impl CheckCode {
    /// True if the check passes. `shortcut` says the same as the decider.
    pub(super) fn call(
        &self,
        places: &[Place],
        wiring: &Wiring,
        step: &TokenStream,
        shortcut: Option<TokenStream>,
    ) -> Option<TokenStream> {
        let sifted =
            self.blocker.as_ref().map(|blocker| wiring.sift(step, &blocker.call(places, wiring)));
        let decided = shortcut.or_else(|| Some(self.decider.as_ref()?.call(0, places, wiring)));
        match (sifted, decided) {
            (Some(sifted), Some(decided)) => Some(quote!(rt::both(#sifted, #decided))),
            (sifted, decided) => sifted.or(decided),
        }
    }
}

impl Deciders<'_> {
    /// The names are for the decider and the blocker.
    pub(super) fn check(
        &mut self,
        [name, blocker]: [Ident; 2],
        is_limit: bool,
        uses: &Uses,
    ) -> CheckCode {
        let (logic, demands) = (self.logic, &self.logic.demands[usize::from(is_limit)]);
        let (docs, whole) = match is_limit {
            true => (uses.docs("Is the step within the limits?"), logic.within_limits),
            false => (uses.docs("Is the step allowed?"), logic.allows),
        };
        let sifts = uses.sifts && !demands.groups.is_empty();
        let blocker =
            sifts.then(|| self.blocker(blocker, uses.docs("Which clocks cannot tick?"), demands));
        let decider = match if sifts { demands.rest } else { whole } {
            Wire::TRUE => None,
            wire if sifts || is_limit => Some(self.predicate(name, docs, wire)),
            _ => Some(self.allows(name, docs)),
        };
        CheckCode { blocker, decider }
    }
}

pub(super) struct Checking {
    /// The body of `Machine::complete`.
    pub(super) complete: TokenStream,
    /// The function that checks a step which is not a constant.
    pub(super) check_any: Ident,
}

impl Machine<'_> {
    pub(super) fn checking(&mut self) -> Checking {
        let function = |doc: &str, name: &str, body, inlining| StepFunction {
            docs: vec![doc.to_owned()],
            name: name.to_owned(),
            changes_state: false,
            sifts: true,
            result: quote!(-> rt::Verdict),
            body,
            inlining,
        };
        let (checks, inlining) = (self.checks(), self.shared_inlining());
        let check = self.define(function(
            "Checks a step against each constraint in turn.",
            "check_step",
            checks,
            inlining,
        ));
        let row = self.step_type();
        let ready = quote!(&mut <#row>::ZERO.resize());
        let call = |machine: &Self, function: &Ident, step: &TokenStream| {
            machine.call_sifting(function, step, &ready)
        };
        let mut fallback = check.clone();
        if self.solution.repertoire.is_some() {
            let body = self.call_sifting(&check, &quote!(step), &quote!(ready));
            fallback = self.define(function(
                "The same, for a step that is never allowed.",
                "check_odd_step",
                body,
                Inlining::Allowed,
            ));
        }
        let checked = self.by_step(
            |step| call(self, &check, step),
            &call(self, &fallback, &self.step_argument()),
        );
        let hidden = self.solution.hidden.as_ref().map_or_else(
            || self.definitions(),
            |plan| {
                let hidden = self.hidden(plan);
                quote!(*step = { #hidden };)
            },
        );
        Checking { complete: quote!(#hidden #checked), check_any: check }
    }

    /// The value of `Machine::FIRST_DOUBTFUL`, if hidden clocks are solved for.
    pub(super) fn first_doubtful(&self) -> Option<usize> {
        let controller = self.solution.hidden.as_ref().map(|_| self.controller)?;
        let has_hidden = |constraint: &&Constraint| {
            constraint.clocks.iter().any(|clock| clock.0 >= controller.visible)
        };
        controller
            .constraints
            .iter()
            .filter(has_hidden)
            .map(|constraint| constraint.origin * self.checks_per_origin)
            .min()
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
        in_parts(&statements.collect::<Vec<_>>(), &quote!(this), None)
    }

    fn checks(&mut self) -> TokenStream {
        let (controller, solves_hidden) = (self.controller, self.solution.hidden.is_some());
        let mut checks: Vec<Check> = Vec::new();
        for (index, code) in self.loners() {
            let first = controller.constraints[index].origin * self.checks_per_origin;
            // A definition holds anyway, unless its clock was solved for.
            let (places, wiring) =
                (&self.layout.places[index], Wiring::of(&controller.constraints[index].clocks));
            let call = |check: usize, shortcut| {
                code.checks[check].call(places, &wiring, &self.step_reference(), shortcut)
            };
            let allows =
                call(0, self.exclusion(index)).filter(|_| code.value.is_none() || solves_hidden);
            let limits = call(1, None);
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
                let ([first, stride, count], check) = (
                    self.checks_of(bank.first, bank.stride, bank.lanes(), is_limit),
                    self.define(self.bank_check(index, is_limit)),
                );
                checks.push(Check {
                    span: (first, first + (count - 1) * stride),
                    is_bank: true,
                    call: self.call_sifting(&check, &quote!(step), &quote!(ready)),
                });
            }
        }
        for (index, table) in self.solution.tables.iter().enumerate() {
            for is_limit in [false, true] {
                let Some(function) = self.table_check(index, is_limit) else { continue };
                let ([first, stride, count], check) = (
                    self.checks_of(table.first, table.stride, table.constraints.len(), is_limit),
                    self.define(function),
                );
                let call = self.call_sifting(&check, &quote!(step), &quote!(ready));
                checks.push(Check {
                    span: (first, first + (count - 1) * stride),
                    is_bank: true,
                    call,
                });
            }
        }
        checks.sort_by_key(|check| check.span);

        let (mut code, mut rest) = (Vec::new(), checks.as_slice());
        while let Some(first) = rest.first() {
            let (mut last, mut interleaved) = (first.span.1, 1);
            while let Some(next) = rest.get(interleaved).filter(|next| next.span.0 < last) {
                (last, interleaved) = (last.max(next.span.1), interleaved + 1);
            }
            let (group, later) = rest.split_at(interleaved);
            code.push(refuse(group));
            rest = later;
        }
        let code = in_parts(&code, &quote!(this), Some(&quote!(rt::ConstraintIndex)));
        quote!(#code rt::Ok(()))
    }

    /// Whether the step meets a constraint whose decider only says that at most one of many clocks ticks.
    fn exclusion(&self, constraint: usize) -> Option<TokenStream> {
        let constraint = &self.controller.constraints[constraint];
        let demands = &self.solution.rules[constraint.rule.0].demands[0];
        let ports = demands
            .exclusion
            .as_ref()
            .filter(|_| self.solution.is_downward_closed || demands.groups.is_empty())?;
        let clocks: BTreeSet<usize> = ports.iter().map(|&port| constraint.clocks[port].0).collect();
        (clocks.len() == ports.len() && clocks.len() > 2).then(|| {
            self.at_most_one(&quote!(rt::View(|word| step.word(word))), &Vec::from_iter(clocks))
        })
    }
}

/// Returns the first of the checks that fails, if one does.
fn refuse(checks: &[Check]) -> TokenStream {
    if let [Check { span, is_bank: false, call }] = checks {
        let check = number(span.0);
        return quote!(if !#call { return rt::Err(#check); });
    }
    if let [Check { call, .. }] = checks {
        return quote!(#call?;);
    }
    let refusers = checks.iter().map(|Check { span, is_bank, call }| {
        let check = number(span.0);
        if *is_bank { call.clone() } else { quote!(rt::refusing(#check, #call)) }
    });
    quote!(rt::blame([#(#refusers),*])?;)
}
