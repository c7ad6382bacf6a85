//! Ordered decision diagrams whose leaves are wires.
//!
//! The branches are what the compiler reasons about, and the leaves what is left for run time. With
//! only true and false for leaves, these are plain binary decision diagrams.

use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{Circuit, Wire};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Diagram(u32);

impl Diagram {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);
}

/// A variable, by its place in the order. Lower levels are nearer the root.
pub(super) type Level = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Leaf(Wire),
    Branch { level: Level, low: Diagram, high: Diagram },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    /// The first diagram where the wire is true, else the second.
    Select(Wire),
    /// The first diagram, simplified on the assumption that the second holds.
    Assume,
}

/// The diagrams outgrew their budget.
#[derive(Clone, Copy, Debug)]
pub(super) struct TooLarge;

pub(super) struct Forest {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Diagram>,
    results: FxHashMap<(Operation, Diagram, Diagram), Diagram>,
    /// At zero every operation gives up at once, and its result is meaningless.
    budget: usize,
}

impl Forest {
    pub(super) fn new(budget: usize) -> Self {
        let mut forest = Self {
            nodes: Vec::new(),
            known: FxHashMap::default(),
            results: FxHashMap::default(),
            budget,
        };
        forest.leaf(Wire::FALSE);
        forest.leaf(Wire::TRUE);
        forest
    }

    /// Whether the results so far can be trusted.
    pub(super) fn check(&self) -> Result<(), TooLarge> {
        if self.budget == 0 { Err(TooLarge) } else { Ok(()) }
    }

    /// False once the budget is spent.
    pub(super) fn spend(&mut self, work: usize) -> bool {
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }

    pub(super) fn node(&self, diagram: Diagram) -> Node {
        self.nodes[diagram.0 as usize]
    }

