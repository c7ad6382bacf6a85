//! Decision diagrams over integer variables, whose leaves are terms.
//!
//! Each node asks whether one variable is below a bound, as in linear decision diagrams (Chaki,
//! Gurfinkel and Strichman, FMCAD 2009). Nodes are ordered by variable and then by bound, so a timer
//! costs as many nodes as it has interesting values, however far it counts. The next value of a timer
//! that `ms` counts down is
//!
//! ```text
//! ms < 1 ? left : (left < 1 ? left : left - 1)
//! ```
//!
//! A diagram whose leaves are all 0 or 1 is a set, and equal sets are the same node.

mod inspect;
mod logic;
mod simplify;
mod terms;
mod variables;

pub(crate) use simplify::widen;
pub(crate) use terms::Term;
pub(crate) use variables::{Var, VarSet};

use rustc_hash::FxHashMap;

use crate::ir::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Diagram(u32);

impl Diagram {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);
}

/// The work has outgrown its budget.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge;

/// The `order` of a leaf, which comes after every question.
const LEAF: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Node {
    /// The variable's rank, and beneath it the bound.
    order: u64,
    variable: Var,
    bound: i64,
    /// It does not ask about this variable again. In a leaf, the position of the term.
    below: Diagram,
    above: Diagram,
    support: VarSet,
    /// The last walk that came by.
    visit: u32,
}

/// An operation, two operands, and a third operand or a number that tells uses of it apart.
type Key = (u32, u32, u32, u32);

/// Holds diagrams, and shares all that they have in common.
///
/// The macro runs unoptimised, where boxed slices are indexed many times faster than vectors and maps.
pub(crate) struct Forest {
    nodes: Box<[Node]>,
    node_count: usize,
    /// Open addressing. 0 is a free slot, since that node is a leaf.
    unique: Box<[u32]>,
    /// A later result replaces an earlier one in the same slot.
    results: Box<[(Key, Diagram)]>,
    terms: Vec<Term>,
    leaves: FxHashMap<Term, Diagram>,
    /// By variable: its place in the order, and the values that it can hold.
    variables: Vec<(u32, Interval)>,
    /// Numbers for the sets of variables that have been quantified.
    quantified: FxHashMap<VarSet, u32>,
    densities: FxHashMap<Diagram, f64>,
    /// Counts walks and mappings.
    stamp: u32,
    work: usize,
    /// Past it every operation gives up at once, and its result means nothing.
    budget: usize,
}

const FIRST_CAPACITY: usize = 1 << 10;
const NO_RESULT: (Key, Diagram) = ((0, 0, 0, 0), Diagram::FALSE);
const BLANK: Node = Node {
    order: LEAF,
    variable: Var::NONE,
    bound: 0,
    below: Diagram::FALSE,
    above: Diagram::FALSE,
    support: VarSet::EMPTY,
    visit: 0,
};

/// The operands are at most 32 bits wide, so nothing overflows.
macro_rules! slot {
    ($table:expr, $a:expr, $b:expr, $c:expr) => {
        (($a as u64 * 0x1b87_3593 + $b as u64 * 0x2545_f491 + $c as u64 * 0x165_667b) >> 9) as usize
            & ($table.len() - 1)
    };
}

impl Forest {
    pub(crate) fn new(budget: usize) -> Self {
        let mut forest = Self {
            nodes: vec![BLANK; FIRST_CAPACITY].into(),
            node_count: 0,
            unique: vec![0; 2 * FIRST_CAPACITY].into(),
            results: vec![NO_RESULT; 2 * FIRST_CAPACITY].into(),
            terms: Vec::new(),
            leaves: FxHashMap::default(),
            variables: Vec::new(),
            quantified: FxHashMap::default(),
            densities: FxHashMap::default(),
            stamp: 0,
            work: 0,
            budget,
        };
        forest.constant(0);
        forest.constant(1);
        forest
    }

    /// Whether the results so far can be trusted.
    pub(crate) fn check(&self) -> Result<(), TooLarge> {
        if self.work > self.budget { Err(TooLarge) } else { Ok(()) }
    }

    /// The steps taken so far.
    pub(crate) fn work(&self) -> usize {
        self.work
    }

    /// Lets the work go on until it has taken this many steps in all. Gives the earlier limit.
    pub(crate) fn limit_work(&mut self, budget: usize) -> usize {
        std::mem::replace(&mut self.budget, budget)
    }

