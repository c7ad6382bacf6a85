//! The items of a monitor.

use askama::Template;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{
    Declaration,
    data::{Data, Field, Variant},
    function::CodeItems,
    lints,
    names::{self, Namespace},
    printer::Printer,
    syntax::{constraint_arguments, number, row_type},
};
use crate::{
    ir::{Breach, BreachKind, Event, Monitor, Port, Stop, Type},
    lir::quoted,
};

#[derive(Template)]
#[template(path = "monitor.rs.j2", escape = "none")]
struct MonitorItems<'a> {
    declaration: &'a Declaration,
    name: &'a Ident,
    docs: Vec<String>,
    fields: Vec<Field>,
    has_reals: bool,
    uses_bits: bool,
    event: &'a TokenStream,
    event_derives: String,
    variants: &'a [Variant],
    allowed: String,
    time: TokenStream,
    event_bits: TokenStream,
    breach_bits: TokenStream,
    /// The arguments of `rt::constraint`.
    rules: Vec<String>,
    breaches: Vec<TokenStream>,
    conditions: Vec<TokenStream>,
    imports: Vec<TokenStream>,
    code: CodeItems,
}

pub(super) fn render(mut printer: Printer, monitor: &Monitor) -> askama::Result<String> {
    let declaration = printer.declaration;
    printer.enumeration = printer.data.type_name("Event").into_token_stream();
    printer.variants = variants(monitor, &mut printer.data);
    let fields = printer.layout(&printer.machine.fields);
    let code = printer.code()?;
    printer.lints.add_fields(&fields);
    printer.lints.add_if(monitor.events.is_empty(), "match_single_binding");
    printer.lints.add_list(printer.variants.iter().map(|variant| 4 + variant.members.len()).sum());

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
        name: &printer.name,
        docs: Vec::from_iter((!declaration.has_docs).then_some(summary)),
        fields,
        has_reals: monitor.judge.state.iter().any(|state| state.variable.ty.holds_reals()),
        uses_bits: printer.uses_bits,
        event: &printer.enumeration,
        event_derives: declaration.derives(is_copy, members().any(Type::holds_reals)),
        variants: &printer.variants,
        allowed: printer.lints.attribute(),
        time: printer.data.ty(&monitor.time),
        event_bits: row_type(monitor.events.len()),
        breach_bits: row_type(monitor.breaches.len()),
        rules: monitor.rules.iter().map(constraint_arguments).collect(),
        breaches: monitor.breaches.iter().map(breach).collect(),
        conditions: monitor.breaches.iter().map(condition).collect(),
        imports: imports(monitor),
        code,
    };
    items.render()
}

fn variants(monitor: &Monitor, data: &mut Data) -> Vec<Variant> {
    let spelled = Vec::from_iter(monitor.events.iter().map(|event| event.name.as_str()));
    let names = names::event_variants(&spelled, monitor.imports.iter().sum());
    let variant = |(event, name): (&Event, String)| {
        let fields = Namespace::claim_all(&Vec::from_iter(
            event.members.iter().map(|member| member.0.name.as_str()),
        ));
        let member = |((port, _), name): (&(Port, bool), Ident)| Field {
            name,
            doc: quoted(&port.name) + ".",
            ty: data.owned_type(&port.ty),
            initial: TokenStream::new(),
        };
        let members = event.members.iter().zip(fields).map(member).collect();
        Variant { members, ..Variant::new(name, &event.name, vec![quoted(&event.name) + "."]) }
    };
    monitor.events.iter().zip(names).map(variant).collect()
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
