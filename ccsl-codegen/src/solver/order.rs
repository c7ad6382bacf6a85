//! Looks for an order of elimination that keeps the factors narrow.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use super::{
    factor::{Component, Scope, extend_scope},
    rule::Unateness,
};

/// How many clocks the widest factor gains, how wide it gets, and how many factors meet.
type Cost = (usize, usize, usize);

/// The component's clocks, the one to eliminate first at the end. Greedy: always the cheapest next.
pub(super) fn narrow_order(component: &Component) -> Vec<usize> {
    let mut graph = Graph { scopes: Vec::new(), factors_of: BTreeMap::new() };
    component.factors.iter().for_each(|factor| graph.add(factor.scope.clone()));
    let mut costs: BTreeMap<usize, Cost> =
        component.clocks.iter().map(|&clock| (clock, graph.cost(clock))).collect();
    let mut queue: BTreeSet<(Cost, Reverse<usize>)> =
        costs.iter().map(|(&clock, &cost)| (cost, Reverse(clock))).collect();
    let mut order = Vec::new();
    while let Some((_, Reverse(clock))) = queue.pop_first() {
        order.push(clock);
        for neighbour in graph.eliminate(clock) {
            let cost = graph.cost(neighbour);
            if let Some(old) = costs.insert(neighbour, cost) {
                queue.remove(&(old, Reverse(neighbour)));
            }
            queue.insert((cost, Reverse(neighbour)));
        }
    }
    order.reverse();
    order
}

struct Graph {
    scopes: Vec<Scope>,
    factors_of: BTreeMap<usize, BTreeSet<usize>>,
}

impl Graph {
    fn add(&mut self, scope: Scope) {
        for &clock in scope.keys() {
            self.factors_of.entry(clock).or_default().insert(self.scopes.len());
        }
        self.scopes.push(scope);
    }

    /// The factors that hold `clock` and would have to be multiplied.
    fn to_merge(&self, clock: usize) -> Vec<usize> {
        let factors =
            self.factors_of[&clock].iter().copied().filter(|&factor| self.scopes[factor].len() > 1);
        let factors: Vec<usize> = factors.collect();
        let unateness =
            factors.iter().map(|&factor| self.scopes[factor][&clock]).reduce(Unateness::with);
        if unateness == Some(Unateness::Binate) { factors } else { Vec::new() }
    }

    fn cost(&self, clock: usize) -> Cost {
        let scopes: Vec<&Scope> =
            self.to_merge(clock).into_iter().map(|factor| &self.scopes[factor]).collect();
        let Some(widest) = scopes.iter().max_by_key(|scope| scope.len()) else { return (0, 0, 0) };
        let others = scopes.iter().filter(|scope| !std::ptr::eq(**scope, *widest));
        let gained: BTreeSet<&usize> = others
            .flat_map(|scope| scope.keys())
            .filter(|clock| !widest.contains_key(clock))
            .collect();
        (gained.len(), widest.len() + gained.len(), scopes.len())
    }

    /// Gives the clocks whose cost may have changed.
    fn eliminate(&mut self, clock: usize) -> BTreeSet<usize> {
        let merging = self.to_merge(clock);
        let mut neighbours = BTreeSet::new();
        for factor in self.factors_of.remove(&clock).unwrap_or_default() {
            self.scopes[factor].remove(&clock);
            neighbours.extend(self.scopes[factor].keys());
        }
        if merging.len() > 1 {
            let mut merged = Scope::new();
            for factor in merging {
                let scope = std::mem::take(&mut self.scopes[factor]);
                for other in scope.keys() {
                    self.factors_of.entry(*other).or_default().remove(&factor);
                }
                extend_scope(&mut merged, scope);
            }
            self.add(merged);
        }
        neighbours
    }
}
