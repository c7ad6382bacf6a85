//! A node: a function for each procedure, and the method `step`.

use super::{
    expression::zero,
    procedure::{define, field, fields},
};
use crate::{
    ir::{self, Interval, Node, Port, State, StateVariable, Value},
    lir::{
        Block, Expr, Field, Function, Interface, Intrinsic, Machine, Name, NodeInterface, Operator,
        Pattern, Statement, THIS, Type, quoted,
    },
};

const INPUT: Name = Name::Fixed("input");

pub(crate) fn lower(node: &Node) -> Machine<'_> {
    let name_of = |name: &str| Name::fresh(format!("{name} step"));
    let called = Vec::from_iter(node.procedures.iter().map(|procedure| name_of(&procedure.name)));
    let instances = Vec::from_iter(node.procedures.iter().map(fields));
    let mut own = node.main.as_ref().map_or(Vec::new(), fields);
    let main = name_of(&node.name);

    let owners = (0..).map(|position| Type::Value(ir::Type::Instance(position)));
    let procedures = node.procedures.iter().zip(&called).zip(owners.zip(&instances));
    let procedures =
        procedures.chain(node.main.iter().map(|it| ((it, &main), (Type::Machine, &own))));
    let functions = Vec::from_iter(procedures.map(|((procedure, name), (owner, fields))| {
        define(procedure, name.clone(), (owner, fields), &called)
            .doc(format!("One step of {}.", quoted(&procedure.name)))
    }));

    let this = (!own.is_empty()).then(|| THIS.get());
    let call = main.call(this.into_iter().chain(node.inputs.iter().enumerate().map(argument)));
    let failed = (!node.assertions.is_empty()).then(|| failed_field(node));
    let body = match node.main {
        Some(_) => step(node, call, failed.as_ref()),
        None => Intrinsic::Default.of([]).into(),
    };
    let parameters = [(THIS, Type::Machine.reference(true)), (INPUT, Type::Inputs)];
    let interface = NodeInterface {
        source: node,
        instances,
        failed: failed.as_ref().map(|it| it.name.clone()),
    };
    own.extend(failed);
    Machine {
        interface: Interface::Node(interface),
        fields: own,
        methods: vec![Function::new(Name::Fixed("step"), parameters, Type::Outputs, body)],
        functions,
        tables: Vec::new(),
    }
}

/// A missing input reads as zero.
fn argument((position, port): (usize, &Port)) -> Expr {
    let given = Operator::Input(position).of([INPUT.get()]);
    let value =
        if port.is_optional { Intrinsic::ValueOr.of([given, zero(&port.ty)]) } else { given };
    if port.ty.is_scalar() { value } else { value.borrow(false) }
}

fn failed_field(node: &Node) -> Field {
    let range = Interval::new(0, node.assertions.len() as i64);
    let variable = StateVariable { range, ..StateVariable::new("", ir::Type::Int) };
    let doc = "The assertion that failed in the last step, counted from the end, or 0.".to_owned();
    field(
        doc,
        "failed_assertion",
        &State { owner: String::new(), variable, initial: Value::Int(0), note: String::new() },
    )
}

fn step(node: &Node, call: Expr, failed: Option<&Field>) -> Block {
    let (mut results, mut outputs) = (Vec::new(), Vec::new());
    for port in &node.outputs {
        let value = Name::fresh(&port.name);
        let is_present = port.is_optional.then(|| Name::fresh(format!("has {}", port.name)));
        outputs.push(
            is_present.iter().fold(value.get(), |it, flag| Intrinsic::SomeIf.of([flag.get(), it])),
        );
        results.extend([value].into_iter().chain(is_present).map(Pattern::from));
    }
    let record = failed.map(|Field { name, ty, .. }| {
        results.push(name.clone().into());
        THIS.get().field(name).assign(Operator::Cast(ty.clone()).of([name.get()]))
    });
    let call = if results.is_empty() {
        call.run()
    } else {
        Statement::Let(Pattern::tuple(results), None, call)
    };
    Block::new([call].into_iter().chain(record), Operator::Outputs.of(outputs))
}
