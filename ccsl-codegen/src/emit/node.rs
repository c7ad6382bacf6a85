//! Turns a node into Rust.

use askama::Template;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    Declaration,
    data::{Data, Enumeration, Record, Static},
    function::Function,
    layout::Field,
    names::{self, Namespace},
    procedure::{Procedures, fields, tuple},
    prose::quoted,
    syntax::{constraint_arguments, declared, number},
};
use crate::{
    ir::{Interval, Node, Port, StateVariable, Type},
    source::Problem,
};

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
    statics: &'a [Static],
    functions: Vec<Function>,
    /// The arguments of `rt::constraint`.
    assertions: Vec<TokenStream>,
    failed: Option<Ident>,
    step: TokenStream,
}

/// The items of a node, unformatted.
pub(crate) fn node(node: &Node, declaration: &Declaration) -> Result<String, Problem> {
    let name = &names::ident(&declaration.name.clone().unwrap_or_else(|| names::camel(&node.name)));
    let mut data = Data::new(&name.to_string(), &declaration.runtime, false);
    let [input, output] = ["Input", "Output"].map(|stem| data.type_name(stem));
    data.declare(&node.type_names);
    let input_fields = data.interface(
        input.clone(),
        format!("The inputs of [`{name}`] in one step."),
        &node.inputs,
    );
    let output_fields = data.interface(
        output.clone(),
        format!("The outputs of [`{name}`] in one step."),
        &node.outputs,
    );
    let aliases = data.aliases(&node.type_names);

    let mut function_names = Namespace::for_code();
    let mut function_name = |node: &str| function_names.claim(&format!("{node} step"));
    let called: Vec<Ident> =
        node.procedures.iter().map(|procedure| function_name(&procedure.name)).collect();
    let main_name = function_name(&node.name);
    let procedures = Procedures { names: &function_names, functions: &called };
    let (mut instances, mut functions) = (Vec::new(), Vec::new());
    for (procedure, function) in node.procedures.iter().zip(&called) {
        let (owner, fields) = (data.add_instance(&procedure.name), fields(procedure, &mut data));
        functions.push(procedures.define(procedure, function, (&owner, &fields), &mut data));
        instances.extend((!fields.is_empty()).then(|| Instance {
            doc: format!("The state of one call of {}.", quoted(&procedure.name)),
            name: owner,
            fields,
        }));
    }
    let mut own = node.main.as_ref().map_or(Vec::new(), |main| fields(main, &mut data));
    functions.extend(
        node.main.as_ref().map(|main| procedures.define(main, &main_name, (name, &own), &mut data)),
    );

    let mut arguments = Vec::from_iter((!own.is_empty()).then(|| quote!(self)));
    arguments.extend(
        node.inputs.iter().zip(&input_fields).map(|(port, field)| argument(port, field, &mut data)),
    );
    let failed = (!node.assertions.is_empty()).then(|| failed_field(node, &mut own, &mut data));
    let step = match node.main {
        Some(_) => step(
            node,
            quote!(#main_name(#(#arguments),*)),
            (&output, &output_fields),
            failed.as_ref(),
        ),
        None => quote!(::core::default::Default::default()),
    };
    let summary =
        format!("The node {}. Its methods are those of `ccsl_rt::Node`.", quoted(&node.name));
    let mut state = node.procedures.iter().chain(&node.main).flat_map(|procedure| &procedure.state);
    let items = NodeItems {
        declaration,
        name,
        docs: Vec::from_iter((!declaration.has_docs).then_some(summary)),
        fields: own,
        has_reals: state.any(|state| state.variable.ty.holds_reals()),
        input,
        output,
        instances,
        records: &data.records,
        enumerations: &data.enumerations,
        aliases,
        statics: &data.statics,
        functions,
        assertions: node.assertions.iter().map(constraint_arguments).collect(),
        failed: failed.map(|failed| failed.0),
        step,
    };
    items.render().map_err(Problem::internal)
}

/// A missing input reads as zero.
fn argument(port: &Port, field: &Ident, data: &mut Data) -> TokenStream {
    let (reference, zero) =
        ((!port.ty.is_scalar()).then(|| quote!(&)), data.literal(&port.ty.zero(), &port.ty));
    if port.is_optional {
        quote!(#reference input.#field.unwrap_or(#zero))
    } else {
        quote!(#reference input.#field)
    }
}

/// Adds the field for the rank of the assertion that failed, and gives its name and its type.
fn failed_field(node: &Node, fields: &mut Vec<Field>, data: &mut Data) -> (Ident, TokenStream) {
    let variable = StateVariable {
        range: Interval::new(0, node.assertions.len() as i64),
        ..StateVariable::new("", Type::Int)
    };
    let (name, ty) = (format_ident!("failed_"), data.stored_type(&variable));
    let doc = "The assertion that failed in the last step, counted from the end, or 0.".to_owned();
    fields.push(Field {
        doc,
        name: name.clone(),
        ty: ty.clone(),
        initial: number(0).into_token_stream(),
    });
    (name, ty)
}

/// The body of `Node::step`.
fn step(
    node: &Node,
    call: TokenStream,
    (output, fields): (&Ident, &[Ident]),
    failed: Option<&(Ident, TokenStream)>,
) -> TokenStream {
    let (mut results, mut values) = (Vec::new(), Vec::new());
    for (position, port) in node.outputs.iter().enumerate() {
        let (value, is_present) =
            (format_ident!("output_{position}_"), format_ident!("is_present_{position}_"));
        values.push(if port.is_optional {
            quote!(#is_present.then_some(#value))
        } else {
            quote!(#value)
        });
        results.extend([value].into_iter().chain(port.is_optional.then_some(is_present)));
    }
    results.extend(failed.map(|failed| failed.0.clone()));
    let (pattern, record) =
        (tuple(&results), failed.map(|(failed, ty)| quote!(self.#failed = #failed as #ty;)));
    let call = if results.is_empty() { quote!(#call;) } else { quote!(let #pattern = #call;) };
    quote!(#call #record #output { #(#fields: #values),* })
}

impl NodeItems<'_> {
    fn has_reals(&self) -> bool {
        self.has_reals
    }

    fn input_parameter(&self) -> Ident {
        declared("input", &self.step)
    }
}
