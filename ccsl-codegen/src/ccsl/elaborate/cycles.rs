//! Refuses hidden clocks that are defined by each other.

use crate::{
    ccsl::network::{NamedId, Network, Node, Part},
    ir::Controller,
    limits,
    source::{Problem, Span},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Never,
    Open,
    Done,
}

pub(super) fn check(network: &Network, controller: &Controller) -> Result<(), Problem> {
    let mut needs: Vec<Vec<(NamedId, Span)>> = vec![Vec::new(); network.named.len()];
    collect(&network.parts, &mut needs);
    let mut search =
        Search { needs: &needs, visits: vec![Visit::Never; needs.len()], path: Vec::new() };
    let Some((closing, span)) = (0..needs.len()).find_map(|name| search.cycle_from(NamedId(name)))
    else {
        return Ok(());
    };
    let name_of =
        |name: &NamedId| format!("`{}`", controller.clocks[network.named[name.0].clock.0].name);
    let cycle = search
        .path
        .iter()
        .skip_while(|name| **name != closing)
        .take(limits::NESTING)
        .chain([&closing]);
    let problem = Problem::error(span, format!("{} is defined by itself", name_of(&closing)));
    Err(problem
        .note(cycle.map(name_of).collect::<Vec<_>>().join(" needs "))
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

struct Search<'s> {
    needs: &'s [Vec<(NamedId, Span)>],
    visits: Vec<Visit>,
    path: Vec<NamedId>,
}

impl Search<'_> {
    /// The name that closes a cycle, and where it stands.
    fn cycle_from(&mut self, name: NamedId) -> Option<(NamedId, Span)> {
        if self.visits[name.0] == Visit::Done {
            return None;
        }
        self.visits[name.0] = Visit::Open;
        self.path.push(name);
        for &(needed, span) in &self.needs[name.0] {
            let cycle = if self.visits[needed.0] == Visit::Open {
                Some((needed, span))
            } else {
                self.cycle_from(needed)
            };
            if cycle.is_some() {
                return cycle;
            }
        }
        self.path.pop();
        self.visits[name.0] = Visit::Done;
        None
    }
}
