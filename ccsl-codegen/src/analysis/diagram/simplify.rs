//! Small diagrams for functions that matter only on a care set.

use super::{Diagram, Forest, LEAF, Var, VarSet, operation};
use crate::ir::{Interval, ValueSet};

impl Forest {
    /// Agrees with `diagram` on `care`, and asks no new question (Coudert and Madre's *restrict*).
    pub(crate) fn restrict(&mut self, diagram: Diagram, care: Diagram) -> Diagram {
        let (node, cared) = (self.nodes[diagram.0 as usize], self.nodes[care.0 as usize]);
        if node.order == LEAF || cared.order == LEAF || node.support.is_disjoint(cared.support) {
            return diagram;
        }
        let key = (operation::RESTRICT, diagram.0, care.0, 0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let result = if cared.order >> 32 < node.order >> 32 {
            let (either, last) = self.merge_up_to(care, cared.variable, i64::MAX);
            let either = self.or(either, last);
            self.restrict(diagram, either)
        } else {
            let (mut if_below, mut if_above) = self.merge_up_to(care, node.variable, node.bound);
            let rest = self.nodes[if_above.0 as usize];
            let is_split = rest.variable == node.variable;
            if_below = self.or(if_below, if is_split { rest.below } else { if_above });
            if is_split && rest.bound == node.bound {
                if_above = rest.above;
            }
            match (if_below, if_above) {
                (Diagram::FALSE, _) => self.restrict(node.above, if_above),
                (_, Diagram::FALSE) => self.restrict(node.below, if_below),
                _ => {
                    let below = self.restrict(node.below, if_below);
                    let above = self.restrict(node.above, if_above);
                    self.branch(diagram, below, above)
                }
            }
        };
        self.remember(key, result)
    }

    /// The union of the sides that end below `bound`, and what is left of `set` after them.
    fn merge_up_to(&mut self, mut set: Diagram, variable: Var, bound: i64) -> (Diagram, Diagram) {
        let mut merged = Diagram::FALSE;
        loop {
            let node = self.nodes[set.0 as usize];
            if node.variable.0 != variable.0 || node.bound >= bound {
                return (merged, set);
            }
            (merged, set) = (self.select(node.below, Diagram::TRUE, merged), node.above);
        }
    }

    /// A simple set that holds all of `on` and none of `off`, which must be disjoint.
    pub(crate) fn separator(&mut self, on: Diagram, off: Diagram) -> Diagram {
        match (on, off) {
            (Diagram::FALSE, _) => return Diagram::FALSE,
            (_, Diagram::FALSE) => return Diagram::TRUE,
            _ => {}
        }
        if let Some(cube) = self.separating_cube(on, off) {
            return cube;
        }
        if let Some(cube) = self.separating_cube(off, on) {
            return self.not(cube);
        }
        let care = self.or(on, off);
        let first = self.restrict(on, care);
        let needed = self.support(first);
        let (mut on, mut off) = (self.project(on, needed), self.project(off, needed));
        for variable in self.last_first(needed) {
            let (wider_on, wider_off) =
                (self.exists(on, variable.into()), self.exists(off, variable.into()));
            if !self.intersects(wider_on, wider_off) {
                (on, off) = (wider_on, wider_off);
            }
        }
        let care = self.or(on, off);
        self.restrict(on, care)
    }

    /// [`separator`](Self::separator), or the simplest of `known` that also is one, if that is simpler.
    /// From the two sets alone, a counter may be told by many other variables that go with it.
    pub(crate) fn separator_or(&mut self, on: Diagram, off: Diagram, known: &[Diagram]) -> Diagram {
        let mut best = self.separator(on, off);
        for &other in known {
            if self.comparisons(other) < self.comparisons(best)
                && self.implies(on, other)
                && !self.intersects(off, other)
            {
                best = other;
            }
        }
        best
    }

    /// A separator that is a conjunction of conditions on one variable each.
    fn separating_cube(&mut self, on: Diagram, off: Diagram) -> Option<Diagram> {
        let mut literals = Vec::new();
        for variable in self.last_first(self.support(on)) {
            let literal = self.project_on(on, variable);
            let opposite = self.project_on(off, variable);
            if !self.intersects(literal, opposite) {
                literals = vec![(variable, literal)];
                break;
            }
            if !self.implies(opposite, literal) {
                literals.push((variable, literal));
            }
        }
        let cube_of = |forest: &mut Self, literals: &[(Var, Diagram)]| {
            forest.all(literals.iter().map(|literal| literal.1))
        };
        let whole = cube_of(self, &literals);
        if self.intersects(whole, off) {
            return None;
        }
        for position in 0..literals.len() {
            let (variable, literal) = literals[position];
            literals[position].1 = Diagram::TRUE;
            let others = cube_of(self, &literals);
            if self.intersects(others, off) {
                let left = self.and(others, off);
                let (wanted, unwanted) =
                    (self.values(literal, variable), self.values(left, variable));
                let widened = widen(&wanted, &unwanted, self.range(variable));
                literals[position].1 = self.is_among(variable, &widened);
            }
        }
        Some(cube_of(self, &literals))
    }

    fn last_first(&self, variables: VarSet) -> Vec<Var> {
        let mut variables = Vec::from_iter(variables.iter());
        variables.sort_by_key(|&variable| std::cmp::Reverse(self.rank(variable)));
        variables
    }
}

/// The values of `range` that are cheapest to test for, with all of `wanted` and none of `unwanted`.
pub(crate) fn widen(wanted: &ValueSet, unwanted: &ValueSet, range: Interval) -> ValueSet {
    let all = ValueSet::from(range);
    if wanted.only_value().is_some() && !unwanted.is_empty() {
        return wanted.clone();
    }
    let allowed = all.without(unwanted);
    if unwanted.only_value().is_some() && !wanted.is_empty() {
        return allowed;
    }
    let is_needed = |part: &Interval| !wanted.is_disjoint(&(*part).into());
    allowed.intervals().iter().copied().filter(is_needed).collect()
}
