//! The Boolean side of one rule: its factors, and the simplest conditions for its cases.
//!
//! In these diagrams the ports come first, then the tests.

mod cases;

pub(crate) use cases::Pattern;

use std::collections::BTreeMap;

use super::{
    circuit::{Circuit, Signal, Wire},
    diagram::{Diagram, Forest, Level, Node, TooLarge, rebuild, to_wire},
    lookup::tests_by_value,
    unary::{UnaryConstraints, unary_constraints},
};
use crate::{
    ir::{Formula, Rule},
    limits,
};

/// Up to this many ports, work that doubles with each is affordable.
const NARROW: usize = 8;
/// Beyond this many, a rule stays one factor.
const WIDEST_SPLIT: usize = 256;
/// Whether a factor is monotone in a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unateness {
    /// A step that is allowed with it is allowed without.
    Negative,
    /// A step that is allowed without it is allowed with it.
    Positive,
    Binate,
}

impl Unateness {
    pub(super) fn with(self, other: Self) -> Self {
        if self == other { self } else { Self::Binate }
    }
}

/// One of the conditions that together make up what a rule allows.
pub(super) struct RuleFactor {
    pub(super) nodes: Vec<(Diagram, Node)>,
    pub(super) ports: BTreeMap<usize, Unateness>,
    /// It says that at most one of its ports ticks, and nothing else.
    pub(super) is_exclusion: bool,
    pub(super) is_limit: bool,
}

impl RuleFactor {
    /// Its value, given one for each port and test of its rule.
    pub(super) fn holds(&self, value_at: impl Fn(Level) -> bool) -> bool {
        let root = rebuild(&self.nodes, |node| match node {
            Node::Leaf(Wire::TRUE) => Diagram::TRUE,
            Node::Leaf(_) => Diagram::FALSE,
            Node::Branch { level, low, high } => {
                if value_at(level) {
                    high
                } else {
                    low
                }
            }
        });
        root == Diagram::TRUE
    }
}

pub(crate) struct RuleLogic {
    pub(super) factors: Vec<RuleFactor>,
    /// Over `Signal::Port` and `Signal::OwnTest`, as the cases are.
    pub(crate) allows: Wire,
    pub(crate) within_limits: Wire,
    /// `allows` and `within_limits` again, in parts.
    pub(crate) unary: [UnaryConstraints; 2],
    /// For a definition: the value that it gives its clock.
    pub(crate) value: Option<Wire>,
    /// Given an allowed step, the first of these whose wire is true acts. Each comes with its
    /// position among the rule's cases.
    pub(crate) cases: Vec<(usize, Wire)>,
    /// The same again, if few combinations of ports are ever allowed. Comparing with each is then
    /// quicker than asking port by port.
    pub(crate) patterns: Option<Vec<Pattern>>,
}

impl RuleLogic {
    /// Is every part of an allowed step allowed too?
    pub(crate) fn is_downward_closed(&self) -> bool {
        self.factors
            .iter()
            .flat_map(|factor| factor.ports.values())
            .all(|&unateness| unateness == Unateness::Negative)
    }
}

pub(super) fn analyse(rule: &Rule, circuit: &mut Circuit) -> Result<RuleLogic, TooLarge> {
    let mut analysis =
        Analysis { forest: Forest::new(limits::SOLVER_WORK), circuit, ports: rule.ports.len() };
    let whole = analysis.diagram(&rule.allows);
    let mut parts = Vec::new();
    for conjunct in rule.allows.conjuncts() {
        let diagram = analysis.diagram(conjunct);
        parts.extend(analysis.split(diagram));
    }
    analysis.drop_needless_couplings(rule, &mut parts);
    let mut factors: Vec<RuleFactor> =
        parts.into_iter().map(|part| analysis.factor(part)).collect();

    // Factors repeat each other's tests where several clocks depend on the state together.
    let mut couplings = factors.iter().filter(|factor| factor.ports.len() > 1);
    let is_test =
        |node: &Node| matches!(node, Node::Branch { level, .. } if *level >= rule.ports.len());
    let allows = if couplings.any(|factor| factor.nodes.iter().any(|(_, node)| is_test(node))) {
        analysis.wire_of(whole)
    } else {
        factors.iter().fold(Wire::TRUE, |all, factor| {
            let wire = analysis.wire(&factor.nodes);
            analysis.circuit.and(all, wire)
        })
    };
    let limits = analysis.diagram(&rule.limits);
    for conjunct in rule.limits.conjuncts() {
        let diagram = analysis.diagram(conjunct);
        let parts = analysis.split(diagram);
        factors.extend(parts.into_iter().map(|part| RuleFactor {
            is_limit: true,
            is_exclusion: false,
            ..analysis.factor(part)
        }));
    }
    let within_limits = analysis.wire_of(limits);
    let value = rule.defines.then(|| analysis.wire_of(analysis.forest.sides(whole, 0)[1]));
    let taken = analysis.and(whole, limits);
    let conditions = analysis.cases(rule, taken);
    let patterns = analysis.patterns(whole, &conditions);
    let cases = conditions
        .into_iter()
        .map(|(case, condition)| (case, analysis.wire_of(condition)))
        .collect();
    analysis.forest.check()?;
    let unary = [false, true].map(|is_limit| unary_constraints(rule, &factors, is_limit, circuit));
    Ok(RuleLogic { unary, factors, allows, within_limits, value, cases, patterns })
}

