//! A run of the solver's writes as operations on words.

use std::{cell::RefCell, ops::Range};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    gates::{Gates, Input, Style},
    machine::Machine,
    plan::targets,
    syntax::{Binding, Code, declared, hex, number},
};
use crate::solver::{Effect, Gate, Row, Run, Signal, Wire};

/// Up to this length, a run that feeds back is settled sooner by repeating it.
const SHORT_RUN: usize = 8;

/// Statements for each word, before and after a run's own.
#[derive(Default)]
pub(super) struct Fused {
    pub(super) before: TokenStream,
    pub(super) after: TokenStream,
}

struct RunWriter<'a> {
    machine: &'a Machine<'a>,
    run: &'a Run,
    /// The clock at bit 0 of word 0.
    origin: isize,
    /// The rows whose last word is carried along to the next.
    carried: RefCell<Vec<Row>>,
}

impl Machine<'_> {
    pub(super) fn run(&self, run: &Run, fused: &Fused) -> TokenStream {
        // A short run across two words is done in a word of its own.
        let Range { start, end } = run.clocks;
        let straddles = end - start <= 32
            && start / 32 != (end - 1) / 32
            && !run.feeds_back
            && matches!(run.sample.effect, Effect::Narrow { .. });
        let origin = if straddles { start as isize } else { 0 };
        let writer = RunWriter { machine: self, run, origin, carried: RefCell::default() };
        if straddles { writer.in_own_word() } else { writer.word_by_word(fused) }
    }

    /// Does it visit every word of a step, and look only at the present one and the last?
    pub(super) fn streams_whole_step(&self, run: &Run) -> bool {
        let writer = RunWriter { machine: self, run, origin: 0, carried: RefCell::default() };
        let is_streamed =
            |signal| writer.offset_of(signal).is_some_and(|offset| writer.streams(offset));
        words(run) == (0..self.controller.clocks.len().div_ceil(32))
            && run.clocks.len() > 32
            && run.sample.wires().flat_map(|wire| writer.signals(wire)).all(is_streamed)
    }
}

fn words(run: &Run) -> Range<usize> {
    run.clocks.start / 32..run.clocks.end.div_ceil(32)
}

fn past(position: usize) -> Ident {
    format_ident!("past_{position}_")
}

