//! Rust types and literals for the IR's types and values.

use std::sync::Arc;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    names::{self, Namespace},
    syntax::{
        Code, integer, number, number_literal, number_type, row_literal, row_type, struct_literal,
    },
};
use crate::ir::{Narrow, Number, StateVariable, Type, Value};

pub(super) struct Record {
    pub(super) name: Ident,
    pub(super) doc: String,
    pub(super) fields: Vec<Field>,
    pub(super) is_copy: bool,
    pub(super) has_reals: bool,
    pub(super) is_public: bool,
}

pub(super) struct Field {
    pub(super) name: Ident,
    pub(super) doc: String,
    pub(super) ty: TokenStream,
    /// Only in the state, and in a public record.
    pub(super) initial: TokenStream,
}

pub(super) struct Enumeration {
    pub(super) name: Ident,
    pub(super) doc: String,
    pub(super) variants: Vec<Variant>,
    pub(super) is_public: bool,
}

pub(super) struct Static {
    pub(super) name: Ident,
    pub(super) ty: TokenStream,
    pub(super) value: TokenStream,
}

/// Collects the records and tables that the code turns out to need.
#[derive(Default)]
pub(super) struct Data {
    pub(super) owner: String,
    /// The path of `ccsl_rt::__private` from outside the block that calls it `rt`.
    pub(super) runtime: TokenStream,
    /// Some queue has elements from the start, so all use the type that can.
    seeded: bool,
    pub(super) records: Vec<Record>,
    pub(super) enumerations: Vec<Enumeration>,
    /// Of a record or an enum, among its kind.
    pub(super) position_of: FxHashMap<Type, usize>,
    /// What the spec calls them.
    pub(super) declared: FxHashMap<Type, String>,
    pub(super) type_names: FxHashSet<String>,
    /// The types that come up now are public.
    pub(super) is_in_interface: bool,
    /// By procedure, the struct of its state.
    pub(super) instances: Vec<Ident>,
    pub(super) statics: Vec<Static>,
    constant_names: Namespace,
    static_of: FxHashMap<(Arc<Value>, Type), usize>,
}

pub(super) fn narrow_name(narrow: Narrow) -> &'static str {
    match narrow {
        Narrow::U8 => "u8",
        Narrow::I8 => "i8",
        Narrow::U16 => "u16",
        Narrow::I16 => "i16",
    }
}

pub(super) struct Variant {
    pub(super) name: String,
    pub(super) docs: Vec<String>,
    /// As the spec spells it.
    pub(super) text: Literal,
    pub(super) members: Vec<Field>,
}

impl Variant {
    pub(super) fn new(name: String, text: &str, docs: Vec<String>) -> Self {
        Self { name, docs, text: Literal::string(text), members: Vec::new() }
    }
}