/// A diagram of a rule with so many ports, over `Signal::Port` and `Signal::OwnTest`.
pub(super) fn own_wire(nodes: &[(Diagram, Node)], ports: usize, circuit: &mut Circuit) -> Wire {
    to_wire(nodes, circuit, |circuit, level: Level| {
        circuit.input(level.checked_sub(ports).map_or(Signal::Port(level), Signal::OwnTest))
    })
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
            Formula::AtMostOne(parts) => {
                // The diagrams for "none of the rest" and "at most one of the rest".
                let ladder = parts.iter().rev().fold([Diagram::TRUE; 2], |[none, one], part| {
                    let part = self.diagram(part);
                    let (this_one, a_later_one) = (self.and(part, none), self.without(one, part));
                    [self.without(none, part), self.forest.or(self.circuit, this_one, a_later_one)]
                });
                ladder[1]
            }
            Formula::All(parts) => self.all(parts.iter()),
            Formula::Any(parts) => parts.iter().rev().fold(Diagram::FALSE, |any, part| {
                let part = self.diagram(part);
                self.forest.or(self.circuit, part, any)
            }),
        }
    }

    /// Takes out the unary constraints that `diagram` implies. They couple nothing, and often leave
    /// little or nothing that does.
    fn split(&mut self, diagram: Diagram) -> Vec<Diagram> {
        let mut parts = if self.ports <= NARROW {
            self.split_narrow(diagram)
        } else {
            self.split_wide(diagram)
        };
        parts.retain(|&part| part != Diagram::TRUE);
        parts
    }

    /// Tests count as unrelated, but those of one small variable are known not to be: in each state
    /// of an automaton, the unary constraints often leave nothing to couple.
    fn drop_needless_couplings(&mut self, rule: &Rule, parts: &mut Vec<Diagram>) {
        let Some(values) = tests_by_value(rule).filter(|_| self.ports <= NARROW) else { return };
        let mut known = values.iter().fold(Diagram::FALSE, |any, tests| {
            let state =
                tests.iter().enumerate().rev().fold(Diagram::TRUE, |all, (test, &result)| {
                    let literal = self.forest.variable(self.ports + test, result);
                    self.and(literal, all)
                });
            self.forest.or(self.circuit, any, state)
        });
        let couples: Vec<bool> =
            parts.iter().map(|&part| self.factor(part).ports.len() > 1).collect();
        for (&part, _) in parts.iter().zip(&couples).filter(|(_, couples)| !**couples) {
            known = self.and(known, part);
        }
        let mut couples = couples.into_iter();
        parts.retain(|&part| couples.next() == Some(false) || !self.implies(known, part));
    }

    fn projection_on(&mut self, port: usize, diagram: Diagram) -> Diagram {
        let ports = self.ports;
        self.forest.exists(self.circuit, diagram, |level| level < ports && level != port)
    }

    fn split_narrow(&mut self, diagram: Diagram) -> Vec<Diagram> {
        let (mut parts, mut taken_out) = (Vec::new(), Diagram::TRUE);
        for port in 0..self.ports {
            let projection = self.projection_on(port, diagram);
            if !self.implies(taken_out, projection) {
                parts.push(projection);
                taken_out = self.and(taken_out, projection);
            }
        }
        parts.push(self.forest.assume(self.circuit, diagram, taken_out));
        parts
    }

    /// The unary constraints on many ports have an exponential product, so this splits only if what is left
    /// does not depend on the state. That part keeps the product small.
    fn split_wide(&mut self, diagram: Diagram) -> Vec<Diagram> {
        let ports = self.ports;
        let ever_allowed = self.forest.exists(self.circuit, diagram, |level| level >= ports);
        if ever_allowed == diagram || ports > WIDEST_SPLIT {
            return vec![diagram];
        }
        let mut parts: Vec<Diagram> =
            (0..ports).map(|port| self.projection_on(port, diagram)).collect();
        let most_nodes = 4 * self.forest.nodes_of(diagram).len();
        let product = parts.iter().try_fold(ever_allowed, |product, &part| {
            Some(self.and(product, part))
                .filter(|&product| self.forest.nodes_of(product).len() <= most_nodes)
        });
        if product != Some(diagram) {
            return vec![diagram];
        }
        parts.push(ever_allowed);
        parts
    }

    fn factor(&mut self, diagram: Diagram) -> RuleFactor {
        let nodes = self.forest.nodes_of(diagram);
        let mut ports: BTreeMap<usize, Unateness> = BTreeMap::new();
        for &(_, node) in &nodes {
            if let Node::Branch { level, low, high } = node
                && level < self.ports
            {
                let unateness = match self.and(low, high) {
                    both if both == high => Unateness::Negative,
                    both if both == low => Unateness::Positive,
                    _ => Unateness::Binate,
                };
                ports
                    .entry(level)
                    .and_modify(|known| *known = known.with(unateness))
                    .or_insert(unateness);
            }
        }
        // The diagrams for "no more may tick" and "one more may tick", from the last port up.
        let [_, at_most_one] = ports.keys().rev().fold([Diagram::TRUE; 2], |[none, one], &port| {
            [self.forest.branch(port, none, Diagram::FALSE), self.forest.branch(port, one, none)]
        });
        RuleFactor { nodes, ports, is_exclusion: diagram == at_most_one, is_limit: false }
    }

    fn wire_of(&mut self, diagram: Diagram) -> Wire {
        self.wire(&self.forest.nodes_of(diagram))
    }

    fn wire(&mut self, nodes: &[(Diagram, Node)]) -> Wire {
        own_wire(nodes, self.ports, self.circuit)
    }
}
