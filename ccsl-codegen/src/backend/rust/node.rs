//! The items of a node.

use askama::Template;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::{
    Declaration,
    data::{Enumeration, Field, Record},
    function::CodeItems,
    lints,
    printer::Printer,
    syntax::constraint_arguments,
};
use crate::lir::{NodeInterface, quoted};

/// A struct for the state of a procedure.
struct Instance {
    doc: String,
    name: Ident,
    fields: Vec<Field>,
}

#[derive(Template)]
#[template(path = "node.rs.j2", escape = "none")]
struct NodeItems<'a> {
    declaration: &'a Declaration,
    name: &'a Ident,
    docs: Vec<String>,
    fields: Vec<Field>,
    /// Some of the state is floating point.
    has_reals: bool,
    input: Ident,
    output: Ident,
    instances: Vec<Instance>,
    records: &'a [Record],
    enumerations: &'a [Enumeration],
    aliases: Vec<(Ident, TokenStream)>,
    allowed: String,
    /// The arguments of `rt::constraint`.
    assertions: Vec<String>,
    failed: Option<&'a Ident>,
    code: CodeItems,
}

impl NodeItems<'_> {
    fn has_reals(&self) -> bool {
        self.has_reals
    }
}

pub(super) fn render(mut printer: Printer, interface: &NodeInterface) -> askama::Result<String> {
    let (node, name, data) = (interface.source, printer.name.clone(), &mut printer.data);
    let [input, output] = ["Input", "Output"].map(|stem| data.type_name(stem));
    data.declare(&node.type_names);
    printer.ports = [(&input, "inputs", &node.inputs), (&output, "outputs", &node.outputs)].map(
        |(record, what, ports)| {
            let doc = format!("The {what} of [`{name}`] in one step.");
            (record.to_token_stream(), data.interface(record.clone(), doc, ports))
        },
    );
    let aliases = data.aliases(&node.type_names);

    let mut instances = Vec::new();
    for (procedure, fields) in node.procedures.iter().zip(&interface.instances) {
        let (name, fields) = (printer.data.add_instance(&procedure.name), printer.layout(fields));
        let doc = format!("The state of one call of {}.", quoted(&procedure.name));
        instances.extend((!fields.is_empty()).then_some(Instance { doc, name, fields }));
    }
    let fields = printer.layout(&printer.machine.fields);
    let code = printer.code()?;
    let (data, lints) = (&printer.data, &mut printer.lints);
    lints.add_fields(&fields);
    lints.add_types(&data.records, &data.enumerations);

    let summary =
        format!("The node {}. Its methods are those of `ccsl_rt::Node`.", quoted(&node.name));
    let mut state = node.procedures.iter().chain(&node.main).flat_map(|procedure| &procedure.state);
    let items = NodeItems {
        declaration: printer.declaration,
        name: &name,
        docs: Vec::from_iter((!printer.declaration.has_docs).then_some(summary)),
        fields,
        has_reals: state.any(|state| state.variable.ty.holds_reals()),
        input,
        output,
        instances,
        records: &data.records,
        enumerations: &data.enumerations,
        aliases,
        allowed: lints.attribute(),
        assertions: node.assertions.iter().map(constraint_arguments).collect(),
        failed: interface.failed.as_ref().map(|failed| &printer.fields[failed]),
        code,
    };
    items.render()
}