impl Data {
    pub(super) fn new(owner: &str, runtime: &TokenStream, seeded: bool) -> Self {
        Self {
            owner: owner.trim_end_matches('_').to_owned(),
            runtime: quote!(#runtime::__private),
            seeded,
            ..Self::default()
        }
    }

    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Bool => quote!(bool),
            Type::Int => quote!(i32),
            Type::Bits(length) => row_type(*length),
            Type::Number(number) => number_type(*number),
            Type::Text(_) => quote!(&str),
            Type::Enum(_) => self.enumeration(ty).name.to_token_stream(),
            Type::Instance(procedure) => self.instances[*procedure].to_token_stream(),
            Type::Array { item, .. } | Type::Queue { item, .. } => {
                let item = self.ty(item);
                self.sequence_of(&item, ty)
            }
            Type::Record(_) => self.record(ty).name.to_token_stream(),
        }
    }

    pub(super) fn stored_type(&mut self, variable: &StateVariable) -> TokenStream {
        match variable.narrow().map(narrow_name).map(names::ident) {
            Some(item) => self.sequence_of(&item.into_token_stream(), &variable.ty),
            None => self.owned_type(&variable.ty),
        }
    }

    /// For a field. Elsewhere, a string is borrowed.
    pub(super) fn owned_type(&mut self, ty: &Type) -> TokenStream {
        let Type::Text(capacity) = *ty else { return self.ty(ty) };
        let (runtime, capacity) = (&self.runtime, number(capacity));
        quote!(#runtime::String<#capacity>)
    }

    /// The array or queue `ty` with other items. For a scalar, just `item`.
    fn sequence_of(&self, item: &TokenStream, ty: &Type) -> TokenStream {
        let runtime = &self.runtime;
        match *ty {
            Type::Array { length, .. } => {
                let length = number(length);
                quote!([#item; #length])
            }
            Type::Queue { capacity, .. } => {
                let capacity = number(capacity);
                if self.seeded {
                    quote!(#runtime::Seeded<#item, #capacity>)
                } else {
                    quote!(#runtime::Queue<#item, #capacity>)
                }
            }
            _ => item.clone(),
        }
    }

    /// A value for a state variable, in the type in which that is stored.
    pub(super) fn stored_literal(&mut self, value: &Value, variable: &StateVariable) -> Code {
        let (ty, items) = (
            self.stored_type(variable),
            value.parts().iter().map(|item| self.literal(item, &Type::Int)),
        );
        match variable.ty {
            Type::Text(_) => return Code::tight(quote!(<#ty>::new())),
            _ if variable.narrow().is_none() => {}
            Type::Queue { .. } if value.parts().is_empty() => {
                return Code::tight(quote!(<#ty>::EMPTY));
            }
            Type::Queue { .. } => {
                return Code::tight(quote!(<#ty>::seeded(const { &[#(#items),*] })));
            }
            Type::Array { length: 0, .. } => return Code::tight(quote!([])),
            _ => {}
        }
        self.literal(value, &variable.ty)
    }

    /// For a `const` or a `static`.
    pub(super) fn constant_name(&mut self, wanted: &str) -> Ident {
        names::ident(&self.constant_names.claim(wanted).to_string().to_ascii_uppercase())
    }

    /// An array, queue or record from its parts, at run time.
    pub(super) fn build(&mut self, parts: &[Code], ty: &Type) -> Code {
        match ty {
            Type::Record(_) => {
                let Record { name, fields, .. } = self.record(ty);
                struct_literal(
                    name,
                    &Vec::from_iter(fields.iter().map(|field| field.name.clone())),
                    parts,
                )
            }
            Type::Queue { .. } => {
                let ty = self.ty(ty);
                Code::tight(if parts.is_empty() {
                    quote!(<#ty>::EMPTY)
                } else {
                    quote!(<#ty>::of(&[#(#parts),*]))
                })
            }
            Type::Array { item, length: 0 } => {
                let item = self.ty(item);
                Code::tight(quote!(::core::convert::identity::<[#item; 0]>([])))
            }
            _ => Code::tight(quote!([#(#parts),*])),
        }
    }

    /// A value, as a `const fn` can make it.
    pub(super) fn literal(&mut self, value: &Value, ty: &Type) -> Code {
        let parts = match value {
            Value::Bool(value) => return Code::tight(value),
            Value::Int(position) if matches!(ty, Type::Enum(_)) => {
                let Enumeration { name, variants, .. } = self.enumeration(ty);
                let variant = names::ident(&variants[*position as usize].name);
                return Code::tight(quote!(#name::#variant));
            }
            Value::Int(value) => return integer((*value).into()),
            Value::Number(bits) => {
                return number_literal(
                    *bits,
                    if let Type::Number(number) = ty { *number } else { Number::F64 },
                );
            }
            Value::List(_) if matches!(ty, Type::Text(_)) => return Code::tight(value.as_text()),
            Value::List(_) if matches!(ty, Type::Instance(_)) => {
                let instance = self.ty(ty);
                return Code::tight(quote!(#instance::NEW));
            }
            Value::List(bits) if matches!(ty, Type::Bits(_)) => {
                return Code::tight(row_literal(
                    &bits.iter().map(|bit| *bit == Value::Bool(true)).collect::<Vec<_>>(),
                ));
            }
            Value::List(parts) => parts,
        };
        if let (Type::Array { item, length }, [first, _, ..]) = (ty, parts.as_slice())
            && parts.iter().all(|part| part == first)
        {
            let (first, length) = (self.literal(first, item), number(*length));
            return Code::tight(if item.holds_queue() {
                quote!([const { #first }; #length])
            } else {
                quote!([#first; #length])
            });
        }
        let parts: Vec<Code> = parts
            .iter()
            .enumerate()
            .map(|(position, part)| self.literal(part, ty.part(position)))
            .collect();
        if matches!(ty, Type::Queue { .. }) && !parts.is_empty() {
            let ty = self.ty(ty);
            return Code::tight(quote!(<#ty>::seeded(const { &[#(#parts),*] })));
        }
        self.build(&parts, ty)
    }

    /// The name of a static that holds the value, so that reading one item copies nothing.
    pub(super) fn table(&mut self, value: &Arc<Value>, ty: &Type) -> Ident {
        let key = (Arc::clone(value), ty.clone());
        if !self.static_of.contains_key(&key) {
            let name = self.constant_name("constant");
            let table = Static {
                name,
                ty: self.ty(ty),
                value: self.literal(value, ty).into_token_stream(),
            };
            self.static_of.insert(key.clone(), self.statics.len());
            self.statics.push(table);
        }
        self.statics[self.static_of[&key]].name.clone()
    }
}
