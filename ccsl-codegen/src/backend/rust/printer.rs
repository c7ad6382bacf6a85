//! What printing a machine keeps track of: how each name is spelled, and what the code turns out to need.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashMap;

use super::{
    Declaration,
    data::{Data, Field, Variant},
    lints::Lints,
    names::{self, Namespace},
    pretty::Audience,
    syntax::{number, row_type},
};
use crate::lir::{self, Constant, Error, Interface, Machine, Name, Type};

pub(super) struct Printer<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) declaration: &'a Declaration,
    pub(super) audience: Audience,
    /// The machine's type.
    pub(super) name: Ident,
    pub(super) data: Data,
    pub(super) lints: Lints,
    /// The clocks of a controller or the events of a monitor, and the enum that they are the variants of.
    pub(super) variants: Vec<Variant>,
    pub(super) enumeration: TokenStream,
    /// The records that a node takes and gives, each with its fields.
    pub(super) ports: [(TokenStream, Vec<Ident>); 2],
    /// The code calls methods of `Bits`, whose import would otherwise be a warning.
    pub(super) uses_bits: bool,
    pub(super) fields: FxHashMap<Name, Ident>,
    /// Functions and tables.
    pub(super) items: FxHashMap<Name, Ident>,
    item_names: Namespace,
    constants: BTreeMap<Constant, Ident>,
    /// Those of the function in hand.
    pub(super) variables: FxHashMap<Name, Ident>,
    variable_names: Namespace,
}

impl<'a> Printer<'a> {
    pub(super) fn new(
        machine: &'a Machine<'a>,
        declaration: &'a Declaration,
        audience: Audience,
    ) -> Self {
        let (spelled, is_seeded) = match &machine.interface {
            Interface::Controller(it) => (&it.source.name, it.has_seeded_queues),
            Interface::Node(it) => (&it.source.name, false),
            Interface::Monitor(source) => (&source.name, false),
        };
        let name = declaration.name.clone().unwrap_or_else(|| names::camel(spelled));
        let (mut data, mut item_names) =
            (Data::new(&name, &declaration.runtime, is_seeded), Namespace::default());
        let functions = machine
            .functions
            .iter()
            .rev()
            .map(|it| (it.name.clone(), item_names.claim(it.name.hint())));
        let tables =
            machine.tables.iter().map(|it| (it.name.clone(), data.constant_name(it.name.hint())));
        Self {
            machine,
            declaration,
            audience,
            name: names::ident(&name),
            items: functions.chain(tables).collect(),
            item_names,
            data,
            lints: Lints::of(machine),
            variants: Vec::new(),
            enumeration: TokenStream::new(),
            ports: Default::default(),
            uses_bits: false,
            fields: FxHashMap::default(),
            constants: BTreeMap::new(),
            variables: FxHashMap::default(),
            variable_names: Namespace::default(),
        }
    }

    /// The fields of one struct.
    pub(super) fn layout(&mut self, fields: &[lir::Field]) -> Vec<Field> {
        let mut names = Namespace::default();
        let field = |field: &lir::Field| {
            let name = names.claim(field.name.hint());
            self.fields.insert(field.name.clone(), name.clone());
            let (ty, initial) = (self.ty(&field.ty), self.expr(&field.initial).into_token_stream());
            Field { doc: field.doc.clone(), name, ty, initial }
        };
        fields.iter().map(field).collect()
    }

    /// Forgets the variables of the function in hand.
    pub(super) fn end_function(&mut self) {
        self.lints.add_variables(std::mem::take(&mut self.variables).into_values());
        self.variable_names = Namespace::default();
    }

    /// It hides no function.
    pub(super) fn variable(&mut self, name: &Name) -> Ident {
        let spell = || loop {
            let spelled = self.variable_names.claim(name.hint());
            if !self.item_names.has(&spelled.to_string()) {
                break spelled;
            }
        };
        self.variables.entry(name.clone()).or_insert_with(spell).clone()
    }

    pub(super) fn constant(&mut self, mut constant: Constant) -> Ident {
        if let (Constant::Constraint(origin), Interface::Controller(it)) =
            (constant, &self.machine.interface)
            && it.checks_per_origin == 1
        {
            constant = Constant::Check(origin);
        }
        let spell = || self.data.constant_name(&self.machine.interface.name_of(constant));
        self.constants.entry(constant).or_insert_with(spell).clone()
    }

    /// Declares the constants that the code has used, one on each line.
    pub(super) fn constants(&self) -> Vec<String> {
        let declare = |(constant, name): (&Constant, &Ident)| match constant {
            Constant::Clock(clock) => format!("const {name}: usize = {clock};"),
            Constant::Check(it) | Constant::Constraint(it) => {
                format!("const {name}: rt::ConstraintIndex = {it};")
            }
        };
        self.constants.iter().map(declare).collect()
    }

    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        let (runtime, enumeration) = (self.data.runtime.clone(), self.enumeration.clone());
        match ty {
            Type::Value(ty) => self.data.ty(ty),
            Type::Stored(variable) => self.data.stored_type(variable),
            Type::Row(bits) => row_type(*bits),
            Type::Planes { lanes, planes } => {
                let (row, planes) = (row_type(*lanes), number(*planes));
                quote!(#runtime::Planes<#row, #planes>)
            }
            Type::Counters { lanes } => {
                let row = row_type(*lanes);
                quote!(#runtime::Counters<#row>)
            }
            Type::Array(item, length) => {
                let (item, length) = (self.ty(item), number(*length));
                quote!([#item; #length])
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part));
                quote!((#(#parts,)*))
            }
            Type::Option(inner) => {
                let inner = self.ty(inner);
                quote!(rt::Option<#inner>)
            }
            Type::Fallible(value, error) => match (self.ty(value), error) {
                (_, Error::Refusal) if **value == Type::UNIT => quote!(rt::Verdict),
                (_, Error::ConstraintFault) if **value == Type::UNIT => quote!(rt::Outcome),
                (value, Error::Refusal) => quote!(rt::Result<#value, rt::ConstraintIndex>),
                (value, Error::ConstraintFault) => {
                    quote!(rt::Result<#value, (rt::ConstraintIndex, rt::Fault)>)
                }
                (value, Error::Fault) => quote!(rt::Result<#value, rt::Fault>),
            },
            Type::Reference { target, is_mutable } => {
                let (target, mutable) = (self.ty(target), is_mutable.then(|| quote!(mut)));
                quote!(&#mutable #target)
            }
            Type::Machine => self.name.to_token_stream(),
            Type::Reaction => quote!(rt::Reaction<#enumeration>),
            Type::Hint => quote!(#runtime::Hint),
            Type::Index => quote!(usize),
            Type::Check => quote!(rt::ConstraintIndex),
            Type::Checks => quote!(impl rt::Checks),
            Type::Words => quote!(impl rt::Words),
            Type::Inputs => self.ports[0].0.clone(),
            Type::Outputs => self.ports[1].0.clone(),
            Type::Events => quote!(impl rt::Events<#enumeration>),
            Type::Breaches => quote!(rt::Broken<#enumeration>),
            Type::Sink => quote!(impl ::core::ops::FnMut(rt::Printed<'_>)),
        }
    }
}
