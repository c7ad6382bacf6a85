//! Nodes and monitors, which are made of procedures.

use std::fmt::{self, Display};

use super::{
    Listing,
    code::{Names, stop_name},
    distinct, joined, origin, quote,
    values::state_names,
};
use crate::ir::{BreachKind, Monitor, Node, Port, Procedure};

impl Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let procedures = || self.procedures.iter().chain(&self.main);
        let names = Names::new([], distinct(procedures().map(|procedure| &procedure.name)));
        let mut listing = Listing::default();
        listing.nest(format!("node {}", self.name), |out| {
            for (name, ty) in &self.type_names {
                out.line(format!("type {name} = {}", names.ty(ty)));
            }
            for (word, ports) in [("input", &self.inputs), ("output", &self.outputs)] {
                ports.iter().for_each(|it| out.line(format!("{word} {}", port(it, &names))));
            }
            for (before, assertion) in self.assertions.iter().enumerate() {
                let rank = self.assertions.len() - before;
                out.line(format!("assertion {rank}, {}", origin(assertion)));
            }
            for (each, name) in procedures().zip(&names.callees) {
                procedure(each, name, &names.callees, out);
            }
        });
        listing.fmt(f)
    }
}

impl Display for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, mut listing) = (Names::new([], Vec::new()), Listing::default());
        listing.nest(format!("monitor {}", self.name), |out| {
            out.line(format!("time {}", names.ty(&self.time)));
            for event in &self.events {
                let members = event.members.iter().map(|(member, _)| port(member, &names));
                out.line(format!("event {}({})", event.name, joined(members, ", ")));
            }
            let mut breaches = self.breaches.iter().enumerate().peekable();
            for (position, rule) in self.rules.iter().enumerate() {
                out.nest(format!("rule {}", origin(rule)), |out| {
                    while let Some((bit, breach)) = breaches.next_if(|it| it.1.rule == position) {
                        let kind = match breach.kind {
                            BreachKind::Failed => "failed",
                            BreachKind::Late => "late",
                            BreachKind::TwoStates => "two states",
                            BreachKind::Fault(stop) => stop_name(stop),
                        };
                        out.line(format!("breach {bit}, {kind}: {}", quote(&breach.quote)));
                    }
                });
            }
            procedure(&self.judge, "judge", &[], out);
        });
        listing.fmt(f)
    }
}

fn port(Port { name, ty, is_optional }: &Port, names: &Names) -> String {
    format!("{name}: {}{}", if *is_optional { "optional " } else { "" }, names.ty(ty))
}

fn procedure(procedure: &Procedure, name: &str, callees: &[String], out: &mut Listing) {
    let state = state_names(&procedure.state);
    let types = procedure.state.iter().map(|state| &state.variable.ty);
    let names =
        Names::new(state.iter().cloned().zip(types), callees.to_vec()).within(&procedure.body);
    out.nest(format!("procedure {name}({})", names.parameters(procedure.parameters)), |out| {
        for (variable, name) in procedure.state.iter().zip(&state) {
            out.line(format!("state {}", names.declaration(name, variable)));
        }
        names.block(&procedure.body.block, out);
        if !procedure.results.is_empty() {
            out.line(format!("return {}", names.list(&procedure.results)));
        }
    });
}
