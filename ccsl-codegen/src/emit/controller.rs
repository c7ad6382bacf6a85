//! Turns a controller into Rust.

use askama::Template;
use proc_macro2::{Literal, TokenStream};

use super::{
    Declaration,
    data::{Data, Record, Static, Variant},
    function::Function,
    layout::Field,
    machine::Machine,
    modes::{self, ModeEnum},
    names,
    prose::{docs_or, quoted},
    syntax::{constraint_arguments, declared, row_literal, row_type},
};
use crate::{
    ir::{ClockKind, Controller},
    solver::Solution,
    source::Problem,
};

/// A method of `Machine`, with its parameters named so that an unused one is no warning.
struct Method {
    body: TokenStream,
}

impl Method {
    fn parameter(&self, name: &str) -> proc_macro2::Ident {
        declared(name, &self.body)
    }
}

#[derive(Template)]
#[template(path = "controller.rs.j2", escape = "none")]
struct ControllerItems<'a> {
    declaration: &'a Declaration,
    name: String,
    clock_name: String,
    docs: Vec<String>,
    mode_enums: Vec<ModeEnum>,
    checks_per_origin: usize,
    dead_bits: Option<TokenStream>,
    variants: Vec<Variant>,
    fingerprint: Literal,
    fields: &'a [Field],
    records: &'a [Record],
    statics: &'a [Static],
    functions: &'a [Function],
    /// The arguments of `rt::constraint`.
    constraints: Vec<TokenStream>,
    set_type: TokenStream,
    step_type: TokenStream,
    constraints_type: TokenStream,
    every_bit: TokenStream,
    input_bits: TokenStream,
    has_inputs: bool,
    first_doubtful: Option<usize>,
    has_hidden_clocks: bool,
    is_downward_closed: bool,
    complete: Method,
    best: Method,
    feasible: Method,
    advance: Method,
}

impl ControllerItems<'_> {
    fn has_reals(&self) -> bool {
        false
    }
}

/// The items of a controller, unformatted.
pub(crate) fn controller(
    controller: &Controller,
    solution: &Solution,
    declaration: &Declaration,
) -> Result<String, Problem> {
    let name = declaration.name.clone().unwrap_or_else(|| names::camel(&controller.name));
    let mut data = Data::for_controller(controller, &name, &declaration.runtime);
    let mut machine = Machine::new(controller, solution, names::ident(&name), &mut data);
    let checking = machine.checking();
    let solving = machine.solving(&checking.check_any);
    let [complete, best, feasible, advance] =
        [checking.complete, solving.best, solving.feasible, machine.advance(&mut data)]
            .map(|body| Method { body });

    let visible = &controller.clocks[..controller.visible];
    let variant_names =
        names::variants(&visible.iter().map(|clock| clock.name.as_str()).collect::<Vec<_>>());
    let variants = visible.iter().zip(variant_names).map(|(clock, name)| Variant {
        name,
        docs: docs_or(
            &clock.docs,
            format!(
                "The {}clock {}.",
                if clock.kind == ClockKind::Input { "input " } else { "" },
                quoted(&clock.name)
            ),
        ),
        text: Literal::string(&clock.name),
    });
    let constraints = controller.origins.iter().map(constraint_arguments);
    let summary = format!(
        "The controller for {}. Its methods are those of `ccsl_rt::Controller`.",
        quoted(&controller.name)
    );
    let items = ControllerItems {
        declaration,
        clock_name: format!("{}Clock", name.trim_end_matches('_')),
        mode_enums: modes::mode_enums(controller, &name, &machine.layout),
        name,
        docs: if declaration.has_docs { Vec::new() } else { docs_or(&controller.docs, summary) },
        checks_per_origin: machine.checks_per_origin,
        dead_bits: machine.dead_bits(),
        variants: variants.collect(),
        fingerprint: names::fingerprint(visible.iter().map(|clock| clock.name.as_str())),
        fields: &machine.layout.fields,
        records: &data.records,
        statics: &data.statics,
        functions: &machine.functions,
        constraints: constraints.collect(),
        set_type: row_type(visible.len()),
        step_type: machine.step_type(),
        constraints_type: row_type(controller.origins.len() * machine.checks_per_origin),
        every_bit: row_literal(&vec![true; visible.len()]),
        input_bits: row_literal(
            &visible.iter().map(|clock| clock.kind == ClockKind::Input).collect::<Vec<_>>(),
        ),
        first_doubtful: machine.first_doubtful(),
        has_inputs: visible.iter().any(|clock| clock.kind == ClockKind::Input),
        has_hidden_clocks: controller.clocks.len() > visible.len(),
        is_downward_closed: solution.is_downward_closed,
        complete,
        best,
        feasible,
        advance,
    };
    items.render().map_err(Problem::internal)
}
