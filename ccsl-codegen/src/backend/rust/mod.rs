//! Prints the LIR as Rust. `quote` builds the code, and the templates lay out the items.

mod controller;
mod data;
mod declaration;
mod expression;
mod function;
mod intrinsic;
mod lints;
mod modes;
mod monitor;
mod named;
mod names;
mod node;
mod pretty;
mod printer;
mod statement;
mod syntax;

pub(crate) use declaration::Declaration;

use pretty::Audience;

use crate::{
    lir::{Interface, Machine},
    source::Problem,
};

/// The items of a machine, for rustc alone.
pub(crate) fn items(machine: &Machine, declaration: &Declaration) -> Result<String, Problem> {
    render(machine, declaration, Audience::Compiler)
}

/// The same as a file, for people too.
pub(crate) fn file(
    machine: &Machine,
    declaration: &Declaration,
    spec_name: &str,
) -> Result<String, Problem> {
    pretty::format_file(|audience| render(machine, declaration, audience), machine, spec_name)
}

fn render(
    machine: &Machine,
    declaration: &Declaration,
    audience: Audience,
) -> Result<String, Problem> {
    let printer = printer::Printer::new(machine, declaration, audience);
    let items = match &machine.interface {
        Interface::Controller(interface) => controller::render(printer, interface),
        Interface::Node(interface) => node::render(printer, interface),
        Interface::Monitor(source) => monitor::render(printer, source),
    };
    items.map_err(Problem::internal)
}
