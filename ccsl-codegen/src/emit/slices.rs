//! The tests and actions of a bank whose variables are stored as planes.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    gates::{Gates, Style},
    machine::Machine,
    syntax::{Binding, Code, hex, number, row_literal, row_type},
};
use crate::{
    ir::{Controller, Value},
    solver::{COUNTER_PLANES, Change, Column, Query, Slices},
};

/// `ccsl_rt` keeps these planes of a counter apart from the others.
const LOW_PLANES: usize = 3;

impl Machine<'_> {
    /// The lanes of `word` in which a test holds.
    pub(super) fn sliced_test(&self, bank: usize, slices: &Slices, test: usize) -> Code {
        let (form, constants) = &slices.tests[test];
        let (field, constant) =
            (&self.layout.banks[bank].variables[form.variable], constant(constants));
        let answer = Code::tight(match form.kind {
            Query::Nonzero => quote!(this.#field.nonzero(word)),
            Query::Less => quote!(this.#field.less(word, #constant)),
            Query::Equal => quote!(this.#field.equal(word, #constant)),
            Query::Overlap if constants.iter().all(|&bits| bits == constants[0]) => {
                let plane = Literal::u32_unsuffixed(constants[0].trailing_zeros());
                quote!(this.#field.bit(word, #plane))
            }
            Query::Overlap => quote!(this.#field.overlap(word, #constant)),
        });
        if form.is_reversed { answer.prefixed(quote!(!)) } else { answer }
    }

    /// What takes an allowed step in the `lanes` of `word`.
    pub(super) fn sliced_update(&self, bank: usize, slices: &Slices) -> Option<TokenStream> {
        let input = |signal| self.lanes_input(bank, signal);
        let wires = slices.updates.iter().flat_map(|update| [update.when, update.down]);
        let mut gates = Gates::new(&self.solution.circuit, Style::Lanes, wires, &input);
        let (mut questions, mut changes) = (TokenStream::new(), TokenStream::new());
        for (position, update) in slices.updates.iter().enumerate() {
            let (acting, down) =
                (format_ident!("acting_{position}_"), format_ident!("down_{position}_"));
            let when = gates.output(update.when).at(Binding::BitAnd);
            questions.extend([gates.declarations(), quote!(let #acting = lanes & #when;)]);
            let (field, constant) =
                (&self.layout.banks[bank].variables[update.variable], constant(&update.constants));
            changes.extend(match update.change {
                Change::Count => {
                    let direction = gates.output(update.down);
                    questions.extend([gates.declarations(), quote!(let #down = #direction;)]);
                    quote!(this.#field.count(word, #acting, #down);)
                }
                Change::Assign => quote!(this.#field.assign(word, #acting, #constant);),
                Change::Include => quote!(this.#field.include(word, #acting, #constant);),
                Change::Shift => quote!(this.#field.shift(word, #acting);),
            });
        }
        (!slices.updates.is_empty()).then(|| quote!(#questions #changes))
    }
}

/// A value for `rt::Constant`.
fn constant(by_lane: &[u32]) -> TokenStream {
    if let [first, others @ ..] = by_lane
        && others.iter().all(|other| other == first)
    {
        return Literal::u32_suffixed(*first).into_token_stream();
    }
    let length = by_lane.iter().max().and_then(|most| most.checked_ilog2()).unwrap_or(0);
    let planes = (0..=length)
        .map(|plane| hex(by_lane.iter().rev().fold(0, |row, value| row << 1 | value >> plane & 1)));
    let (row, length) = (row_type(by_lane.len()), Literal::u32_unsuffixed(length + 1));
    quote!(rt::by_lane::<#row, #length>(&[#(#planes),*]))
}

/// The type of a column's field, and its value at the start. `runtime` is the path of the types
/// where the struct is declared.
pub(super) fn column_field(
    column: &Column,
    controller: &Controller,
    runtime: &TokenStream,
) -> (TokenStream, TokenStream) {
    let values: Vec<u32> = column
        .variables
        .iter()
        .map(|variable| bits(&controller.state[variable.0].initial))
        .collect();
    let row_where = |holds: &dyn Fn(u32) -> bool| {
        row_literal(&values.iter().map(|&value| holds(value)).collect::<Vec<_>>())
    };
    let planes = |range: std::ops::Range<usize>| {
        let (length, rows) = (number(range.len()), range.clone());
        if values.iter().all(|value| value >> range.start == 0) {
            let zero = row_where(&|_| false);
            return quote!(rt::Planes([#zero; #length]));
        }
        let rows = rows.map(|plane| row_where(&|value| value >> plane & 1 == 1));
        quote!(rt::Planes([#(#rows),*]))
    };
    let (row, length) = (row_type(values.len()), number(column.planes));
    if column.planes != COUNTER_PLANES {
        return (quote!(#runtime::Planes<#row, #length>), planes(0..column.planes));
    }
    let (low, high) = (planes(0..LOW_PLANES), planes(LOW_PLANES..COUNTER_PLANES));
    let large = row_where(&|value| value >> LOW_PLANES != 0);
    (
        quote!(#runtime::Counters<#row>),
        quote!(rt::Counters { low: #low, high: #high, large: #large }),
    )
}

fn bits(value: &Value) -> u32 {
    match value {
        Value::Bool(flag) => u32::from(*flag),
        Value::Int(number) => number.unsigned_abs(),
        Value::Number(bits) => *bits as u32,
        Value::List(row) => row.iter().rev().fold(0, |word, bit| word << 1 | bits(bit)),
    }
}