impl RunWriter<'_> {
    fn signals(&self, wire: Wire) -> impl Iterator<Item = Signal> {
        let circuit = &self.machine.solution.circuit;
        circuit.cone([wire]).into_iter().filter_map(|wire| match *circuit.gate(wire) {
            Gate::Input(signal) => Some(signal),
            _ => None,
        })
    }

    /// How far from the clock that is written a signal lies, if it shifts with it.
    fn offset_of(&self, signal: Signal) -> Option<isize> {
        let Signal::Bit(_, index) = signal else { return None };
        self.run.shifting.contains(&signal).then(|| index as isize - self.run.sample.clock as isize)
    }

    /// Does a window need only this word and the one that the run has just left?
    fn streams(&self, offset: isize) -> bool {
        offset == 0 || offset.abs() < 32 && (offset > 0) == self.run.descending
    }

    /// Word `word` of a row, which need not be stored.
    fn word_of(&self, row: Row) -> TokenStream {
        if let Row::BankTest { bank, test } = row {
            return self.machine.lanes_input(bank, Signal::OwnTest(test)).code.at(Binding::Prefix);
        }
        let row = self.machine.row(row);
        quote!(#row.word(word))
    }

    /// The variable that holds the word of `row` which the run has just left.
    fn carry(&self, row: Row) -> Ident {
        let mut carried = self.carried.borrow_mut();
        if !carried.contains(&row) {
            carried.push(row);
        }
        past(carried.iter().take_while(|&&known| known != row).count())
    }

    fn input(&self, signal: Signal) -> Input {
        let Signal::Bit(row, index) = signal else { return self.machine.input(signal) };
        let (name, is_long) = (self.machine.row(row), self.run.clocks.len() > 32);
        let code = match self.offset_of(signal) {
            Some(0) if is_long => self.word_of(row),
            Some(offset) if is_long && self.streams(offset) => {
                let (now, past, offset) =
                    (self.word_of(row), self.carry(row), Literal::isize_unsuffixed(offset));
                quote!(rt::beside(#now, #past, #offset))
            }
            Some(offset) => {
                let offset = Literal::isize_unsuffixed(self.origin + offset);
                quote!(#name.window(word, #offset))
            }
            None if self.machine.is_constant_hub(signal) => quote!(rt::lanes_if(hub_)),
            None => {
                let index = number(index);
                quote!(#name.spread(#index))
            }
        };
        Input { code: Code::tight(code), is_costly: true }
    }

    /// The `let`s that a wire needs, and its value, with `link_` in place of `link`.
    fn value(&self, wire: Wire, link: Option<Signal>) -> (TokenStream, Code) {
        let input = |signal| {
            if Some(signal) == link {
                Code::tight(quote!(link_)).into()
            } else {
                self.input(signal)
            }
        };
        let mut gates = Gates::new(&self.machine.solution.circuit, Style::Lanes, [wire], &input);
        let value = gates.output(wire);
        (gates.declarations(), value)
    }

    fn in_own_word(&self) -> TokenStream {
        let clocks = &self.run.clocks;
        let (start, others) = (number(clocks.start), hex(!(u32::MAX >> (32 - clocks.len()))));
        let keeps = targets(&self.run.sample).into_iter().map(|(row, wire)| {
            let (name, (declarations, value)) = (self.machine.row(row), self.value(wire, None));
            let value = value.at(Binding::Prefix);
            quote!(#declarations #name.keep_from(#start, #value | #others);)
        });
        let keeps: TokenStream = keeps.collect();
        let word = declared("word", &keeps);
        quote!({ let #word = 0; #keeps })
    }

    fn word_by_word(&self, Fused { before, after }: &Fused) -> TokenStream {
        let (run, words) = (self.run, words(self.run));
        let settle = self.as_chains().unwrap_or_else(|| self.by_repetition());
        let carried = self.carried.take();
        let (pasts, nows): (Vec<_>, Vec<_>) = carried
            .iter()
            .enumerate()
            .map(|(position, &row)| (past(position), self.word_of(row)))
            .unzip();
        let last = self.machine.controller.clocks.len().div_ceil(32);
        let outside = if run.descending {
            Some(words.end).filter(|&word| word < last)
        } else {
            words.start.checked_sub(1)
        };
        let starts = nows.iter().map(|now| {
            outside.map(number).map_or(quote!(0), |word| quote!({ let word = #word; #now }))
        });
        let [start, end, first, beyond] =
            [run.clocks.start, run.clocks.end, words.start, words.end].map(number);
        let words =
            if run.descending { quote!((#first..#beyond).rev()) } else { quote!(#first..#beyond) };
        let walk = quote! {
            for word in #words {
                let lanes = rt::lanes_of(word, #start, #end);
                #before #settle #after
                #(#pasts = #nows;)*
            }
        };
        if pasts.is_empty() { walk } else { quote!({ #(let mut #pasts = #starts;)* #walk }) }
    }

    /// Where each row depends on itself at just one distance, a few shifts settle a whole word.
    fn as_chains(&self) -> Option<TokenStream> {
        let targets = targets(&self.run.sample);
        let is_written = |signal: &Signal| matches!(signal, Signal::Bit(row, _) if targets.iter().any(|target| target.0 == *row));
        let link_of = |&(row, wire): &(Row, Wire)| match *self
            .signals(wire)
            .filter(is_written)
            .collect::<Vec<_>>()
        {
            [] => Some(None),
            [link @ Signal::Bit(own, _)] if own == row => self
                .offset_of(link)
                .filter(|&offset| offset != 0 && self.streams(offset))
                .map(|offset| Some((link, offset))),
            _ => None,
        };
        let links: Vec<_> = targets
            .iter()
            .map(link_of)
            .collect::<Option<_>>()
            .filter(|_| self.run.feeds_back && self.run.clocks.len() > SHORT_RUN)?;
        let statements = targets.iter().zip(links).map(|(&(row, wire), link)| {
            let (name, (declarations, value)) = (self.machine.row(row), self.value(wire, link.map(|link| link.0)));
            let value = self.narrowed(row, &quote!(old_), value);
            let Some((_, offset)) = link else {
                return quote!(let old_ = #name.word(word); #declarations #name.set_word(word, rt::blend(lanes, #value, old_)););
            };
            let (past, offset, span) = (self.carry(row), Literal::isize_unsuffixed(offset), number(self.run.clocks.len().min(32)));
            quote! {
                let old_ = #name.word(word);
                #name.set_word(word, rt::chain(#offset, #span, #past, #[inline(always)] |link_| { #declarations rt::blend(lanes, #value, old_) }));
            }
        });
        Some(statements.collect())
    }

    /// A narrowing only ever clears bits.
    fn narrowed(&self, row: Row, old: &TokenStream, value: Code) -> Code {
        if row == Row::Step {
            value
        } else {
            Code::tight(old).infix(Binding::BitAnd, &quote!(&), &value)
        }
    }

    /// If the run reads what it writes, each round settles at least one more clock.
    fn by_repetition(&self) -> TokenStream {
        let (mut before, mut values, mut merges) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for (position, (row, wire)) in targets(&self.run.sample).into_iter().enumerate() {
            let (old, new) = (format_ident!("old_{position}_"), format_ident!("new_{position}_"));
            let (name, (declarations, value)) = (self.machine.row(row), self.value(wire, None));
            before.extend((row != Row::Step).then(|| quote!(let #old = #name.word(word);)));
            let value = self.narrowed(row, &quote!(#old), value);
            values.extend(quote!(#declarations let #new = #value;));
            merges.push(quote!(#name.merge(word, lanes, #new)));
        }
        if !self.run.feeds_back {
            return quote!(#before #values #(#merges;)*);
        }
        let rounds = number(self.run.clocks.len().min(32));
        quote!(#before for _ in 0..#rounds { #values if #(!#merges)&* { break; } })
    }
}