    fn add(&mut self, node: Node) -> Diagram {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Diagram(self.nodes.len() as u32 - 1)
        })
    }

    pub(super) fn leaf(&mut self, wire: Wire) -> Diagram {
        self.add(Node::Leaf(wire))
    }

    /// `level` must come before every level in `low` and `high`.
    pub(super) fn branch(&mut self, level: Level, low: Diagram, high: Diagram) -> Diagram {
        if low == high { low } else { self.add(Node::Branch { level, low, high }) }
    }

    pub(super) fn variable(&mut self, level: Level, value: bool) -> Diagram {
        let [low, high] =
            [!value, value].map(|holds| if holds { Diagram::TRUE } else { Diagram::FALSE });
        self.branch(level, low, high)
    }

    fn top(&self, diagram: Diagram) -> Level {
        match self.node(diagram) {
            Node::Branch { level, .. } => level,
            Node::Leaf(_) => Level::MAX,
        }
    }

    /// The diagram for `level` false and true. Nothing in it may come before `level`.
    pub(super) fn sides(&self, diagram: Diagram, level: Level) -> [Diagram; 2] {
        match self.node(diagram) {
            Node::Branch { level: top, low, high } if top == level => [low, high],
            _ => [diagram; 2],
        }
    }

    pub(super) fn and(&mut self, circuit: &mut Circuit, left: Diagram, right: Diagram) -> Diagram {
        self.apply(circuit, Operation::And, left, right)
    }

    pub(super) fn or(&mut self, circuit: &mut Circuit, left: Diagram, right: Diagram) -> Diagram {
        self.apply(circuit, Operation::Or, left, right)
    }

    pub(super) fn select(
        &mut self,
        circuit: &mut Circuit,
        condition: Wire,
        then: Diagram,
        otherwise: Diagram,
    ) -> Diagram {
        self.apply(circuit, Operation::Select(condition), then, otherwise)
    }

    /// A diagram that agrees with `diagram` wherever `assumption` holds, and is usually smaller.
    pub(super) fn assume(
        &mut self,
        circuit: &mut Circuit,
        diagram: Diagram,
        assumption: Diagram,
    ) -> Diagram {
        self.apply(circuit, Operation::Assume, diagram, assumption)
    }

    /// Like `branch`, for a level anywhere in the order.
    pub(super) fn decide(
        &mut self,
        circuit: &mut Circuit,
        level: Level,
        low: Diagram,
        high: Diagram,
    ) -> Diagram {
        if level < self.top(low).min(self.top(high)) {
            return self.branch(level, low, high);
        }
        let [low, high] = [(false, low), (true, high)].map(|(value, side)| {
            let literal = self.variable(level, value);
            self.and(circuit, literal, side)
        });
        self.or(circuit, low, high)
    }

    fn apply(
        &mut self,
        circuit: &mut Circuit,
        operation: Operation,
        left: Diagram,
        right: Diagram,
    ) -> Diagram {
        use Diagram as D;
        use Operation::*;
        match (operation, left, right) {
            (Assume, D::TRUE | D::FALSE, _) | (Assume, _, D::TRUE | D::FALSE) => return left,
            (Assume, _, _) if left == right => return D::TRUE,
            _ if left == right => return left,
            (And, D::TRUE, other)
            | (And, other, D::TRUE)
            | (Or, D::FALSE, other)
            | (Or, other, D::FALSE) => return other,
            (And, D::FALSE, _) | (And, _, D::FALSE) => return D::FALSE,
            (Or, D::TRUE, _) | (Or, _, D::TRUE) => return D::TRUE,
            _ => {}
        }
        if let Some(&result) = self.results.get(&(operation, left, right)) {
            return result;
        }
        if !self.spend(1) {
            return D::FALSE;
        }
        let result =
            if let (Node::Leaf(left), Node::Leaf(right)) = (self.node(left), self.node(right)) {
                self.leaf(match operation {
                    And => circuit.and(left, right),
                    Or => circuit.or(left, right),
                    Select(condition) => circuit.select(condition, left, right),
                    Assume => left,
                })
            } else {
                let level = self.top(left).min(self.top(right));
                match (operation, self.sides(left, level), self.sides(right, level)) {
                    (Assume, [_, side], [D::FALSE, assumption])
                    | (Assume, [side, _], [assumption, D::FALSE]) => {
                        self.assume(circuit, side, assumption)
                    }
                    (Assume, [low, high], [if_low, if_high]) if low == high => {
                        let either = self.or(circuit, if_low, if_high);
                        self.assume(circuit, left, either)
                    }
                    (_, left, right) => {
                        let [low, high] = [0, 1]
                            .map(|side| self.apply(circuit, operation, left[side], right[side]));
                        self.branch(level, low, high)
                    }
                }
            };
        self.results.insert((operation, left, right), result);
        result
    }

    pub(super) fn not(&mut self, circuit: &mut Circuit, diagram: Diagram) -> Diagram {
        self.rewrite(circuit, diagram, |forest, _, node| match node {
            Node::Leaf(wire) => forest.leaf(!wire),
            Node::Branch { level, low, high } => forest.branch(level, low, high),
        })
    }

    /// Holds where `diagram` does for some values of the levels that are `free`.
    pub(super) fn exists(
        &mut self,
        circuit: &mut Circuit,
        diagram: Diagram,
        free: impl Fn(Level) -> bool,
    ) -> Diagram {
        self.rewrite(circuit, diagram, |forest, circuit, node| match node {
            Node::Leaf(wire) => forest.leaf(wire),
            Node::Branch { level, low, high } if free(level) => forest.or(circuit, low, high),
            Node::Branch { level, low, high } => forest.branch(level, low, high),
        })
    }

    /// Builds a diagram from the bottom up. `make` gets each node with its children already rewritten.
    pub(super) fn rewrite(
        &mut self,
        circuit: &mut Circuit,
        diagram: Diagram,
        mut make: impl FnMut(&mut Self, &mut Circuit, Node) -> Diagram,
    ) -> Diagram {
        let nodes = self.nodes_of(diagram);
        if !self.spend(nodes.len()) {
            return Diagram::FALSE;
        }
        rebuild(&nodes, |node| make(self, circuit, node))
    }

    /// Its nodes, each after its children, in an order that depends on its shape alone.
    pub(super) fn nodes_of(&self, diagram: Diagram) -> Vec<(Diagram, Node)> {
        fn collect(
            forest: &Forest,
            diagram: Diagram,
            seen: &mut FxHashSet<Diagram>,
            nodes: &mut Vec<(Diagram, Node)>,
        ) {
            if seen.insert(diagram) {
                let node = forest.node(diagram);
                if let Node::Branch { low, high, .. } = node {
                    collect(forest, low, seen, nodes);
                    collect(forest, high, seen, nodes);
                }
                nodes.push((diagram, node));
            }
        }
        let mut nodes = Vec::new();
        collect(self, diagram, &mut FxHashSet::default(), &mut nodes);
        nodes
    }
}

/// [`Forest::rewrite`] for the result of [`Forest::nodes_of`], which may be from another forest.
pub(super) fn rebuild(nodes: &[(Diagram, Node)], mut make: impl FnMut(Node) -> Diagram) -> Diagram {
    let mut made: FxHashMap<Diagram, Diagram> = FxHashMap::default();
    let mut root = Diagram::FALSE;
    for &(old, node) in nodes {
        root = make(match node {
            Node::Branch { level, low, high } => {
                Node::Branch { level, low: made[&low], high: made[&high] }
            }
            Node::Leaf(_) => node,
        });
        made.insert(old, root);
    }
    root
}

/// The value of the diagram with these nodes, given a wire for each level.
pub(super) fn to_wire(
    nodes: &[(Diagram, Node)],
    circuit: &mut Circuit,
    mut variable: impl FnMut(&mut Circuit, Level) -> Wire,
) -> Wire {
    let mut made: FxHashMap<Diagram, Wire> = FxHashMap::default();
    let mut root = Wire::FALSE;
    for &(diagram, node) in nodes {
        root = match node {
            Node::Leaf(wire) => wire,
            Node::Branch { level, low, high } => {
                let condition = variable(circuit, level);
                circuit.select(condition, made[&high], made[&low])
            }
        };
        made.insert(diagram, root);
    }
    root
}
