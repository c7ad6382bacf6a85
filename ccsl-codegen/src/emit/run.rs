//! A run of the solver's writes as operations on words.

use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    gates::{Gates, Input, Style},
    machine::Machine,
    plan::targets,
    syntax::{Binding, Code, declared, hex, number},
};
use crate::solver::{Effect, Row, Run, Signal};

impl Machine<'_> {
    pub(super) fn run(&self, run: &Run) -> TokenStream {
        // A short run across two words is done in a word of its own.
        let Range { start, end } = run.clocks;
        let straddles = end - start <= 32
            && start / 32 != (end - 1) / 32
            && !run.feeds_back
            && matches!(run.sample.effect, Effect::Narrow { .. });
        let origin = if straddles { start as isize } else { 0 };
        let input = |signal| {
            let Signal::Bit(row, index) = signal else { return self.input(signal) };
            let (row, offset) = (
                self.row(row),
                Literal::isize_unsuffixed(origin + index as isize - run.sample.clock as isize),
            );
            let index = number(index);
            let code = if run.shifting.contains(&signal) {
                quote!(#row.window(word, #offset))
            } else if self.is_constant_hub(signal) {
                quote!(rt::lanes_if(hub_))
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
        let mut keeps = TokenStream::new();
        for (position, &(row, wire)) in targets.iter().enumerate() {
            let (old, new) = (format_ident!("old_{position}_"), format_ident!("new_{position}_"));
            let (name, mut value) = (self.row(row), gates.output(wire));
            if straddles {
                let (start, others) = (number(start), hex(!(u32::MAX >> (32 - run.clocks.len()))));
                values.extend([gates.declarations(), quote!(let #new = #value;)]);
                keeps.extend(quote!(#name.keep_from(#start, #new | #others);));
                continue;
            }
            if row != Row::Step {
                before.extend(quote!(let #old = #name.word(word);));
                value = Code::tight(old).infix(Binding::BitAnd, &quote!(&), &value);
            }
            values.extend([gates.declarations(), quote!(let #new = #value;)]);
            merges.push(quote!(#name.merge(word, lanes, #new)));
        }
        if straddles {
            let word = declared("word", &values);
            return quote!({ let #word = 0; #values #keeps });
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
