//! The code that takes an allowed step: all of it, or on a fault none.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::{
    data::Data,
    machine::{Machine, StepFunction},
    syntax::{Binding, in_parts, number},
};
use crate::ir::StateId;

impl Machine<'_> {
    /// The body of `Machine::advance`.
    pub(super) fn advance(&mut self, data: &mut Data) -> TokenStream {
        let (actions, lifecycle) = (self.actions(), self.lifecycle(data));
        let (within, after) =
            if self.solution.repertoire.is_some() { (None, lifecycle) } else { (lifecycle, None) };
        let within = within.map(|lifecycle| quote!(#lifecycle(this, step, &mut false);));
        let take = self.define(StepFunction {
            docs: vec!["Takes an allowed step.".to_owned()],
            name: "take_step".to_owned(),
            changes_state: true,
            sifts: false,
            result: quote!(-> rt::Result<(), (rt::ConstraintIndex, rt::Fault)>),
            body: quote!(#actions #within rt::Ok(())),
            inlining: self.shared_inlining(),
        });
        let taken = self.by_step(|step| self.call_on(&take, step), &quote!(rt::Ok(())));
        // Outside the code for each step, so that there is only one copy.
        let Some(lifecycle) = after else { return taken.into_token_stream() };
        let taken = taken.at(Binding::Tight);
        quote!(#taken?; #lifecycle(this, *step, &mut false); rt::Ok(()))
    }

    /// Every trial passes before anything changes. Only constraints that share variables cannot be
    /// tried alone: they act at once, and what they wrote is put back after a fault.
    fn actions(&mut self) -> TokenStream {
        let (mut answers, mut trials, mut updates) = (TokenStream::new(), Vec::new(), Vec::new());
        let mut at_risk: BTreeSet<StateId> = BTreeSet::new();
        for (index, code) in self.loners() {
            let constraint = &self.controller.constraints[index];
            let (trial, update) = if self.acts_in_trial(index) {
                (&code.try_update, &None)
            } else {
                (&code.trial, &code.update)
            };
            for decider in trial.iter().chain(update) {
                answers.extend(decider.ask_early(index, &code.tests, &self.layout.places[index]));
            }
            if let Some(trial) = trial {
                let (call, origin) = (self.call(trial, index), number(constraint.origin));
                trials.push(quote!(#call.map_err(|fault| (#origin, fault))?;));
                at_risk.extend(
                    trial
                        .writes()
                        .filter(|_| self.last_fallible != Some(index))
                        .map(|position| constraint.state[position]),
                );
            }
            updates.extend(
                update.iter().map(|update| self.call(update, index)).map(|call| quote!(#call;)),
            );
        }
        let banks = (0..self.solution.banks.len()).filter_map(|bank| self.bank_update(bank));
        let tables = (0..self.solution.tables.len()).filter_map(|table| self.table_update(table));
        for function in banks.chain(tables).collect::<Vec<_>>() {
            let update = self.define(function);
            let update = self.call_on(&update, &quote!(step));
            updates.push(quote!(#update;));
        }
        let (this, error) = (quote!(&mut *this), quote!((rt::ConstraintIndex, rt::Fault)));
        let (trials, updates) =
            (in_parts(&trials, &this, Some(&error)), in_parts(&updates, &this, None));
        if at_risk.is_empty() {
            return quote!(#answers #trials #updates);
        }
        let saved: Vec<_> =
            at_risk.iter().map(|variable| format_ident!("saved_{}_", variable.0)).collect();
        let places: Vec<_> =
            at_risk.iter().map(|variable| self.layout.state[variable.0].read()).collect();
        quote! {
            #answers
            #(let #saved = #places.clone();)*
            let tried = rt::apart(#this, |this| -> rt::Result<(), #error> { #trials rt::Ok(()) });
            if tried.is_err() {
                #(#places = #saved;)*
                return tried;
            }
            #updates
        }
    }
}
