//! The loops over a table of like constraints.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    calling::Place,
    data::{Data, integer_type},
    function::Inlining,
    machine::{Machine, StepFunction},
    prose::quoted,
    rule::RuleCode,
    syntax::{Code, hex, integer, mentions, number, row_type},
    wiring::Wiring,
};
use crate::{
    ir::Controller,
    solver::{Table, TableVariable},
};

pub(super) struct TableCode {
    pub(super) rule: RuleCode,
    /// The constant that holds a tuple for each member: its clocks, then its numbers.
    pub(super) rows: Ident,
}

/// Declares the constant for [`TableCode::rows`].
pub(super) fn table_rows(table: &Table, controller: &Controller, data: &mut Data) -> Ident {
    let (clocks, ports) = (controller.clocks.len(), table.rule.ports.len());
    let clock_type = match clocks {
        0..=32 => row_type(clocks),
        33..=256 => quote!(u8),
        _ => quote!(u16),
    };
    let number_types = table.rule.variables[table.variables.len()..].iter().map(integer_type);
    let types = vec![clock_type; ports].into_iter().chain(number_types);
    let rows = table.constraints.iter().enumerate().map(|(member, &constraint)| {
        let wiring = controller.constraints[constraint].clocks.iter();
        let wiring =
            wiring.map(|clock| if clocks <= 32 { hex(1 << clock.0) } else { number(clock.0) });
        let numbers = table.numbers.iter().map(|column| integer(column[member]));
        quote!((#(#wiring,)* #(#numbers,)*))
    });
    let members = number(table.constraints.len());
    data.constant(quote!(&[(#(#types,)*); #members]), quote!(&[#(#rows),*]))
}

pub(super) fn describe_table(table: &Table, controller: &Controller) -> String {
    let count = table.constraints.len();
    let [first, last] = [0, count - 1]
        .map(|member| quoted(&controller.origins[table.first + member * table.stride].label));
    format!("the {count} constraints from {first} to {last}")
}

fn entry(position: usize) -> Ident {
    format_ident!("entry_{position}_")
}

impl Machine<'_> {
    /// Gives the first check of the table that refuses `step`.
    pub(super) fn table_check(&self, index: usize, is_limit: bool) -> Option<StepFunction> {
        let table = &self.solution.tables[index];
        let (places, wiring) = self.member(index);
        let allows = self.tables[index].rule.checks[usize::from(is_limit)].call(
            &places,
            &wiring,
            &self.step_reference(),
            None,
        )?;
        let body = self.for_member(index, &quote!(get), &quote!(rt::Some(#allows)));
        let [first, stride, count] = self
            .checks_of(table.first, table.stride, table.constraints.len(), is_limit)
            .map(number);
        Some(StepFunction {
            docs: self.search_docs(&describe_table(table, self.controller), table.first, is_limit),
            name: format!("{}_table_check", table.rule.name),
            sifts: true,
            result: quote!(-> rt::Verdict),
            body: quote!(rt::first_refusing_member::<#count>(#first, #stride, #body)),
            inlining: Inlining::always_if(self.is_small),
            ..StepFunction::default()
        })
    }

    pub(super) fn table_update(&self, index: usize) -> Option<StepFunction> {
        let table = &self.solution.tables[index];
        let (places, wiring) = self.member(index);
        let update = self.tables[index].rule.update.as_ref()?.call(0, &places, &wiring);
        let (body, count) = (
            self.for_member(index, &quote!(get_mut), &quote!(#update; rt::Some(()))),
            number(table.constraints.len()),
        );
        Some(StepFunction {
            docs: vec![format!(
                "Takes an allowed step in {}.",
                describe_table(table, self.controller)
            )],
            name: format!("{}_table_update", table.rule.name),
            changes_state: true,
            body: quote!(rt::each_member::<#count>(#body);),
            inlining: Inlining::always_if(self.is_small),
            ..StepFunction::default()
        })
    }

    /// The variables and clocks of the member in hand.
    fn member(&self, index: usize) -> (Vec<Place>, Wiring) {
        let table = &self.solution.tables[index];
        let cell = |column: usize| {
            let column = number(column);
            quote!(row_.#column)
        };
        let variables =
            table.variables.iter().enumerate().map(|(position, variable)| match variable {
                TableVariable::Own(_) => Place::Behind(Code::tight(entry(position))),
                TableVariable::Common(variable) => self.layout.state[variable.0].clone(),
            });
        let ports = table.rule.ports.len();
        let numbers = (0..table.numbers.len()).map(|column| Place::named(cell(ports + column)));
        let cells = (0..ports).map(cell);
        let wiring = match self.controller.clocks.len() {
            0..=16 => Wiring::Masks(cells.map(|cell| quote!(u32::from(#cell))).collect()),
            17..=32 => Wiring::Masks(cells.collect()),
            _ => Wiring::Far(cells.map(|cell| quote!(usize::from(#cell))).collect()),
        };
        (variables.chain(numbers).collect(), wiring)
    }

    /// A closure that looks up what `code` needs of a member, with this method of its arrays.
    fn for_member(&self, index: usize, get: &TokenStream, code: &TokenStream) -> TokenStream {
        let rows = &self.tables[index].rows;
        let mut lookups = mentions(code, "row_")
            .then(|| quote!(let row_ = #rows.get(member_)?;))
            .into_token_stream();
        for (position, array) in &self.layout.tables[index] {
            let entry = entry(*position);
            lookups.extend(
                mentions(code, &entry.to_string())
                    .then(|| quote!(let #entry = this.#array.#get(member_)?;)),
            );
        }
        let member = if lookups.is_empty() { quote!(_) } else { quote!(member_) };
        quote!(#[inline(always)] |#member| { #lookups #code })
    }
}
