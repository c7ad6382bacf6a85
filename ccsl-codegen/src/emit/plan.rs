//! The solver's plans as the bodies of functions.

use std::iter;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    gates::{Gates, Input, Style},
    machine::Machine,
    rule::is_costly,
    syntax::{Binding, Code, hex, mentions, number, row_type},
};
use crate::solver::{Effect, Lookup, Operation, Pass, Plan, Row, Run, Signal, Wire, Write};

impl Machine<'_> {
    /// The body of `Machine::best`.
    pub(super) fn best(&self) -> TokenStream {
        let plan = &self.solution.best;
        let (start, row) = (self.rows_from_request(plan), self.step_type());
        let input = |signal| self.input(signal);
        let mut gates = self.gates(plan, &input);
        let (narrowing, has_step) = (
            self.operations(&plan.narrowing.operations, &mut gates),
            has_step(&plan.narrowing, &mut gates),
        );
        let no_step = has_step.prefixed(quote!(!));
        let exclusions = plan.exclusions.iter().map(|clocks| self.mask(clocks.iter().copied()));
        let conditions = gates.declarations();
        let probing = self.probing(plan).into_iter();
        let choosing = self.choosing(plan, &mut gates);
        let lookups = plan.lookups.iter().flat_map(|lookup| self.lookup(lookup));
        quote! {
            #start
            let prefer: #row = prefer.resize();
            #(#lookups)*
            #narrowing
            #conditions
            if #no_step { return rt::None; }
            #(if !#probing { return rt::None; })*
            #choosing
            #(let step = rt::only_one(step, may_rest, #exclusions)?;)*
            rt::Some(step)
        }
    }

    /// The body of `Machine::feasible`.
    pub(super) fn feasible(&self) -> TokenStream {
        let plan = &self.solution.feasible;
        let start = self.rows_from_request(plan);
        let input = |signal| self.input(signal);
        let mut gates = self.gates(plan, &input);
        let (narrowing, has_step) = (
            self.operations(&plan.narrowing.operations, &mut gates),
            has_step(&plan.narrowing, &mut gates),
        );
        let conditions = gates.declarations();
        let body = quote!(#narrowing #conditions #has_step);
        let banks = self.solution.banks.iter().enumerate().filter_map(|(index, bank)| {
            let (name, row) = (self.row(Row::BankActive { bank: index }), row_type(bank.lanes));
            let [first, stride, count] = [bank.first, bank.stride, bank.lanes].map(number);
            mentions(&body, &name.to_string())
                .then(|| quote!(let #name: #row = active.gather(#first, #stride, #count);))
        });
        quote!(#start #(#banks)* #body)
    }

    /// Statements that add hidden clocks to `step`: the right ones, if any fit.
    pub(super) fn hidden(&self, plan: &Plan) -> TokenStream {
        let (row, [rest, tick]) = (self.step_type(), mutability_in(plan));
        let input = |signal| self.input(signal);
        let operations = plan.narrowing.operations.iter().chain(&plan.choosing);
        let mut gates =
            Gates::new(&self.solution.circuit, Style::Eager, single_wires(operations), &input);
        let narrowing = self.operations(&plan.narrowing.operations, &mut gates);
        let probing = self.probing(plan).into_iter();
        let choosing = self.choosing(plan, &mut gates);
        quote! {
            let (#rest may_rest, #tick may_tick) = (<#row>::ZERO.inverted(), <#row>::ZERO.inverted());
            let prefer = step;
            #narrowing
            #(#probing;)*
            #choosing
        }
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

    fn rows_from_request(&self, plan: &Plan) -> TokenStream {
        let (row, [rest, tick]) = (self.step_type(), mutability_in(plan));
        quote! {
            let #rest may_rest = must.resize::<#row>().inverted();
            let #tick may_tick = forbid.resize::<#row>().inverted();
        }
    }

    fn gates<'g>(&'g self, plan: &Plan, input: &'g dyn Fn(Signal) -> Input) -> Gates<'g> {
        let wires = single_wires(plan.narrowing.operations.iter().chain(&plan.choosing));
        Gates::new(
            &self.solution.circuit,
            Style::Eager,
            wires.chain(plan.narrowing.conditions.iter().copied()),
            input,
        )
    }

    fn choosing(&self, plan: &Plan, gates: &mut Gates) -> TokenStream {
        let wish = quote!(rt::wish(may_rest, may_tick, prefer));
        let choosing = self.operations(&plan.choosing, gates);
        if plan.choosing.is_empty() {
            quote!(let step = #wish;)
        } else {
            quote!(let wish = #wish; let mut step = wish; #choosing)
        }
    }

    /// A call that settles the probed clocks, and is false if there is no step.
    fn probing(&self, plan: &Plan) -> Option<TokenStream> {
        let probing = plan.probing.as_ref()?;
        let input = |signal| self.input(signal);
        let wires = single_wires(probing.pass.operations.iter())
            .chain(probing.pass.conditions.iter().copied());
        let mut gates = Gates::new(&self.solution.circuit, Style::Eager, wires, &input);
        let (narrowing, has_step) = (
            self.operations(&probing.pass.operations, &mut gates),
            has_step(&probing.pass, &mut gates),
        );
        let conditions = gates.declarations();
        let (clocks, row, [rest, tick]) = (
            self.mask(probing.clocks.iter().copied()),
            self.step_type(),
            mutability(&probing.pass, |_| false),
        );
        Some(quote! {
            rt::probe(&mut may_rest, &mut may_tick, prefer, #clocks, |#rest may_rest: #row, #tick may_tick: #row| {
                #narrowing #conditions #has_step
            })
        })
    }

    fn row(&self, row: Row) -> TokenStream {
        match row {
            Row::MayRest => quote!(may_rest),
            Row::MayTick => quote!(may_tick),
            Row::Wish => quote!(wish),
            Row::Step => quote!(step),
            Row::Active => quote!(active),
            Row::BankActive { bank } => {
                let name = format_ident!("active_{bank}_");
                quote!(#name)
            }
            Row::BankTest { bank, test } => {
                let field = &self.layout.banks[bank].tests[test];
                quote!(this.#field)
            }
        }
    }

    fn input(&self, signal: Signal) -> Input {
        match signal {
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

    fn operations(&self, operations: &[Operation], gates: &mut Gates) -> TokenStream {
        let mut code = TokenStream::new();
        for operation in operations {
            match operation {
                Operation::Run(run) => code.extend(self.run(run)),
                Operation::One(write) => {
                    let clock = number(write.clock);
                    for (row, wire) in targets(write) {
                        let method = if row == Row::Step { quote!(put) } else { quote!(keep_if) };
                        let (row, value) = (self.row(row), gates.output(wire));
                        code.extend([gates.declarations(), quote!(#row.#method(#clock, #value);)]);
                    }
                }
            }
        }
        code
    }

    fn run(&self, run: &Run) -> TokenStream {
        let input = |signal| {
            let Signal::Bit(row, index) = signal else { return self.input(signal) };
            let (row, offset) = (
                self.row(row),
                Literal::isize_unsuffixed(index as isize - run.sample.clock as isize),
            );
            let index = number(index);
            let code = if run.shifting.contains(&signal) {
                quote!(#row.window(word, #offset))
            } else {
                quote!(#row.spread(#index))
            };
            Input { code: Code::tight(code), is_costly: true }
        };
        let targets = targets(&run.sample);
        let mut gates = Gates::new(
            &self.solution.circuit,
            Style::Lanes,
            targets.iter().map(|target| target.1),
            &input,
        );
        let (mut before, mut values, mut merges) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for (position, &(row, wire)) in targets.iter().enumerate() {
            let (old, new) = (format_ident!("old_{position}_"), format_ident!("new_{position}_"));
            let (name, mut value) = (self.row(row), gates.output(wire));
            if row != Row::Step {
                before.extend(quote!(let #old = #name.word(word);));
                value = Code::tight(old).infix(Binding::BitAnd, &quote!(&), &value);
            }
            values.extend([gates.declarations(), quote!(let #new = #value;)]);
            merges.push(quote!(#name.merge(word, lanes, #new)));
        }
        let settle = if run.feeds_back {
            let rounds = number(run.clocks.len().min(32));
            quote!(for _ in 0..#rounds { #values if #(!#merges)&* { break; } })
        } else {
            quote!(#values #(#merges;)*)
        };
        let [start, end, first, past] =
            [run.clocks.start, run.clocks.end, run.clocks.start / 32, run.clocks.end.div_ceil(32)]
                .map(number);
        let words =
            if run.descending { quote!((#first..#past).rev()) } else { quote!(#first..#past) };
        quote!(for word in #words { let lanes = rt::lanes(word, #start, #end); #before #settle })
    }
}

/// The rows that a write changes, each with its wire.
fn targets(write: &Write) -> Vec<(Row, Wire)> {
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

/// After the pass. The conditions go in an array, so that the expression stays shallow.
fn has_step(pass: &Pass, gates: &mut Gates) -> Code {
    let all_possible = Code::tight(quote!(rt::all_possible(may_rest, may_tick)));
    if pass.conditions.is_empty() {
        return all_possible;
    }
    let conditions: Vec<Code> =
        pass.conditions.iter().map(|&condition| gates.output(condition)).collect();
    all_possible.infix(
        Binding::And,
        &quote!(&&),
        &Code::new(Binding::Prefix, quote!(![#(#conditions),*].contains(&false))),
    )
}
