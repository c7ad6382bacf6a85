//! Refuses hidden clocks that are defined by each other.

use crate::{
    frontend::ccsl::network::{NamedId, Network, Node, Part},
    graph,
    ir::Controller,
    source::{Problem, Span},
};

pub(super) fn check(network: &Network, controller: &Controller) -> Result<(), Problem> {
    let mut needs: Vec<Vec<(NamedId, Span)>> = vec![Vec::new(); network.named.len()];
    collect(&network.parts, &mut needs);
    let edges = needs.iter().map(|needs| needs.iter().map(|(name, _)| name.0).collect());
    let Err(cycle) = graph::sorted(&Vec::from_iter(edges)) else { return Ok(()) };
    let (first, last) = (cycle[0], cycle[cycle.len() - 1]);
    let name_of = |name: usize| controller.clocks[network.named[name].clock.0].name.as_str();
    let closing = needs[last].iter().filter(|(name, _)| name.0 == first).map(|(_, span)| *span);
    let problem = Problem::unplaced(format!("`{}` is defined by itself", name_of(first)));
    Err(closing
        .fold(problem, Problem::or_at)
        .cycle(cycle.into_iter().chain([first]).map(name_of), "needs")
        .help("a `clock` may be defined so, but not a `let`"))
}

fn collect(parts: &[Part], needs: &mut [Vec<(NamedId, Span)>]) {
    fn names_in(node: &Node, names: &mut Vec<(NamedId, Span)>) {
        names.extend(node.name().map(|name| (name, node.span)));
        node.operands.iter().for_each(|operand| names_in(operand, names));
    }
    for part in parts {
        match part {
            Part::Let { name, value, .. } => names_in(value, &mut needs[name.0]),
            Part::Modes(block) => block.modes.iter().for_each(|mode| collect(&mode.parts, needs)),
            Part::Relation { .. } | Part::Foreign(_) => {}
        }
    }
}
