//! The records and enums that a machine declares, and their names.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    data::{Data, Enumeration, Field, Record, Variant},
    names::{self, Namespace},
};
use crate::{
    ir::{Port, Type},
    lir::quoted,
};

impl Data {
    /// The machine's name and then `stem`, with a number if that is taken.
    pub(super) fn type_name(&mut self, stem: &str) -> Ident {
        let wanted = format!("{}{}", self.owner, stem.trim_end_matches('_'));
        let mut candidates =
            [wanted.clone()].into_iter().chain((2..).map(|number| format!("{wanted}{number}")));
        names::ident(
            &candidates.find(|name| self.type_names.insert(name.clone())).unwrap_or(wanted.clone()),
        )
    }

    /// Of several names for one type, the first counts.
    pub(super) fn declare(&mut self, declared: &[(String, Type)]) {
        for (name, ty) in
            declared.iter().filter(|(_, ty)| matches!(ty, Type::Record(_) | Type::Enum(_)))
        {
            self.declared.entry(ty.clone()).or_insert_with(|| name.clone());
        }
    }

    /// The further names of the public types.
    pub(super) fn aliases(&mut self, declared: &[(String, Type)]) -> Vec<(Ident, TokenStream)> {
        let is_alias = |(name, ty): &&(String, Type)| {
            self.position_of.contains_key(ty) && self.declared[ty] != *name
        };
        let aliases: Vec<_> = declared.iter().filter(is_alias).collect();
        aliases
            .into_iter()
            .map(|(name, ty)| (self.type_name(&names::camel(name)), self.ty(ty)))
            .collect()
    }

    fn name_and_doc(&mut self, ty: &Type, kind: &str, count: usize) -> (Ident, String) {
        match self.declared.get(ty).cloned() {
            Some(name) => {
                (self.type_name(&names::camel(&name)), format!("The type {}.", quoted(&name)))
            }
            None => (
                self.type_name(&format!("{kind}{count}")),
                format!("A type without a name in `{}`.", self.owner),
            ),
        }
    }

    pub(super) fn record(&mut self, ty: &Type) -> &Record {
        if let (Type::Record(fields), false) = (ty, self.position_of.contains_key(ty)) {
            let ports: Vec<Port> = fields
                .iter()
                .map(|(name, ty)| Port { name: name.clone(), ty: ty.clone(), is_optional: false })
                .collect();
            let fields = self.fields(&ports);
            let (name, doc) = self.name_and_doc(ty, "Record", self.records.len());
            self.position_of.insert(ty.clone(), self.records.len());
            self.records.push(Record {
                name,
                doc,
                fields,
                is_copy: !ty.holds_queue(),
                has_reals: ty.holds_reals(),
                is_public: self.is_in_interface,
            });
        }
        &self.records[self.position_of[ty]]
    }

    pub(super) fn enumeration(&mut self, ty: &Type) -> &Enumeration {
        if let (Type::Enum(values), false) = (ty, self.position_of.contains_key(ty)) {
            let (name, doc) = self.name_and_doc(ty, "Enum", self.enumerations.len());
            let variants = names::variants(&values.iter().map(String::as_str).collect::<Vec<_>>());
            let variants = variants
                .into_iter()
                .zip(values.iter())
                .map(|(name, value)| Variant::new(name, value, vec![quoted(value) + "."]))
                .collect();
            self.position_of.insert(ty.clone(), self.enumerations.len());
            self.enumerations.push(Enumeration {
                name,
                doc,
                variants,
                is_public: self.is_in_interface,
            });
        }
        &self.enumerations[self.position_of[ty]]
    }

    /// Declares a public record, with all the types in it, and gives its fields. It must come before
    /// the private uses of those types.
    pub(super) fn interface(&mut self, name: Ident, doc: String, ports: &[Port]) -> Vec<Ident> {
        self.is_in_interface = true;
        let fields = self.fields(ports);
        self.is_in_interface = false;
        let (names, has_reals) = (
            fields.iter().map(|field| field.name.clone()).collect(),
            ports.iter().any(|port| port.ty.holds_reals()),
        );
        self.records.push(Record { name, doc, fields, is_copy: true, has_reals, is_public: true });
        names
    }

    fn fields(&mut self, ports: &[Port]) -> Vec<Field> {
        let names =
            Namespace::claim_all(&ports.iter().map(|port| port.name.as_str()).collect::<Vec<_>>());
        let field = |(port, name): (&Port, Ident)| {
            let (ty, doc) = (self.ty(&port.ty), quoted(&port.name));
            if port.is_optional {
                let doc = format!("{doc}, in the steps in which its clock ticks.");
                return Field {
                    name,
                    doc,
                    ty: quote!(::core::option::Option<#ty>),
                    initial: quote!(rt::None),
                };
            }
            let initial = self
                .is_in_interface
                .then(|| self.literal(&port.ty.zero(), &port.ty))
                .into_token_stream();
            Field { name, doc: doc + ".", ty, initial }
        };
        ports.iter().zip(names).map(field).collect()
    }

    /// Names the struct for the state of the next procedure.
    pub(super) fn add_instance(&mut self, procedure: &str) -> Ident {
        let name =
            self.type_name(&format!("{}State", names::camel(procedure).trim_end_matches('_')));
        self.instances.push(name.clone());
        name
    }
}
