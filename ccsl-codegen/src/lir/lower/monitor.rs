//! A monitor: a function that judges an instant, and the method `observe_with`.

use super::{
    expression::zero,
    procedure::{define, fields},
    statement::SINK,
};
use crate::{
    ir::{self, Monitor},
    lir::{
        Block, Closure, Expr, Function, Inlining, Interface, Intrinsic, Machine, Name, Pattern,
        Statement, THIS, Type, build::arm,
    },
};

pub(crate) const EVENTS: Name = Name::Fixed("events");
const TIME: Name = Name::Fixed("time");
const EVENT: Name = Name::Fixed("event");
pub(crate) const OCCURRING: Name = Name::Fixed("occurring");
const BREACHES: Name = Name::Fixed("breaches");

pub(crate) fn lower(monitor: &Monitor) -> Machine<'_> {
    let (name, fields) = (Name::fresh("judge"), fields(&monitor.judge));
    let mut judge = define(&monitor.judge, name.clone(), (Type::Machine, &fields), &[])
        .doc("Judges one instant.")
        .inlined(Inlining::Allowed);
    judge.parameters.push((Pattern::reference(SINK), Type::Sink.reference(true)));

    let (mut statements, members) = gather_members(monitor);
    let call = {
        let this = (!fields.is_empty()).then(|| THIS.get());
        let given = [TIME.get(), OCCURRING.get().borrow(false)]
            .into_iter()
            .chain(members.iter().map(Name::get));
        name.call(this.into_iter().chain(given).chain([SINK.get().borrow(true)]))
    };
    statements.insert(0, OCCURRING.bind(Intrinsic::Occurring.of([EVENTS.get()])));
    statements.push(BREACHES.bind(call));
    let body = Block::new(statements, Intrinsic::Broken.of([BREACHES.get(), OCCURRING.get()]));
    let parameters = [
        (THIS, Type::Machine.reference(true)),
        (TIME, Type::Value(monitor.time.clone())),
        (EVENTS, Type::Events),
        (SINK, Type::Sink),
    ];
    Machine {
        interface: Interface::Monitor(monitor),
        fields,
        methods: vec![Function::new(Name::Fixed("observe_with"), parameters, Type::Breaches, body)],
        functions: vec![judge],
        tables: Vec::new(),
    }
}

/// The statements that put each member that is read in a variable, and those variables.
fn gather_members(monitor: &Monitor) -> (Vec<Statement>, Vec<Name>) {
    let (mut statements, mut tests, mut variables) = (Vec::new(), Vec::new(), Vec::new());
    for (index, event) in monitor.events.iter().enumerate() {
        let (mut patterns, mut copies) = (Vec::new(), Vec::new());
        for (position, (port, _)) in event.members.iter().enumerate().filter(|it| it.1.1) {
            let variable = Name::fresh(format!("{} {}", event.name, port.name));
            let (given, ty) =
                (Name::fresh(format!("given {}", port.name)), Type::Value(port.ty.clone()));
            statements.push(Statement::Let(variable.clone().into(), Some(ty), zero(&port.ty)));
            copies.push(variable.get().assign(match port.ty {
                ir::Type::Text(_) => Intrinsic::BorrowText.of([given.get()]),
                _ => given.get().dereference(),
            }));
            patterns.push((position, Pattern::reference(given)));
            variables.push(variable);
        }
        let pattern = Pattern::Event(index, patterns);
        if copies.is_empty() {
            continue;
        } else if monitor.events.len() == 1 {
            tests.extend([Statement::Let(pattern, None, EVENT.get())].into_iter().chain(copies));
        } else {
            let arms = vec![arm(pattern, copies), arm(Pattern::Any, [])];
            tests.push(Expr::Match(Box::new(EVENT.get()), arms).run());
        }
    }
    if !variables.is_empty() {
        let visit = Expr::from(Closure::new([EVENT], tests)).borrow(true);
        statements.push(Intrinsic::VisitEvents.of([EVENTS.get(), visit]).run());
    }
    (statements, variables)
}