    fn leaf(&mut self, term: Term) -> Diagram {
        if let Some(&leaf) = self.leaves.get(&term) {
            return leaf;
        }
        let (below, support) = (Diagram(self.terms.len() as u32), term.support());
        self.terms.push(term);
        let leaf = self.push(Node { below, support, ..BLANK });
        self.leaves.insert(term, leaf);
        leaf
    }

    /// The node that asks what `question` asks. Both sides must come later in the order.
    fn branch(&mut self, question: Diagram, below: Diagram, above: Diagram) -> Diagram {
        let &Node { order, variable, bound, .. } = &self.nodes[question.0 as usize];
        self.node(order, variable, bound, [below, above])
    }

    fn node(&mut self, order: u64, variable: Var, bound: i64, sides: [Diagram; 2]) -> Diagram {
        let [below, above] = sides;
        let next = &self.nodes[above.0 as usize];
        if below.0 == above.0 || next.variable.0 == variable.0 && next.below.0 == below.0 {
            return above;
        }
        let mut slot = slot!(self.unique, (order ^ order >> 27) as u32, below.0, above.0);
        while self.unique[slot] != 0 {
            let known = &self.nodes[self.unique[slot] as usize];
            if known.order == order && known.below.0 == below.0 && known.above.0 == above.0 {
                return Diagram(self.unique[slot]);
            }
            slot = (slot + 1) & (self.unique.len() - 1);
        }
        let support = self.nodes[below.0 as usize].support.union(next.support).with(variable);
        self.unique[slot] = self.node_count as u32;
        self.push(Node { order, variable, bound, below, above, support, visit: 0 })
    }

    fn push(&mut self, node: Node) -> Diagram {
        self.nodes[self.node_count] = node;
        self.node_count += 1;
        if self.node_count == self.nodes.len() {
            self.grow();
        }
        Diagram(self.node_count as u32 - 1)
    }

    fn grow(&mut self) {
        let capacity = 4 * self.nodes.len();
        self.nodes = self.nodes.repeat(4).into();
        self.results = [NO_RESULT].repeat(2 * capacity).into();
        self.unique = vec![0; 2 * capacity].into();
        for index in 0..self.node_count {
            let Node { order, below, above, .. } = self.nodes[index];
            if order != LEAF {
                let mut slot = slot!(self.unique, (order ^ order >> 27) as u32, below.0, above.0);
                while self.unique[slot] != 0 {
                    slot = (slot + 1) & (self.unique.len() - 1);
                }
                self.unique[slot] = index as u32;
            }
        }
    }

    /// A result that is known, or one that means nothing if the budget is spent.
    fn recall(&mut self, key: Key) -> Option<Diagram> {
        let (known, result) = &self.results[slot!(self.results, key.1 ^ key.0 << 24, key.2, key.3)];
        if known.1 == key.1 && known.2 == key.2 && known.3 == key.3 && known.0 == key.0 {
            return Some(*result);
        }
        self.work += 1;
        if self.work > self.budget { Some(Diagram::FALSE) } else { None }
    }

    fn remember(&mut self, key: Key, result: Diagram) -> Diagram {
        if self.work <= self.budget {
            self.results[slot!(self.results, key.1 ^ key.0 << 24, key.2, key.3)] = (key, result);
        }
        result
    }

    /// `diagram` below and above the bound of `question`, which must not come after it in the order.
    fn sides(&self, diagram: Diagram, question: Diagram) -> [Diagram; 2] {
        let (node, asked) = (&self.nodes[diagram.0 as usize], &self.nodes[question.0 as usize]);
        if node.order == asked.order {
            [node.below, node.above]
        } else if node.variable.0 == asked.variable.0 {
            [node.below, diagram]
        } else {
            [diagram, diagram]
        }
    }

    /// The one whose question comes first.
    fn earlier(&self, one: Diagram, other: Diagram) -> Diagram {
        let is_first = self.nodes[one.0 as usize].order <= self.nodes[other.0 as usize].order;
        if is_first { one } else { other }
    }
}

/// The first part of a [`Key`].
mod operation {
    pub(super) const SELECT: u32 = 1;
    pub(super) const EXISTS: u32 = 2;
    pub(super) const INTERSECTS: u32 = 3;
    pub(super) const ESCAPES: u32 = 4;
    pub(super) const RESTRICT: u32 = 5;
    pub(super) const MAP: u32 = 6;
    pub(super) const PROJECT: u32 = 7;
}

#[cfg(test)]
mod tests;
