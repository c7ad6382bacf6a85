//! The Boolean side of one rule: its factors, and the simplest conditions for its cases.
//!
//! In these diagrams the ports come first, then the tests.

use std::collections::BTreeMap;

use super::{
    circuit::{Circuit, Signal, Wire},
    diagram::{Diagram, Forest, Level, Node, TooLarge, to_wire},
};
use crate::{
    ir::{Formula, Rule},
    limits,
};

/// Up to this many ports, a rule is worth the quadratic work of looking at each port alone.
const NARROW: usize = 8;

/// How a clock's tick bears on a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bearing {
    /// A step that is allowed with it is allowed without.
    Hinders,
    /// A step that is allowed without it is allowed with it.
    Helps,
    Mixed,
}

impl Bearing {
    pub(super) fn with(self, other: Self) -> Self {
        if self == other { self } else { Self::Mixed }
    }
}

/// One of the conditions that together make up what a rule allows.
pub(super) struct RuleFactor {
    pub(super) nodes: Vec<(Diagram, Node)>,
    pub(super) ports: BTreeMap<usize, Bearing>,
}

pub(crate) struct RuleLogic {
    pub(super) factors: Vec<RuleFactor>,
    /// Over `Signal::Port` and `Signal::OwnTest`, as the cases are.
    pub(crate) allows: Wire,
    /// Given an allowed step, the first of these whose wire is true acts. Each comes with its
    /// position among the rule's cases.
    pub(crate) cases: Vec<(usize, Wire)>,
}

pub(super) fn analyse(rule: &Rule, circuit: &mut Circuit) -> Result<RuleLogic, TooLarge> {
    let mut analysis =
        Analysis { forest: Forest::new(limits::SOLVER_WORK), circuit, ports: rule.ports.len() };
    let whole = analysis.diagram(&rule.allows);
    let mut parts = Vec::new();
    for conjunct in rule.allows.conjuncts() {
        let diagram = analysis.diagram(conjunct);
        analysis.split(diagram, &mut parts);
    }
    let factors: Vec<RuleFactor> = parts.into_iter().map(|part| analysis.factor(part)).collect();

    // Factors repeat each other's tests where several clocks depend on the state together.
    let mut couplings = factors.iter().filter(|factor| factor.ports.len() > 1);
    let is_test =
        |node: &Node| matches!(node, Node::Branch { level, .. } if *level >= rule.ports.len());
    let allows = if couplings.any(|factor| factor.nodes.iter().any(|(_, node)| is_test(node))) {
        analysis.wire(&analysis.forest.nodes_of(whole))
    } else {
        factors.iter().fold(Wire::TRUE, |all, factor| {
            let wire = analysis.wire(&factor.nodes);
            analysis.circuit.and(all, wire)
        })
    };
    let cases = analysis.cases(rule, whole);
    analysis.forest.check().map(|()| RuleLogic { factors, allows, cases })
}

struct Analysis<'c> {
    forest: Forest,
    circuit: &'c mut Circuit,
    ports: usize,
}

