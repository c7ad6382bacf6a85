//! A procedure of the IR as a function, and its state as a struct.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    body::Writer,
    calling::Place,
    data::Data,
    expression::Scope,
    function::{Function, Inlining},
    layout::Field,
    names::Namespace,
    prose::quoted,
    syntax::declared,
};
use crate::ir::{LocalId, Procedure, StateVariable, Statement, Usage, Variable};

/// A field for each state variable.
pub(super) fn fields(procedure: &Procedure, data: &mut Data) -> Vec<Field> {
    let mut names = Namespace::default();
    let field = |state: &crate::ir::State| Field {
        doc: format!("{}.", quoted(&state.variable.name)),
        name: names.claim(&state.variable.name),
        ty: data.stored_type(&state.variable),
        initial: data.stored_literal(&state.initial, &state.variable).into_token_stream(),
    };
    procedure.state.iter().map(field).collect()
}

/// What the procedures of one machine share.
pub(super) struct Procedures<'a> {
    /// Every name that a local must not hide.
    pub(super) names: &'a Namespace<'a>,
    /// By procedure.
    pub(super) functions: &'a [Ident],
}

impl Procedures<'_> {
    /// It takes its state as `this`, of the type `owner`, unless it has none.
    pub(super) fn define(
        &self,
        procedure: &Procedure,
        name: &Ident,
        (owner, fields): (&Ident, &[Field]),
        data: &mut Data,
    ) -> Function {
        let mut block = procedure.body.block.clone();
        block.extend(procedure.results.iter().cloned().map(Statement::Evaluate));
        let (usage, locals) = (Usage::of(&block, &[]), &procedure.body.locals);
        let mut names = Namespace::inside(self.names);
        let is_read = |local: usize| usage.reads.contains(&Variable::Local(LocalId(local)));
        let mut local_names = vec![format_ident!("_"); locals.len()];
        (0..locals.len())
            .filter(|&local| is_read(local))
            .for_each(|local| local_names[local] = names.claim(&locals[local].name));
        let variables: Vec<StateVariable> =
            procedure.state.iter().map(|state| state.variable.clone()).collect();
        let state =
            fields.iter().map(|Field { name, .. }| Place::named(quote!(this.#name))).collect();
        // Arrays and records come by reference.
        let references = (0..procedure.parameters)
            .filter(|&local| !locals[local].ty.is_scalar())
            .map(LocalId)
            .collect();
        let scope = Scope {
            data,
            variables: &variables,
            state,
            locals,
            local_names,
            references,
            functions: &[],
            procedures: self.functions,
        };
        let mut writer = Writer { scope, usage: &usage };
        let mut parameters: Vec<TokenStream> =
            (0..procedure.parameters).map(|local| writer.declaration(LocalId(local))).collect();
        let code = writer.block(&procedure.body.block);
        let Writer { mut scope, .. } = writer;
        let (values, types): (Vec<_>, Vec<_>) = procedure
            .results
            .iter()
            .map(|result| (scope.value(result), scope.data.ty(scope.type_of(result))))
            .unzip();
        let (value, ty) = (tuple(&values), tuple(&types));
        let (body, result) = if values.is_empty() {
            (code, quote!())
        } else {
            (quote!(#code #value), quote!(-> #ty))
        };
        if !fields.is_empty() {
            let this = declared("this", &body);
            parameters.insert(0, quote!(#this: &mut #owner));
        }
        let docs = vec![format!("One step of {}.", quoted(&procedure.name))];
        Function {
            docs,
            name: name.clone(),
            parameters,
            result,
            body,
            inlining: Inlining::Unhinted,
        }
    }
}

/// One item stands for itself.
pub(super) fn tuple(items: &[impl ToTokens]) -> TokenStream {
    if let [only] = items { only.into_token_stream() } else { quote!((#(#items),*)) }
}
