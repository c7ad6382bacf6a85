//! Turns a monitor into Rust.

use askama::Template;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    Declaration,
    data::{Data, Static},
    function::{Function, Inlining},
    layout::Field,
    names::{self, Namespace},
    procedure::{Procedures, fields},
    prose::quoted,
    syntax::{calls_method, constraint_arguments, declared, number, row_literal, row_type},
};
use crate::{
    ir::{Breach, BreachKind, Event, Monitor, Port, Stop, Type},
    source::Problem,
};

struct Variant {
    name: Ident,
    doc: String,
    /// As the rules spell it.
    text: Literal,
    members: Vec<Member>,
}

struct Member {
    name: Ident,
    doc: String,
    ty: TokenStream,
}

#[derive(Template)]
#[template(path = "monitor.rs.j2", escape = "none")]
struct MonitorItems<'a> {
    declaration: &'a Declaration,
    name: &'a Ident,
    docs: Vec<String>,
    fields: Vec<Field>,
    has_reals: bool,
    /// The code calls methods of `Bits`, whose import would otherwise be a warning.
    uses_bits: bool,
    event: Ident,
    event_derives: String,
    variants: Vec<Variant>,
    time: TokenStream,
    event_bits: TokenStream,
    breach_bits: TokenStream,
    /// The arguments of `rt::constraint`.
    rules: Vec<TokenStream>,
    breaches: Vec<TokenStream>,
    conditions: Vec<TokenStream>,
    imports: Vec<TokenStream>,
    statics: &'a [Static],
    functions: Vec<Function>,
    observe: TokenStream,
}

