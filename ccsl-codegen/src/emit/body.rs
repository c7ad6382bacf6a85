//! Statements of the IR as Rust, and the functions that hold them.

use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    calling::Callable,
    data::Data,
    expression::{Scope, end_method},
    function::{Function, Inlining},
    names::Namespace,
    procedure::tuple,
};
use crate::ir::{
    Attempt, Body, Expr, Failure, LocalId, StateVariable, Statement, Step, Stop, Type, Usage,
    Variable,
};

/// What all the functions of one rule share.
pub(super) struct Surroundings<'a> {
    pub(super) variables: &'a [StateVariable],
    pub(super) variable_names: &'a [Ident],
    /// Every name that a local must not hide.
    pub(super) names: &'a Namespace<'a>,
    pub(super) functions: &'a [Callable],
}

pub(super) struct Definition<'a> {
    pub(super) doc: String,
    pub(super) callable: &'a Callable,
    pub(super) body: &'a Body,
    /// The locals that are parameters.
    pub(super) parameters: Range<usize>,
    pub(super) result: Option<&'a Type>,
    /// The rounds that its loops may take. A function that the spec defines uses its caller's.
    pub(super) rounds: Option<u32>,
}

pub(super) fn define(
    definition: Definition,
    surroundings: &Surroundings,
    data: &mut Data,
) -> Function {
    let Definition { callable, body, .. } = definition;
    let usage = &callable.usage;
    let mut parameters =
        callable.state.declare(surroundings.variable_names, surroundings.variables, data);
    let mut names = Namespace::inside(surroundings.names);
    let local_names = body.locals.iter().enumerate().map(|(id, local)| {
        let (name, variable) = (names.claim(&local.name), Variable::Local(LocalId(id)));
        // The spec is free to leave a value unread, which rustc forgives only behind an underscore.
        if usage.writes.contains(&variable) || !usage.reads.contains(&variable) {
            format_ident!("_{name}")
        } else {
            name
        }
    });
    let scope = Scope {
        data,
        variables: surroundings.variables,
        state: callable.state.places(surroundings.variable_names),
        locals: &body.locals,
        local_names: local_names.collect(),
        functions: surroundings.functions,
        references: Default::default(),
        procedures: &[],
    };
    let mut writer = Writer { scope, usage };
    parameters.extend(definition.parameters.map(|local| writer.declaration(LocalId(local))));

    let mut code = TokenStream::new();
    match definition.rounds.map(Literal::u32_unsuffixed) {
        _ if !usage.loops => {}
        Some(limit) => code.extend(quote!(let rounds: &mut u32 = &mut #limit;)),
        None => parameters.push(quote!(rounds: &mut u32)),
    }
    code.extend(match body.block.split_last() {
        Some((Statement::Return(value), before)) => {
            [writer.block(before), writer.result(value.as_ref())]
        }
        Some((last, _)) if last.diverges() => [writer.block(&body.block), quote!()],
        _ => [writer.block(&body.block), writer.result(None)],
    });

    let result = match (definition.result.map(|ty| writer.scope.data.ty(ty)), usage.is_partial) {
        (Some(ty), true) => quote!(-> rt::Result<#ty, rt::Fault>),
        (Some(ty), false) => quote!(-> #ty),
        (None, true) => quote!(-> rt::Result<(), rt::Fault>),
        (None, false) => quote!(),
    };
    Function {
        docs: vec![definition.doc],
        name: callable.name.clone(),
        parameters,
        result,
        body: code,
        inlining: Inlining::Allowed,
    }
}

pub(super) struct Writer<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) usage: &'a Usage,
}

impl Writer<'_> {
    pub(super) fn declaration(&mut self, local: LocalId) -> TokenStream {
        let mutable = self.usage.writes.contains(&Variable::Local(local)).then(|| quote!(mut));
        let ty = self.scope.data.ty(&self.scope.locals[local.0].ty);
        let name = &self.scope.local_names[local.0];
        let reference = self.scope.references.contains(&local).then(|| quote!(&));
        quote!(#mutable #name: #reference #ty)
    }

    fn result(&mut self, value: Option<&Expr>) -> TokenStream {
        match (value.map(|value| self.scope.value(value)), self.usage.is_partial) {
            (Some(value), true) => quote!(rt::Ok(#value)),
            (None, true) => quote!(rt::Ok(())),
            (value, false) => value.into_token_stream(),
        }
    }

    pub(super) fn block(&mut self, block: &[Statement]) -> TokenStream {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(local, value) => {
                let (local, value) = (self.declaration(*local), self.scope.value(value));
                quote!(let #local = #value;)
            }
            Statement::Assign { place, value } => self.scope.assignment(place, value),
            Statement::Shift(row) => {
                let row = self.scope.place(row, true).receiver();
                quote!(#row.shift_down();)
            }
            Statement::SetBit { row, index } => {
                let (row, index) =
                    (self.scope.place(row, true).receiver(), self.scope.position(index));
                quote!(#row.put(#index, true);)
            }
            Statement::Repeat { counter, times, body } => {
                let (times, body) = (self.scope.value(times), self.block(body));
                let counter = &self.scope.local_names[counter.0];
                quote!(for #counter in 0..#times { #body })
            }
            Statement::Push { queue, end, item, .. } => {
                let (queue, add, item) = (
                    self.scope.place(queue, true).receiver(),
                    end_method("add_", *end),
                    self.scope.stored(queue, item),
                );
                quote!(#queue.#add(#item)?;)
            }
            Statement::Pop { queue, end, into, .. } => {
                let widen = self.scope.narrow_type(queue).map(|_| quote!(.into()));
                let (queue, remove) =
                    (self.scope.place(queue, true).receiver(), end_method("remove_", *end));
                let into = self.declaration(*into);
                quote!(let #into = #queue.#remove()? #widen;)
            }
            Statement::Call { function, arguments, into } => {
                let callee = &self.scope.functions[function.0];
                let mut further: Vec<TokenStream> = arguments
                    .iter()
                    .map(|argument| self.scope.value(argument).into_token_stream())
                    .collect();
                further.extend(callee.usage.loops.then(|| quote!(rounds)));
                let (call, unwrap) = (
                    callee.call(&self.scope.state, further),
                    callee.usage.is_partial.then(|| quote!(?)),
                );
                let into =
                    into.map(|local| self.declaration(local)).map(|local| quote!(let #local =));
                quote!(#into #call #unwrap;)
            }
            Statement::If { condition, then, otherwise } => {
                let (condition, then) = (self.scope.value(condition), self.block(then));
                let alternative = self.block(otherwise);
                match otherwise.as_slice() {
                    [] => quote!(if #condition { #then }),
                    [Statement::If { .. }] => quote!(if #condition { #then } else #alternative),
                    _ => quote!(if #condition { #then } else { #alternative }),
                }
            }
            Statement::While { prelude, condition, body } => self.repeat(prelude, condition, body),
            Statement::Return(value) => {
                let result = self.result(value.as_ref());
                quote!(return #result;)
            }
            Statement::Ensure { condition, failure, .. } => {
                let condition = self.scope.value(condition);
                let fault = match failure {
                    Failure::Assertion => quote!(AssertionFailed),
                    Failure::FullQueue => quote!(FullQueue),
                };
                quote!(rt::ensure(#condition, rt::Fault::#fault)?;)
            }
            Statement::WithItem { item, array, index, changes, body } => {
                let (array, index) =
                    (self.scope.place(array, *changes).receiver(), self.scope.position(index));
                self.scope.references.insert(*item);
                let (body, item, get) = (
                    self.block(body),
                    &self.scope.local_names[item.0],
                    if *changes { quote!(get_mut) } else { quote!(get) },
                );
                quote!(if let rt::Some(#item) = #array.#get(#index) { #body })
            }
            Statement::Step(step) => self.step(step),
            Statement::Attempt(attempt) => self.attempt(attempt),
            Statement::Output(values) => {
                let values = values.iter().map(|value| self.scope.printed(value));
                quote!(sink_(rt::printed(&[#(#values),*]));)
            }
            Statement::Evaluate(value) | Statement::Print(value) => {
                let value = self.scope.place(value, false).borrowed(false);
                quote!(let _ = #value;)
            }
        }
    }

    fn attempt(&mut self, Attempt { values, then, handlers }: &Attempt) -> TokenStream {
        let results = tuple(&Vec::from_iter(values.iter().map(|value| self.scope.value(&value.1))));
        let names =
            tuple(&Vec::from_iter(values.iter().map(|value| &self.scope.local_names[value.0.0])));
        let then = self.block(then);
        let handlers = handlers.iter().map(|(stop, block)| match (stop, self.block(block)) {
            (Stop::Overflow, block) => quote!(rt::Err(rt::Stop::Overflow) => { #block }),
            (Stop::DivisionByZero, block) => {
                quote!(rt::Err(rt::Stop::DivisionByZero) => { #block })
            }
        });
        quote!(match rt::attempt(|| rt::Ok(#results)) { rt::Ok(#names) => { #then } #(#handlers)* rt::Err(_) => {} })
    }

    fn step(&mut self, Step { procedure, instance, arguments, into, guard }: &Step) -> TokenStream {
        let scope = &mut self.scope;
        let instance = instance.as_ref().map(|instance| scope.place(instance, true).borrowed(true));
        let argument = |argument| {
            if scope.type_of(argument).is_scalar() {
                scope.value(argument)
            } else {
                scope.place(argument, false).borrowed(false)
            }
        };
        let arguments: Vec<_> =
            instance.into_iter().chain(arguments.iter().map(argument)).collect();
        let (function, names) = (
            &scope.procedures[*procedure],
            tuple(&into.iter().map(|local| &scope.local_names[local.0]).collect::<Vec<_>>()),
        );
        let call = quote!(#function(#(#arguments),*));
        let Some(guard) = guard.as_ref().map(|guard| scope.value(guard)) else {
            return quote!(let #names = #call;);
        };
        let zeros = tuple(
            &into
                .iter()
                .map(|local| &scope.locals[local.0].ty)
                .map(|ty| scope.data.literal(&ty.zero(), ty))
                .collect::<Vec<_>>(),
        );
        quote!(let #names = if #guard { #call } else { #zeros };)
    }

    fn repeat(
        &mut self,
        prelude: &[Statement],
        condition: &Expr,
        body: &[Statement],
    ) -> TokenStream {
        let (before, body) = (self.block(prelude), self.block(body));
        let round = quote!(rt::spend(rounds)?; #body);
        if *condition == Expr::Bool(true) {
            quote!(loop { #before #round })
        } else if prelude.is_empty() {
            let condition = self.scope.value(condition);
            quote!(while #condition { #round })
        } else {
            let done = self.scope.value(&condition.clone().negated());
            quote!(loop { #before if #done { break; } #round })
        }
    }
}
