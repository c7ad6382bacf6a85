//! The fields of a controller's struct.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    calling::Place,
    data::Data,
    names::Namespace,
    prose::quoted,
    slices::column_field,
    syntax::{number, row_literal, row_type},
    table::describe_table,
};
use crate::{
    ir::{Constraint, Controller, State, StateId, Type, Value},
    solver::{Bank, Slices, Solution, Storage, Table, TableVariable},
};

pub(super) struct Field {
    pub(super) doc: String,
    pub(super) name: Ident,
    pub(super) ty: TokenStream,
    pub(super) initial: TokenStream,
}

pub(super) struct BankFields {
    /// An array or a column for each variable of the rule.
    pub(super) variables: Vec<Ident>,
    /// With arrays, a row of bits for each test.
    pub(super) tests: Vec<Ident>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    /// By `StateId`, where the variable is in `this`, unless it is in a bank.
    pub(super) state: Vec<Place>,
    /// The same for the variables of each constraint.
    pub(super) places: Vec<Vec<Place>>,
    pub(super) banks: Vec<BankFields>,
    /// By table, the arrays of the variables that its members own, each with its position in the rule.
    pub(super) tables: Vec<Vec<(usize, Ident)>>,
    /// By the variable in lane 0.
    columns: BTreeMap<StateId, Ident>,
    names: Namespace<'static>,
}

impl Layout {
    pub(super) fn new(controller: &Controller, solution: &Solution, data: &mut Data) -> Self {
        let mut layout = Self::default();
        let mut is_in_bank = vec![false; controller.state.len()];
        for &constraint in solution.banks.iter().flat_map(|bank| &bank.constraints) {
            controller.constraints[constraint]
                .state
                .iter()
                .for_each(|variable| is_in_bank[variable.0] = true);
        }
        let mut in_table: BTreeMap<StateId, Place> = BTreeMap::new();
        for table in &solution.tables {
            let arrays = layout.add_table(table, controller, data, &mut in_table);
            layout.tables.push(arrays);
        }
        for (id, State { owner, variable, initial, .. }) in controller.state.iter().enumerate() {
            if let Some(place) = in_table.remove(&StateId(id)) {
                layout.state.push(place);
                continue;
            }
            let field = (!is_in_bank[id]).then(|| {
                let doc = format!("{} of {}.", quoted(&variable.name), quoted(owner));
                let initial = data.stored_literal(initial, variable).into_token_stream();
                layout.add(
                    doc,
                    &format!("{owner}_{}", variable.name),
                    data.stored_type(variable),
                    initial,
                )
            });
            layout.state.push(Place::named(quote!(this.#field)));
        }
        let places = |constraint: &Constraint| {
            constraint.state.iter().map(|variable| layout.state[variable.0].clone()).collect()
        };
        layout.places = controller.constraints.iter().map(places).collect();
        for bank in &solution.banks {
            let fields = match &bank.storage {
                Storage::Arrays { initial_tests } => {
                    layout.add_arrays(bank, initial_tests, controller, data)
                }
                Storage::Sliced(slices) => layout.add_columns(bank, slices, controller, data),
            };
            layout.banks.push(fields);
        }
        layout
    }

    fn add(&mut self, doc: String, name: &str, ty: TokenStream, initial: TokenStream) -> Ident {
        let name = self.names.claim(name);
        self.fields.push(Field { doc, name: name.clone(), ty, initial });
        name
    }

    fn add_table(
        &mut self,
        table: &Table,
        controller: &Controller,
        data: &mut Data,
        places: &mut BTreeMap<StateId, Place>,
    ) -> Vec<(usize, Ident)> {
        let mut arrays = Vec::new();
        for (position, (members, variable)) in
            table.variables.iter().zip(&table.rule.variables).enumerate()
        {
            let TableVariable::Own(members) = members else { continue };
            let (item, count) = (data.stored_type(variable), number(members.len()));
            let starts = members
                .iter()
                .map(|member| data.stored_literal(&controller.state[member.0].initial, variable));
            let doc =
                format!("{} of {}.", quoted(&variable.name), describe_table(table, controller));
            let array = self.add(
                doc,
                &format!("{}_{}", table.rule.name, variable.name),
                quote!([#item; #count]),
                quote!([#(#starts),*]),
            );
            for (index, &member) in members.iter().enumerate() {
                let index = number(index);
                places.insert(member, Place::named(quote!(this.#array[#index])));
            }
            arrays.push((position, array));
        }
        arrays
    }

    fn add_columns(
        &mut self,
        bank: &Bank,
        slices: &Slices,
        controller: &Controller,
        data: &Data,
    ) -> BankFields {
        let (rule, members) = (&controller.rules[bank.rule.0], describe_bank(bank, controller));
        let variables = slices.columns.iter().zip(&rule.variables).map(|(column, variable)| {
            if let Some(field) = self.columns.get(&column.variables[0]) {
                return field.clone();
            }
            let doc = format!("{} of {members}, with a row for each bit.", quoted(&variable.name));
            let (ty, initial) = column_field(column, controller, &data.runtime);
            let field = self.add(doc, &format!("{}_{}", rule.name, variable.name), ty, initial);
            self.columns.insert(column.variables[0], field.clone());
            field
        });
        BankFields { variables: variables.collect(), tests: Vec::new() }
    }

    fn add_arrays(
        &mut self,
        bank: &Bank,
        initial_tests: &[Vec<bool>],
        controller: &Controller,
        data: &mut Data,
    ) -> BankFields {
        let (rule, members) = (&controller.rules[bank.rule.0], describe_bank(bank, controller));
        let mut fields = BankFields { variables: Vec::new(), tests: Vec::new() };
        for (position, variable) in rule.variables.iter().enumerate() {
            let starts = bank.constraints.iter().map(|&constraint| {
                controller.state[controller.constraints[constraint].state[position].0]
                    .initial
                    .clone()
            });
            let array = Type::Array { item: Box::new(variable.ty.clone()), length: bank.lanes() };
            let initial = data.literal(&Value::List(starts.collect()), &array).into_token_stream();
            let (item, lanes) = (data.stored_type(variable), number(bank.lanes()));
            let doc = format!("{} of {members}.", quoted(&variable.name));
            fields.variables.push(self.add(
                doc,
                &format!("{}_{}", rule.name, variable.name),
                quote!([#item; #lanes]),
                initial,
            ));
        }
        for (index, (test, results)) in rule.tests.iter().zip(initial_tests).enumerate() {
            let doc = format!(
                "A bit for each of {members}: the result of a test in {}.",
                quoted(&test.text)
            );
            fields.tests.push(self.add(
                doc,
                &format!("{}_test_{index}", rule.name),
                row_type(bank.lanes()),
                row_literal(results),
            ));
        }
        fields
    }
}

pub(super) fn describe_bank(bank: &Bank, controller: &Controller) -> String {
    let [first, last] = [0, bank.lanes() - 1]
        .map(|lane| quoted(&controller.origins[bank.first + lane * bank.stride].label));
    format!("the {} constraints from {first} to {last}", bank.lanes())
}
