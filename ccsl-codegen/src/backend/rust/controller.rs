//! The items of a controller.

use askama::Template;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::ToTokens;

use super::{
    Declaration,
    data::{Field, Record, Variant},
    function::CodeItems,
    lints,
    modes::{ModeEnum, mode_enums},
    names,
    printer::Printer,
    syntax::{constraint_arguments, row_text, row_type_text},
};
use crate::{
    ir::{ClockKind, Controller},
    lir::{Constant, ControllerInterface, docs_or, quoted},
};

#[derive(Template)]
#[template(path = "controller.rs.j2", escape = "none")]
struct ControllerItems<'a> {
    declaration: &'a Declaration,
    name: &'a Ident,
    clock_name: &'a TokenStream,
    docs: Vec<String>,
    fields: Vec<Field>,
    variants: &'a [Variant],
    mode_enums: Vec<ModeEnum>,
    records: &'a [Record],
    allowed: String,
    /// What [`ClockItems`] gives, and the constants.
    vocabulary: String,
    uses_bits: bool,
    step_type: String,
    first_doubtful: Option<Ident>,
    has_reactions: bool,
    code: CodeItems,
}

/// It is not formatted afterwards.
#[derive(Template)]
#[template(path = "clock.rs.j2", escape = "none")]
struct ClockItems<'a> {
    declaration: &'a Declaration,
    name: &'a Ident,
    clock_name: &'a TokenStream,
    variants: &'a [Variant],
    set_type: String,
    constraints_type: String,
    every_bit: String,
    input_bits: String,
    has_inputs: bool,
    fingerprint: Literal,
    checks_per_origin: usize,
    /// The arguments of `rt::constraint`.
    constraints: Vec<String>,
    constants: Vec<String>,
}

impl ControllerItems<'_> {
    fn has_reals(&self) -> bool {
        false
    }
}

pub(super) fn render(
    mut printer: Printer,
    interface: &ControllerInterface,
) -> askama::Result<String> {
    let (source, declaration) = (interface.source, printer.declaration);
    printer.enumeration = names::ident(&format!("{}Clock", printer.data.owner)).into_token_stream();
    printer.variants = variants(source);
    let fields = printer.layout(&printer.machine.fields);
    let code = printer.code()?;
    let mode_enums = mode_enums(&mut printer, interface);
    let first_doubtful =
        interface.first_doubtful.map(|check| printer.constant(Constant::Check(check)));
    printer.lints.add_fields(&fields);
    mode_enums.iter().for_each(|modes| printer.lints.add_list(modes.variants.len()));

    let visible = &source.clocks[..source.visible];
    let inputs = Vec::from_iter(visible.iter().map(|clock| clock.kind == ClockKind::Input));
    let (name, clock_name, variants) = (&printer.name, &printer.enumeration, &printer.variants);
    let vocabulary = ClockItems {
        declaration,
        name,
        clock_name,
        variants,
        set_type: row_type_text(visible.len()),
        constraints_type: row_type_text(source.origins.len() * interface.checks_per_origin),
        every_bit: row_text(&vec![true; visible.len()]),
        input_bits: row_text(&inputs),
        has_inputs: inputs.contains(&true),
        fingerprint: names::fingerprint(visible.iter().map(|clock| clock.name.as_str())),
        checks_per_origin: interface.checks_per_origin,
        constraints: source.origins.iter().map(constraint_arguments).collect(),
        constants: printer.constants(),
    };
    let summary = format!(
        "The controller for {}. Its methods are those of `ccsl_rt::Controller`.",
        quoted(&source.name)
    );
    let items = ControllerItems {
        declaration,
        name,
        clock_name,
        docs: if declaration.has_docs { Vec::new() } else { docs_or(&source.docs, summary) },
        fields,
        variants,
        mode_enums,
        records: &printer.data.records,
        allowed: printer.lints.attribute(),
        vocabulary: printer.audience.verbatim(&format!("\n{}", vocabulary.render()?.trim_end())),
        uses_bits: printer.uses_bits,
        step_type: printer.audience.verbatim(&step_type(source)),
        first_doubtful,
        has_reactions: source.reactions.is_some(),
        code,
    };
    items.render()
}

fn step_type(Controller { clocks, visible, .. }: &Controller) -> String {
    let [step, set] = [clocks.len(), *visible].map(row_type_text);
    match clocks.len() == *visible {
        true => format!("rt::step_type!({step});"),
        false => format!("rt::step_type!({step}, {visible} visible in {set});"),
    }
}

fn variants(controller: &Controller) -> Vec<Variant> {
    let visible = &controller.clocks[..controller.visible];
    let names = names::variants(&Vec::from_iter(visible.iter().map(|clock| clock.name.as_str())));
    let variants = visible.iter().zip(names).map(|(clock, name)| {
        let kind = if clock.kind == ClockKind::Input { "input clock" } else { "clock" };
        Variant::new(
            name,
            &clock.name,
            docs_or(&clock.docs, format!("The {kind} {}.", quoted(&clock.name))),
        )
    });
    variants.collect()
}