impl Analysis<'_> {
    fn and(&mut self, left: Diagram, right: Diagram) -> Diagram {
        self.forest.and(self.circuit, left, right)
    }

    fn without(&mut self, diagram: Diagram, excluded: Diagram) -> Diagram {
        let rest = self.forest.not(self.circuit, excluded);
        self.and(diagram, rest)
    }

    fn implies(&mut self, premise: Diagram, conclusion: Diagram) -> bool {
        self.and(premise, conclusion) == premise
    }

    fn all<'f>(&mut self, parts: impl DoubleEndedIterator<Item = &'f Formula>) -> Diagram {
        parts.rev().fold(Diagram::TRUE, |all, part| {
            let part = self.diagram(part);
            self.and(part, all)
        })
    }

    fn diagram(&mut self, formula: &Formula) -> Diagram {
        match formula {
            Formula::Ticks(port) => self.forest.variable(*port, true),
            Formula::Test(test) => self.forest.variable(self.ports + test, true),
            Formula::Only(ticking) => (0..self.ports).rev().fold(Diagram::TRUE, |rest, port| {
                match ticking.binary_search(&port) {
                    Ok(_) => self.forest.branch(port, Diagram::FALSE, rest),
                    Err(_) => self.forest.branch(port, rest, Diagram::FALSE),
                }
            }),
            Formula::Not(inner) => {
                let inner = self.diagram(inner);
                self.forest.not(self.circuit, inner)
            }
            Formula::All(parts) => self.all(parts.iter()),
            Formula::Any(parts) => parts.iter().rev().fold(Diagram::FALSE, |any, part| {
                let part = self.diagram(part);
                self.forest.or(self.circuit, part, any)
            }),
        }
    }

    /// Takes out what `diagram` demands of each clock alone. That couples nothing, and often leaves
    /// little or nothing that does.
    fn split(&mut self, diagram: Diagram, parts: &mut Vec<Diagram>) {
        let ports = self.ports;
        let mut taken_out = Diagram::TRUE;
        for port in 0..if ports <= NARROW { ports } else { 0 } {
            let alone =
                self.forest.exists(self.circuit, diagram, |level| level < ports && level != port);
            if !self.implies(taken_out, alone) {
                parts.push(alone);
                taken_out = self.and(taken_out, alone);
            }
        }
        let rest = self.forest.assume(self.circuit, diagram, taken_out);
        if rest != Diagram::TRUE {
            parts.push(rest);
        }
    }

    fn factor(&mut self, diagram: Diagram) -> RuleFactor {
        let nodes = self.forest.nodes_of(diagram);
        let mut ports: BTreeMap<usize, Bearing> = BTreeMap::new();
        for &(_, node) in &nodes {
            if let Node::Branch { level, low, high } = node
                && level < self.ports
            {
                let bearing = match self.and(low, high) {
                    both if both == high => Bearing::Hinders,
                    both if both == low => Bearing::Helps,
                    _ => Bearing::Mixed,
                };
                ports
                    .entry(level)
                    .and_modify(|known| *known = known.with(bearing))
                    .or_insert(bearing);
            }
        }
        RuleFactor { nodes, ports }
    }

    fn wire(&mut self, nodes: &[(Diagram, Node)]) -> Wire {
        let ports = self.ports;
        to_wire(nodes, self.circuit, |circuit, level: Level| {
            circuit.input(if level < ports {
                Signal::Port(level)
            } else {
                Signal::OwnTest(level - ports)
            })
        })
    }

    fn cases(&mut self, rule: &Rule, allowed: Diagram) -> Vec<(usize, Wire)> {
        let acts = |position: usize| !rule.cases[position].action.block.is_empty();
        let Some(last) = (0..rule.cases.len()).rfind(|&position| acts(position)) else {
            return Vec::new();
        };
        let whens: Vec<Diagram> =
            rule.cases[..=last].iter().map(|case| self.diagram(&case.when)).collect();
        let mut acting_later = vec![Diagram::FALSE; whens.len()];
        for position in (0..last).rev() {
            let next = if acts(position + 1) { whens[position + 1] } else { Diagram::FALSE };
            acting_later[position] = self.forest.or(self.circuit, next, acting_later[position + 1]);
        }
        // The allowed steps that no listed case has caught yet.
        let mut open = allowed;
        let mut cases = Vec::new();
        for (position, &when) in whens.iter().enumerate() {
            let caught = self.and(open, when);
            let hides_action = self.and(caught, acting_later[position]) != Diagram::FALSE;
            if caught != Diagram::FALSE && (acts(position) || hides_action) {
                let condition = self.simplest(&rule.cases[position].when, when, open);
                cases.push((position, self.wire(&self.forest.nodes_of(condition))));
                open = self.without(open, when);
            }
        }
        cases
    }

    /// Drops from `when` the parts that follow from the others among the `open` steps.
    fn simplest(&mut self, when: &Formula, exact: Diagram, open: Diagram) -> Diagram {
        // Dearest first: tests, then quiet clocks, then ticking ones.
        let mut parts: Vec<Formula> = Vec::new();
        for conjunct in when.conjuncts() {
            let Formula::Only(ticking) = conjunct else {
                parts.push(conjunct.clone());
                continue;
            };
            let quiet = (0..self.ports).filter(|port| ticking.binary_search(port).is_err());
            let quiet: Vec<Formula> = quiet.map(|port| Formula::Ticks(port).negated()).collect();
            if self.ports <= NARROW {
                parts.extend(quiet)
            } else {
                parts.push(Formula::All(quiet))
            }
            parts.extend(ticking.iter().copied().map(Formula::Ticks));
        }
        let mut kept = Diagram::TRUE;
        for position in 0..parts.len() {
            let later = self.all(parts[position + 1..].iter());
            let others = self.and(kept, later);
            let steps = self.and(others, open);
            if !self.implies(steps, exact) {
                let needed = self.diagram(&parts[position]);
                kept = self.and(kept, needed);
            }
        }
        kept
    }
}
