//! The fields of a controller's struct.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    calling::Place,
    data::Data,
    names::Namespace,
    syntax::{number, quoted, row_literal, row_type},
};
use crate::{
    ir::{Controller, Type, Value},
    solver::{Bank, Solution},
};

pub(super) struct Field {
    pub(super) doc: String,
    pub(super) name: Ident,
    pub(super) ty: TokenStream,
    pub(super) initial: TokenStream,
}

pub(super) struct BankFields {
    /// An array for each variable of the rule.
    pub(super) variables: Vec<Ident>,
    /// A row of bits for each test.
    pub(super) tests: Vec<Ident>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    /// By constraint, where its variables are in `this`. Empty for one that is in a bank.
    pub(super) places: Vec<Vec<Place>>,
    pub(super) banks: Vec<BankFields>,
    names: Namespace<'static>,
}

impl Layout {
    pub(super) fn new(controller: &Controller, solution: &Solution, data: &mut Data) -> Self {
        let mut layout = Self::default();
        for (constraint, seat) in controller.constraints.iter().zip(&solution.seats) {
            let variables = controller
                .rule_of(constraint)
                .variables
                .iter()
                .zip(controller.initial_state(constraint));
            let places = variables.filter(|_| seat.is_none()).map(|(variable, value)| {
                let doc = format!("{} of {}.", quoted(&variable.name), quoted(&constraint.label));
                let initial = data.literal(value, &variable.ty).into_token_stream();
                let name = layout.add(
                    doc,
                    &format!("{}_{}", constraint.label, variable.name),
                    data.stored_type(variable),
                    initial,
                );
                Place::named(quote!(this.#name))
            });
            let places = places.collect();
            layout.places.push(places);
        }
        for bank in &solution.banks {
            let fields = layout.add_bank(bank, controller, data);
            layout.banks.push(fields);
        }
        layout
    }

    fn add(&mut self, doc: String, name: &str, ty: TokenStream, initial: TokenStream) -> Ident {
        let name = self.names.claim(name);
        self.fields.push(Field { doc, name: name.clone(), ty, initial });
        name
    }

    fn add_bank(&mut self, bank: &Bank, controller: &Controller, data: &mut Data) -> BankFields {
        let (rule, members) = (&controller.rules[bank.rule.0], describe_bank(bank, controller));
        let mut fields = BankFields { variables: Vec::new(), tests: Vec::new() };
        for (position, variable) in rule.variables.iter().enumerate() {
            let starts = bank.constraints().map(|constraint| {
                controller.initial[controller.constraints[constraint].state[position].0].clone()
            });
            let array = Type::Array { item: Box::new(variable.ty.clone()), length: bank.lanes };
            let initial = data.literal(&Value::List(starts.collect()), &array).into_token_stream();
            let (item, lanes) = (data.stored_type(variable), number(bank.lanes));
            let doc = format!("{} of {members}.", quoted(&variable.name));
            fields.variables.push(self.add(
                doc,
                &format!("{}_{}", rule.name, variable.name),
                quote!([#item; #lanes]),
                initial,
            ));
        }
        for (index, (test, results)) in rule.tests.iter().zip(&bank.initial_tests).enumerate() {
            let doc = format!(
                "A bit for each of {members}: the result of a test in {}.",
                quoted(&test.text)
            );
            fields.tests.push(self.add(
                doc,
                &format!("{}_test_{index}", rule.name),
                row_type(bank.lanes),
                row_literal(results),
            ));
        }
        fields
    }
}

pub(super) fn describe_bank(bank: &Bank, controller: &Controller) -> String {
    let [first, last] = [0, bank.lanes - 1]
        .map(|lane| quoted(&controller.constraints[bank.first + lane * bank.stride].label));
    format!("the {} constraints from {first} to {last}", bank.lanes)
}
