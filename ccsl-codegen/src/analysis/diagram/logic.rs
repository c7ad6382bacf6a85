//! Operations on sets.

use super::{Diagram, Forest, LEAF, Var, VarSet, operation};

/// The variables to quantify, and the number of that set.
#[derive(Clone, Copy)]
struct Quantified(VarSet, u32);

impl Forest {
    /// `then` within the set `condition`, and `otherwise` outside it.
    pub(crate) fn select(
        &mut self,
        condition: Diagram,
        then: Diagram,
        otherwise: Diagram,
    ) -> Diagram {
        match (condition.0, then.0, otherwise.0) {
            (1, _, _) => return then,
            (0, _, _) => return otherwise,
            (_, 1, 0) => return condition,
            _ if then.0 == otherwise.0 => return then,
            _ if then.0 == condition.0 => return self.select(condition, Diagram::TRUE, otherwise),
            _ if otherwise.0 == condition.0 => return self.select(condition, then, Diagram::FALSE),
            _ => {}
        }
        let key = (operation::SELECT, condition.0, then.0, otherwise.0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let top = self.earlier(condition, self.earlier(then, otherwise));
        let (condition, then, otherwise) =
            (self.sides(condition, top), self.sides(then, top), self.sides(otherwise, top));
        let below = self.select(condition[0], then[0], otherwise[0]);
        let above = self.select(condition[1], then[1], otherwise[1]);
        let result = self.branch(top, below, above);
        self.remember(key, result)
    }

    pub(crate) fn and(&mut self, one: Diagram, other: Diagram) -> Diagram {
        let (first, second) = if one.0 < other.0 { (one, other) } else { (other, one) };
        self.select(first, second, Diagram::FALSE)
    }

    pub(crate) fn or(&mut self, one: Diagram, other: Diagram) -> Diagram {
        let (first, second) = if one.0 < other.0 { (one, other) } else { (other, one) };
        self.select(first, Diagram::TRUE, second)
    }

    pub(crate) fn not(&mut self, set: Diagram) -> Diagram {
        self.select(set, Diagram::FALSE, Diagram::TRUE)
    }

    pub(crate) fn without(&mut self, set: Diagram, excluded: Diagram) -> Diagram {
        self.select(excluded, Diagram::FALSE, set)
    }

    pub(crate) fn all(&mut self, sets: impl IntoIterator<Item = Diagram>) -> Diagram {
        sets.into_iter().fold(Diagram::TRUE, |all, set| self.and(all, set))
    }

    pub(crate) fn any(&mut self, sets: impl IntoIterator<Item = Diagram>) -> Diagram {
        sets.into_iter().fold(Diagram::FALSE, |any, set| self.or(any, set))
    }

    pub(crate) fn intersects(&mut self, one: Diagram, other: Diagram) -> bool {
        self.meets(operation::INTERSECTS, one, other)
    }

    pub(crate) fn implies(&mut self, premise: Diagram, conclusion: Diagram) -> bool {
        !self.meets(operation::ESCAPES, premise, conclusion)
    }

    /// Has `one` a point inside `other`, or for `ESCAPES` outside it? It builds no diagram.
    fn meets(&mut self, operation: u32, one: Diagram, other: Diagram) -> bool {
        let is_inside = operation == operation::INTERSECTS;
        match (one.0, other.0) {
            (0, _) => return false,
            (_, 0) => return !is_inside,
            (_, 1) => return is_inside,
            (1, _) => return true,
            _ if one.0 == other.0 => return is_inside,
            _ => {}
        }
        let key = (operation, one.0, other.0, 0);
        if let Some(result) = self.recall(key) {
            return result.0 == 1;
        }
        let top = self.earlier(one, other);
        let (one, other) = (self.sides(one, top), self.sides(other, top));
        let meets =
            self.meets(operation, one[0], other[0]) || self.meets(operation, one[1], other[1]);
        self.remember(key, Diagram(u32::from(meets)));
        meets
    }

    /// Holds where `set` does for some values of `variables`.
    pub(crate) fn exists(&mut self, set: Diagram, variables: VarSet) -> Diagram {
        self.and_exists(set, Diagram::TRUE, variables)
    }

    /// `set` as far as it speaks of `variables`.
    pub(crate) fn project(&mut self, set: Diagram, variables: VarSet) -> Diagram {
        self.exists(set, self.support(set).without(variables))
    }

    /// [`exists`](Self::exists) of an intersection, which is never built. Primed variables stay.
    pub(crate) fn and_exists(
        &mut self,
        one: Diagram,
        other: Diagram,
        variables: VarSet,
    ) -> Diagram {
        let fresh = self.quantified.len() as u32;
        let number = *self.quantified.entry(variables).or_insert(fresh);
        self.quantify(one, other, &Quantified(variables, number))
    }

    fn quantify(&mut self, one: Diagram, other: Diagram, over: &Quantified) -> Diagram {
        if one.0 == 0 || other.0 == 0 {
            return Diagram::FALSE;
        }
        if self.nodes[one.0 as usize].support.is_disjoint(over.0)
            && self.nodes[other.0 as usize].support.is_disjoint(over.0)
        {
            return self.select(other, one, Diagram::FALSE);
        }
        let key = (operation::EXISTS, one.0, other.0, over.1);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let top = self.earlier(one, other);
        let variable = self.nodes[top.0 as usize].variable;
        let is_quantified = !variable.is_primed() && over.0.contains(variable);
        let (one, other) = (self.sides(one, top), self.sides(other, top));
        let below = self.quantify(one[0], other[0], over);
        if is_quantified && below.0 == 1 {
            return self.remember(key, below);
        }
        let above = self.quantify(one[1], other[1], over);
        let result = if is_quantified {
            self.select(below, Diagram::TRUE, above)
        } else {
            self.branch(top, below, above)
        };
        self.remember(key, result)
    }

    /// [`project`](Self::project) for one variable, and quicker.
    pub(crate) fn project_on(&mut self, set: Diagram, variable: Var) -> Diagram {
        let node = &self.nodes[set.0 as usize];
        if !node.support.contains(variable) {
            return Diagram(u32::from(set.0 != 0));
        }
        let (asked, sides) = (node.variable, [node.below, node.above]);
        let key = (operation::PROJECT, set.0, u32::from(variable.0), 0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let below = self.project_on(sides[0], variable);
        let result = if asked.0 == variable.0 {
            let above = self.project_on(sides[1], variable);
            self.branch(set, below, above)
        } else if below.0 == 1 {
            below
        } else {
            let above = self.project_on(sides[1], variable);
            self.select(below, Diagram::TRUE, above)
        };
        self.remember(key, result)
    }

    /// For a set over primed variables alone: the same over their twins.
    pub(crate) fn unprimed(&mut self, set: Diagram) -> Diagram {
        let node = self.nodes[set.0 as usize];
        if node.order == LEAF {
            return set;
        }
        let key = (operation::MAP, set.0, 0, 0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let sides = [self.unprimed(node.below), self.unprimed(node.above)];
        let result = self.split(Var(node.variable.0 & !1), node.bound, sides);
        self.remember(key, result)
    }
}