/// The items of a monitor, unformatted.
pub(crate) fn monitor(monitor: &Monitor, declaration: &Declaration) -> Result<String, Problem> {
    let name =
        &names::ident(&declaration.name.clone().unwrap_or_else(|| names::camel(&monitor.name)));
    let mut data = Data::new(&name.to_string(), &declaration.runtime, false);
    let (event, variants) = (data.type_name("Event"), variants(monitor, &mut data));

    let mut function_names = Namespace::for_code();
    let judge_name = function_names.claim("judge");
    let fields = fields(&monitor.judge, &mut data);
    let procedures = Procedures { names: &function_names, functions: &[] };
    let mut judge = procedures.define(&monitor.judge, &judge_name, (name, &fields), &mut data);
    let sink = declared("sink_", &judge.body);
    judge.parameters.push(quote!(#sink: &mut impl ::core::ops::FnMut(rt::Printed<'_>)));
    (judge.docs, judge.inlining) = (vec!["Judges one instant.".to_owned()], Inlining::Allowed);

    let (gather, members) = gather_members(monitor, (&event, &variants), &mut data);
    let this = (!fields.is_empty()).then(|| quote!(self,));
    let call =
        |events: TokenStream| quote!(#judge_name(#this time, &#events, #(#members,)* &mut sink));
    let mut breaches = call(quote!(occurring));
    if is_worth_copying(monitor) {
        judge.inlining = Inlining::Always;
        let count = monitor.events.len();
        let copy = |event: usize| {
            let (position, call) = (
                number(event),
                call(row_literal(&Vec::from_iter((0..count).map(|bit| bit == event)))),
            );
            quote!(rt::Some(#position) => #call,)
        };
        let copies = (0..=count).map(copy);
        breaches = quote! {
            match if rt::FAVOURS_SIZE { rt::None } else { rt::Events::<#event>::only(&events) } {
                #(#copies)*
                _ => #breaches,
            }
        };
    }
    let observe = quote! {
        let occurring = rt::Events::<#event>::occurring(&events);
        #gather
        let breaches = #breaches;
        rt::broken(breaches, occurring)
    };

    let members =
        || monitor.events.iter().flat_map(|event| &event.members).map(|member| &member.0.ty);
    let is_copy = !members().any(|ty| matches!(ty, Type::Text(_)));
    let summary = format!(
        "The monitor for {}. Its methods are those of `ccsl_rt::Monitor`.",
        quoted(&monitor.name)
    );
    let condition = |Breach { quote, .. }: &Breach| {
        let (text, line) = (&quote.text, Literal::u32_unsuffixed(quote.line));
        quote!((#text, #line))
    };
    let items = MonitorItems {
        declaration,
        name,
        docs: Vec::from_iter((!declaration.has_docs).then_some(summary)),
        fields,
        has_reals: monitor.judge.state.iter().any(|state| state.variable.ty.holds_reals()),
        uses_bits: calls_method(&judge.body, &["bit", "put"]),
        event,
        event_derives: declaration.derives(is_copy, members().any(Type::holds_reals)),
        variants,
        time: data.ty(&monitor.time),
        event_bits: row_type(monitor.events.len()),
        breach_bits: row_type(monitor.breaches.len()),
        rules: monitor.rules.iter().map(constraint_arguments).collect(),
        breaches: monitor.breaches.iter().map(breach).collect(),
        conditions: monitor.breaches.iter().map(condition).collect(),
        imports: imports(monitor),
        statics: &data.statics,
        functions: vec![judge],
        observe,
    };
    items.render().map_err(Problem::internal)
}

/// A copy of the rules for each lone event folds to what that event concerns.
fn is_worth_copying(monitor: &Monitor) -> bool {
    const MOST_COPIED_EXPRESSIONS: usize = 2000;
    let mut expressions = 0;
    monitor.judge.body.visit_exprs(&mut |_| expressions += 1);
    (1..=32).contains(&monitor.events.len())
        && expressions * monitor.events.len() <= MOST_COPIED_EXPRESSIONS
}

fn variants(monitor: &Monitor, data: &mut Data) -> Vec<Variant> {
    let spelled = Vec::from_iter(monitor.events.iter().map(|event| event.name.as_str()));
    let names = names::event_variants(&spelled, monitor.imports.iter().sum());
    let variant = |(event, name): (&Event, String)| {
        let fields = Namespace::claim_all(&Vec::from_iter(
            event.members.iter().map(|member| member.0.name.as_str()),
        ));
        let member = |((port, _), name): (&(Port, bool), Ident)| Member {
            name,
            doc: quoted(&port.name),
            ty: data.owned_type(&port.ty),
        };
        Variant {
            name: names::ident(&name),
            doc: quoted(&event.name),
            text: Literal::string(&event.name),
            members: event.members.iter().zip(fields).map(member).collect(),
        }
    };
    monitor.events.iter().zip(names).map(variant).collect()
}

/// The statements that put each member that is read in a variable, and those variables.
fn gather_members(
    monitor: &Monitor,
    (enumeration, variants): (&Ident, &[Variant]),
    data: &mut Data,
) -> (TokenStream, Vec<Ident>) {
    let (mut declarations, mut tests, mut variables) =
        (TokenStream::new(), TokenStream::new(), Vec::new());
    for (event, Variant { name, members, .. }) in monitor.events.iter().zip(variants) {
        let (mut patterns, mut copies) = (Vec::new(), Vec::new());
        for ((port, _), Member { name: field, .. }) in
            event.members.iter().zip(members).filter(|it| it.0.1)
        {
            let [variable, binding] =
                ["member", "given"].map(|stem| format_ident!("{stem}_{}_", variables.len()));
            let (ty, zero) = (data.ty(&port.ty), data.literal(&port.ty.zero(), &port.ty));
            declarations.extend(quote!(let mut #variable: #ty = #zero;));
            patterns.push(quote!(#field: #binding));
            copies.push(if matches!(port.ty, Type::Text(_)) {
                quote!(#variable = #binding.as_str();)
            } else {
                quote!(#variable = *#binding;)
            });
            variables.push(variable);
        }
        match (patterns.is_empty(), quote!(#enumeration::#name { #(#patterns,)* .. })) {
            (true, _) => {}
            (_, pattern) if variants.len() == 1 => {
                tests.extend(quote!(let #pattern = event; #(#copies)*))
            }
            (_, pattern) => tests.extend(quote!(if let #pattern = event { #(#copies)* })),
        }
    }
    let visit = (!variables.is_empty())
        .then(|| quote!(rt::Events::<#enumeration>::visit(&events, &mut |event| { #tests });));
    (quote!(#declarations #visit), variables)
}

fn breach(Breach { rule, kind, .. }: &Breach) -> TokenStream {
    let kind = match kind {
        BreachKind::Failed => quote!(Failed),
        BreachKind::Late => quote!(Late),
        BreachKind::TwoStates => quote!(TwoStates),
        BreachKind::Fault(Stop::Overflow) => quote!(Fault(rt::Fault::Overflow)),
        BreachKind::Fault(Stop::DivisionByZero) => quote!(Fault(rt::Fault::DivisionByZero)),
    };
    let rule = number(*rule);
    quote!((#rule, rt::BreachKind::#kind))
}

fn imports(monitor: &Monitor) -> Vec<TokenStream> {
    let mut first = 0;
    let import = |&count: &usize| {
        let clocks = monitor.events[first..].iter().take(count).map(|event| event.name.as_str());
        let (fingerprint, position) = (names::fingerprint(clocks), number(first));
        first = monitor.events.len().min(first + count);
        quote!((#fingerprint, #position))
    };
    monitor.imports.iter().map(import).collect()
}

impl MonitorItems<'_> {
    fn has_reals(&self) -> bool {
        self.has_reals
    }

    fn has_members(&self) -> bool {
        self.variants.iter().any(|variant| !variant.members.is_empty())
    }
}
