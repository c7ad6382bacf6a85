//! The passes of the solver's plans as statements.

use std::iter;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{
    gates::{Gates, Input, Style},
    machine::Machine,
    rule::is_costly,
    run::Fused,
    syntax::{Binding, Code, hex, in_parts, mentions, names_in, number, row_type},
};
use crate::solver::{Effect, Lookup, Operation, Pass, Plan, Row, Run, Signal, Wire, Write};

/// A pass as Rust.
pub(super) struct PassCode {
    pub(super) narrowing: TokenStream,
    /// To be asked after `narrowing`.
    pub(super) has_step: Code,
    pub(super) choosing: TokenStream,
}

impl Machine<'_> {
    /// `body` after the rows of test results that it needs and the state does not keep.
    pub(super) fn with_sliced_tests(&self, body: &TokenStream) -> TokenStream {
        let (named, mut rows) = (names_in(body), TokenStream::new());
        for (index, bank) in self.solution.banks.iter().enumerate() {
            let Some(slices) = bank.slices() else { continue };
            for test in 0..slices.tests.len() {
                let (name, ty) =
                    (self.row(Row::BankTest { bank: index, test }), row_type(bank.lanes()));
                if named.contains(&name.to_string()) {
                    let results = self.sliced_test(index, slices, test);
                    rows.extend(quote!(let #name = <#ty>::from_words(|word| #results);));
                }
            }
        }
        quote!(#rows #body)
    }

    /// Statements that end in `step` with its hidden clocks: the right ones, if any fit.
    pub(super) fn hidden(&self, plan: &Plan) -> TokenStream {
        let (row, [rest, tick]) = (self.step_type(), mutability_in(plan));
        let PassCode { narrowing, choosing, .. } = self.pass(&plan.narrowing, &plan.choosing);
        let probing = self.probing(plan).into_iter();
        self.with_sliced_tests(&quote! {
            let (#rest may_rest, #tick may_tick) = (<#row>::ZERO.inverted(), <#row>::ZERO.inverted());
            let step = *step;
let prefer = &step;
            #narrowing #(#probing;)* #choosing step })
    }

    /// A call that settles the probed clocks, and is false if there is no step.
    pub(super) fn probing(&self, plan: &Plan) -> Option<TokenStream> {
        let probing = plan.probing.as_ref()?;
        let PassCode { narrowing, has_step, .. } = self.pass(&probing.pass, &[]);
        let (clocks, row) = (self.mask(probing.clocks.iter().copied()), self.step_type());
        let [rest, tick] = mutability(&probing.pass, |_| false);
        let has_step =
            quote!(|#rest may_rest: #row, #tick may_tick: #row| { #narrowing #has_step });
        Some(quote!(rt::probe(&mut may_rest, &mut may_tick, prefer, #clocks, #has_step)))
    }

    pub(super) fn pass(&self, pass: &Pass, choosing: &[Operation]) -> PassCode {
        let input = |signal| self.input(signal);
        let wires = single_wires(pass.operations.iter().chain(choosing))
            .chain(pass.conditions.iter().copied());
        let mut gates = Gates::new(&self.solution.circuit, Style::Eager, wires, &input);
        let mut narrowing = self.operations(&pass.operations, &mut gates);
        let conditions: Vec<Code> =
            pass.conditions.iter().map(|&condition| gates.output(condition)).collect();
        narrowing.extend(gates.statements());
        let choices = self.operations(choosing, &mut gates);
        let [narrowing, choices] = [narrowing, choices].map(|statements| {
            if gates.in_array {
                in_parts(&statements, &quote!(this), None)
            } else {
                quote!(#(#statements)*)
            }
        });

        let row = self.step_type();
        let mut has_step =
            Code::tight(quote!(<#row>::none(|word| !(may_rest.word(word) | may_tick.word(word)))));
        if !conditions.is_empty() {
            // In an array, so that the expression stays shallow.
            let all_hold = Code::new(Binding::Prefix, quote!(![#(#conditions),*].contains(&false)));
            has_step = has_step.infix(Binding::And, &quote!(&&), &all_hold);
        }
        let (wish, storage) =
            (quote!(rt::wish::<#row>(&may_rest, &may_tick, prefer)), gates.storage());
        let choosing = if choosing.is_empty() {
            quote!(let step = #wish;)
        } else {
            let choices = quote!(#choices);
            let wishes = mentions(&choices, "wish").then(|| quote!(let wish = rt::View(|word| rt::wished(&may_rest, &may_tick, prefer, word));));
            quote!(#wishes let mut step = #wish; #choices)
        };
        PassCode { narrowing: quote!(#storage #narrowing), has_step, choosing }
    }

    pub(super) fn lookups(&self, plan: &Plan) -> TokenStream {
        let each = plan.lookups.iter().map(|lookup| {
            let statements = self.lookup(lookup);
            match lookup.check.map(number) {
                Some(check) => quote!(if active.has(#check) { #(#statements)* }),
                None => statements.collect(),
            }
        });
        in_parts(&each.collect::<Vec<_>>(), &quote!(this), None)
    }

    fn lookup(&self, lookup: &Lookup) -> impl Iterator<Item = TokenStream> {
        let (state, word) = (self.layout.places[lookup.constraint][0].read(), number(lookup.word));
        let (entry, bits) = match self.controller.clocks.len() {
            0..=8 => (quote!(u8), 0xff),
            9..=16 => (quote!(u16), 0xffff),
            _ => (quote!(u32), u32::MAX),
        };
        tables(lookup).map(move |(row, table)| {
            // A power of two needs no bounds check.
            let padded = table
                .iter()
                .copied()
                .chain(iter::repeat(u32::MAX))
                .take(table.len().next_power_of_two());
            let (row, entries) = (self.row(row), padded.map(|entry| hex(entry & bits)));
            quote!(#row.keep_listed::<#entry>(#word, &[#(#entries),*], usize::from(#state));)
        })
    }

    /// Declares `may_rest` and `may_tick`. A row that never changes is not stored.
    pub(super) fn rows_from_request(
        &self,
        plan: &Plan,
        may_tick: Option<TokenStream>,
    ) -> TokenStream {
        let (row, [rest, tick]) = (self.step_type(), mutability_in(plan));
        let start = |given: TokenStream, changes: bool| match changes {
            true => quote!(rt::stored::<#row>(&rt::outside(#given))),
            false => quote!(rt::outside(#given)),
        };
        let may_rest = start(quote!(must), rest.is_some());
        let may_tick = may_tick.unwrap_or_else(|| start(quote!(forbid), tick.is_some()));
        quote!(let #rest may_rest = #may_rest; let #tick may_tick = #may_tick;)
    }

    pub(super) fn row(&self, row: Row) -> TokenStream {
        match row {
            Row::MayRest => quote!(may_rest),
            Row::MayTick => quote!(may_tick),
            Row::Wish => quote!(wish),
            Row::Step => quote!(step),
            Row::Active => quote!(active_),
            Row::BankActive { bank, is_limit } => {
                let name = format_ident!("{}_{bank}_", if is_limit { "limits" } else { "active" });
                quote!(#name)
            }
            Row::BankTest { bank, test } if self.solution.banks[bank].slices().is_some() => {
                let name = format_ident!("results_{bank}_{test}_");
                quote!(#name)
            }
            Row::BankTest { bank, test } => {
                let field = &self.layout.banks[bank].tests[test];
                quote!(this.#field)
            }
        }
    }

    /// The solver reads the hub as its `MayTick`.
    pub(super) fn is_constant_hub(&self, signal: Signal) -> bool {
        self.constant_hub().is_some_and(|hub| signal == Signal::Bit(Row::MayTick, hub))
    }

    pub(super) fn input(&self, signal: Signal) -> Input {
        match signal {
            Signal::Bit(Row::Active, check) => {
                let check = number(check);
                Code::tight(quote!(active.has(#check))).into()
            }
            Signal::Bit(row, index) => {
                let (row, index) = (self.row(row), number(index));
                Code::tight(quote!(#row.bit(#index))).into()
            }
            Signal::Test { constraint, test } => {
                let rule = self.controller.constraints[constraint].rule.0;
                let code = self.rules[rule].tests[test].ask(&self.layout.places[constraint]);
                Input { code, is_costly: is_costly(&self.controller.rules[rule].tests[test]) }
            }
            Signal::Port(_) | Signal::OwnTest(_) => Code::tight(false).into(),
        }
    }

    fn operations(&self, operations: &[Operation], gates: &mut Gates) -> Vec<TokenStream> {
        let mut statements = Vec::new();
        for operation in operations {
            match operation {
                Operation::Run(run) => statements.push(self.run(run, &Fused::default())),
                Operation::One(write) => {
                    let clock = number(write.clock);
                    for (row, wire) in targets(write) {
                        let method = if row == Row::Step { quote!(put) } else { quote!(keep_if) };
                        let (row, value) = (self.row(row), gates.output(wire));
                        statements.extend(gates.statements());
                        statements.push(quote!(#row.#method(#clock, #value);));
                    }
                }
            }
        }
        statements
    }
}

/// The rows that a write changes, each with its wire.
pub(super) fn targets(write: &Write) -> Vec<(Row, Wire)> {
    match write.effect {
        Effect::Narrow { rest, tick } => [(Row::MayRest, rest), (Row::MayTick, tick)]
            .into_iter()
            .filter(|target| target.1 != Wire::TRUE)
            .collect(),
        Effect::Choose(ticks) => vec![(Row::Step, ticks)],
    }
}

/// A run has its own gates.
fn single_wires<'o>(operations: impl Iterator<Item = &'o Operation>) -> impl Iterator<Item = Wire> {
    operations
        .flat_map(|operation| match operation {
            Operation::One(write) => targets(write),
            Operation::Run(_) => Vec::new(),
        })
        .map(|target| target.1)
}

/// The tables of a lookup that ever forbid anything.
fn tables(lookup: &Lookup) -> impl Iterator<Item = (Row, &[u32])> {
    let tables = [(Row::MayRest, lookup.may_rest.as_slice()), (Row::MayTick, &lookup.may_tick)];
    tables.into_iter().filter(|(_, table)| table.iter().any(|&entry| entry != u32::MAX))
}

fn mutability_in(plan: &Plan) -> [Option<TokenStream>; 2] {
    let looked_up = |row| plan.lookups.iter().flat_map(tables).any(|table| table.0 == row);
    mutability(&plan.narrowing, |row| plan.probing.is_some() || looked_up(row))
}

/// `mut`, for `may_rest` and for `may_tick`, if they change.
fn mutability(pass: &Pass, elsewhere: impl Fn(Row) -> bool) -> [Option<TokenStream>; 2] {
    [Row::MayRest, Row::MayTick].map(|row| {
        let changes =
            |(Operation::One(write) | Operation::Run(Run { sample: write, .. })): &Operation| {
                targets(write).iter().any(|target| target.0 == row)
            };
        (elsewhere(row) || pass.operations.iter().any(changes)).then(|| quote!(mut))
    })
}
