//! The functions of a bank, which look at 32 constraints at a time.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    calling::{Callable, Place},
    function::Inlining,
    gates::{Gates, Input, Style},
    layout::describe_bank,
    machine::{Machine, StepFunction},
    syntax::{Binding, Code, declared, number},
};
use crate::solver::{BankPort, Signal, Wire};

impl Machine<'_> {
    /// A port or a test of the bank's rule, for the lanes of `word`.
    pub(super) fn lanes_input(&self, bank: usize, signal: Signal) -> Input {
        let code = match signal {
            Signal::Port(port) => match self.solution.banks[bank].ports[port] {
                BankPort::From(clock) => {
                    let clock = number(clock);
                    quote!(step.window(word, #clock))
                }
                BankPort::Shared(clock) if Some(clock) == self.constant_hub() => {
                    quote!(rt::lanes_if(hub_))
                }
                BankPort::Shared(clock) => {
                    let clock = number(clock);
                    quote!(step.spread(#clock))
                }
            },
            Signal::OwnTest(test) => {
                if let Some(slices) = self.solution.banks[bank].slices() {
                    return Input { code: self.sliced_test(bank, slices, test), is_costly: true };
                }
                let row = &self.layout.banks[bank].tests[test];
                quote!(this.#row.word(word))
            }
            Signal::Bit(..) | Signal::Test { .. } => quote!(0),
        };
        Input { code: Code::tight(code), is_costly: true }
    }

    /// Gives the first check of the bank that refuses `step`.
    pub(super) fn bank_check(&self, index: usize, is_limit: bool) -> StepFunction {
        let bank = &self.solution.banks[index];
        let logic = &self.solution.rules[bank.rule.0];
        let demands = &logic.demands[usize::from(is_limit)];
        let (groups, rest) = match (self.solution.is_downward_closed, is_limit) {
            (true, _) => (demands.groups.as_slice(), demands.rest),
            (false, true) => (&[][..], logic.within_limits),
            (false, false) => (&[][..], logic.allows),
        };
        let [first, stride, count] =
            self.checks_of(bank.first, bank.stride, bank.lanes(), is_limit).map(number);
        let input = |signal| self.lanes_input(index, signal);
        let wires = groups.iter().map(|group| !group.0).chain([rest]);
        let mut gates = Gates::new(&self.solution.circuit, Style::Lanes, wires, &input);
        let (mut statements, mut keeps, mut conditions) =
            (TokenStream::new(), Vec::new(), Vec::new());
        for (position, (wire, ports)) in groups.iter().enumerate() {
            let (blocked, lanes) =
                (format_ident!("blocked_{position}_"), gates.output(!*wire).at(Binding::BitAnd));
            statements.extend([
                gates.declarations(),
                quote!(let #blocked = rt::lanes_of(word, 0, #count) & #lanes;),
            ]);
            for &port in ports {
                let (BankPort::From(clock) | BankPort::Shared(clock)) = bank.ports[port];
                let (position, ticks) = (number(clock), input(Signal::Port(port)).code);
                keeps.push((
                    clock,
                    match bank.ports[port] {
                        BankPort::From(_) => quote!(ready.keep_window(word, #position, !#blocked);),
                        BankPort::Shared(_) => quote!(ready.keep_if(#position, #blocked == 0);),
                    },
                ));
                conditions.push(Code::tight(quote!(!(#ticks & #blocked))));
            }
        }
        // In this order, changes to one word come together and merge.
        keeps.sort_by_key(|keep| keep.0);
        statements.extend(keeps.into_iter().map(|keep| keep.1));
        conditions.extend((rest != Wire::TRUE || groups.is_empty()).then(|| gates.output(rest)));
        statements.extend(gates.declarations());
        let allows = conditions
            .into_iter()
            .reduce(|all, next| all.infix(Binding::BitAnd, &quote!(&), &next));
        let lanes =
            if statements.is_empty() { quote!(#allows) } else { quote!({ #statements #allows }) };
        let word = declared("word", &lanes);
        StepFunction {
            docs: self.search_docs(&describe_bank(bank, self.controller), bank.first, is_limit),
            name: format!("{}_bank_check", self.controller.rules[bank.rule.0].name),
            sifts: true,
            result: quote!(-> rt::Verdict),
            body: quote!(rt::first_refusing(#first, #stride, #count, |#word| #lanes)),
            inlining: Inlining::always_if(self.is_small),
            ..StepFunction::default()
        }
    }

    pub(super) fn bank_update(&self, index: usize) -> Option<StepFunction> {
        let bank = &self.solution.banks[index];
        let update = match bank.slices() {
            Some(slices) => self.sliced_update(index, slices),
            None => self.arrays_update(index),
        }?;
        let (words, count) = (number(bank.lanes().div_ceil(32)), number(bank.lanes()));
        Some(StepFunction {
            docs: vec![format!(
                "Takes an allowed step in {}.",
                describe_bank(bank, self.controller)
            )],
            name: format!("{}_bank_update", self.controller.rules[bank.rule.0].name),
            changes_state: true,
            body: quote!(for word in 0..#words { let lanes = rt::lanes_of(word, 0, #count); #update }),
            inlining: if bank.lanes() > 32 && !self.is_small {
                Inlining::Never
            } else {
                Inlining::Always
            },
            ..StepFunction::default()
        })
    }

    /// Acts in the lanes of `word` that have something to do, and keeps their tests up to date.
    fn arrays_update(&self, index: usize) -> Option<TokenStream> {
        let bank = &self.solution.banks[index];
        let cases = &self.rules[bank.rule.0].cases;
        let changes_state = |action: &&Callable| {
            action.usage.state().any(|position| action.usage.writes_state(position))
        };
        let cases = &cases[..=cases
            .iter()
            .rposition(|case| case.action.as_ref().filter(changes_state).is_some())?];

        let input = |signal| self.lanes_input(index, signal);
        let mut gates = Gates::new(
            &self.solution.circuit,
            Style::Lanes,
            cases.iter().map(|case| case.when),
            &input,
        );
        let (mut choices, mut actions, mut refreshed) =
            (TokenStream::new(), TokenStream::new(), BTreeSet::new());
        for (position, case) in cases.iter().enumerate() {
            let (acting, when) =
                (format_ident!("case_{position}_"), gates.output(case.when).at(Binding::BitAnd));
            choices.extend([gates.declarations(), quote!(let #acting = lanes & #when;)]);
            if position + 1 < cases.len() {
                choices.extend(quote!(let lanes = lanes & !#acting;));
            }
            if let Some(action) = case.action.as_ref().filter(changes_state) {
                actions.extend(self.act_in_lanes(
                    index,
                    (action, &case.settles),
                    &acting,
                    &mut refreshed,
                ));
            }
        }
        let rows: Vec<&Ident> =
            refreshed.iter().map(|&test| &self.layout.banks[index].tests[test]).collect();
        let results: Vec<Ident> = refreshed.iter().map(|&test| result_of(test)).collect();
        Some(quote! {
            #choices
            #(let mut #results = this.#rows.word(word);)*
            #actions
            #(this.#rows.set_word(word, #results);)*
        })
    }

    fn act_in_lanes(
        &self,
        index: usize,
        (action, settles): (&Callable, &[(usize, bool)]),
        acting: &Ident,
        refreshed: &mut BTreeSet<usize>,
    ) -> TokenStream {
        let arrays = &self.layout.banks[index].variables;
        let tests = self.rules[self.solution.banks[index].rule.0].tests.iter().enumerate();
        let stale: Vec<(usize, &Callable)> = tests
            .filter(|(_, test)| {
                test.usage.state().any(|position| action.usage.writes_state(position))
            })
            .collect();
        refreshed.extend(stale.iter().map(|(test, _)| *test));
        let resets = stale.iter().map(|&(test, _)| {
            let result = result_of(test);
            if settles.contains(&(test, true)) {
                quote!(#result |= #acting;)
            } else {
                quote!(#result &= !#acting;)
            }
        });
        let resets: TokenStream = resets.collect();
        let stale: Vec<(usize, &Callable)> = stale
            .into_iter()
            .filter(|(test, _)| settles.iter().all(|settled| settled.0 != *test))
            .collect();

        let entry = |position: usize| {
            format_ident!("{}_entry_", arrays[position].to_string().trim_end_matches('_'))
        };
        let places: Vec<Place> =
            (0..arrays.len()).map(|position| Place::Behind(Code::tight(entry(position)))).collect();
        let needed: BTreeSet<usize> = stale
            .iter()
            .flat_map(|(_, test)| test.usage.state())
            .chain(action.usage.state())
            .collect();
        let (entries, arrays) = (
            needed.iter().map(|&position| entry(position)),
            needed.iter().map(|&position| &arrays[position]),
        );
        let results: Vec<Ident> = stale.iter().map(|(test, _)| result_of(*test)).collect();
        let answers = stale.iter().map(|(_, test)| test.ask(&places));
        let perform = action.perform(&places, &[]);
        let bit = if stale.is_empty() { quote!(_) } else { quote!(bit) };
        quote! {
            #resets
            rt::each_lane(word, #acting, |lane, #bit| {
                #(let rt::Some(#entries) = this.#arrays.get_mut(lane) else { return };)*
                #perform
                #(if #answers { #results |= bit; })*
            });
        }
    }
}

fn result_of(test: usize) -> Ident {
    format_ident!("test_{test}_")
}
