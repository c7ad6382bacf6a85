//! The factors of all constraints, and the groups into which they fall.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Lane, RuleLogic,
    circuit::{Circuit, Row, Signal, Wire},
    diagram::{Diagram, Forest, Level, Node, rebuild},
    rule::{RuleFactor, Unateness},
};
use crate::{graph::Partition, ir::Controller};

/// What a solver is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    /// The best step for a request and a preference.
    Best,
    /// The hidden clocks, given the visible ones.
    Hidden,
    /// Whether a request can be met under some of the constraints.
    Feasible,
    /// `Feasible` and `Best` with one narrowing, which saves flash.
    Both,
}

/// The clocks that a factor depends on.
pub(super) type Scope = BTreeMap<usize, Unateness>;

pub(super) struct Factor<'a> {
    pub(super) constraint: usize,
    /// Its position among the factors of its rule.
    pub(super) position: usize,
    pub(super) template: &'a RuleFactor,
    /// Only the clocks that are to be solved for.
    pub(super) scope: Scope,
}

pub(super) struct Setting<'a> {
    pub(super) controller: &'a Controller,
    pub(super) rules: &'a [RuleLogic],
    pub(super) lane_of: &'a [Option<Lane>],
    pub(super) question: Question,
    /// The request says whether this clock ticks.
    pub(super) split_variable: Option<usize>,
    /// The plan may have lookups, vector operations and exclusions.
    pub(super) by_words: bool,
    /// The check of the request has met the unary constraints, and found that there is a step.
    pub(super) has_disabled_mask: bool,
    pub(super) checks_per_origin: usize,
}

impl<'a> Setting<'a> {
    fn is_unknown(&self, clock: usize) -> bool {
        match self.question {
            Question::Hidden => clock >= self.controller.visible,
            Question::Best | Question::Feasible | Question::Both => {
                Some(clock) != self.split_variable
            }
        }
    }

    pub(super) fn factors(&self) -> Vec<Factor<'a>> {
        let mut factors = Vec::new();
        for (index, constraint) in self.controller.constraints.iter().enumerate() {
            for (position, template) in self.rules[constraint.rule.0].factors.iter().enumerate() {
                if self.has_disabled_mask
                    && (template.ports.is_empty()
                        || template.is_unary(self.controller.rule_of(constraint)))
                {
                    continue;
                }
                let mut scope = Scope::new();
                let clocks = template
                    .ports
                    .iter()
                    .map(|(port, unateness)| (constraint.clocks[*port].0, *unateness));
                extend_scope(&mut scope, clocks.filter(|&(clock, _)| self.is_unknown(clock)));
                // The check that follows the choice of hidden clocks covers the rest.
                if self.question != Question::Hidden || !scope.is_empty() {
                    factors.push(Factor { constraint: index, position, template, scope });
                }
            }
        }
        factors
    }

    /// The check by which a factor can be switched off.
    pub(super) fn switch_of(&self, factor: &Factor) -> Option<usize> {
        let (constraint, is_limit) =
            (&self.controller.constraints[factor.constraint], factor.template.is_limit);
        let always_holds = self.controller.rule_of(constraint).defines && !is_limit;
        (matches!(self.question, Question::Feasible | Question::Both) && !always_holds)
            .then_some(constraint.origin * self.checks_per_origin + usize::from(is_limit))
    }

    /// The factor's diagram, with each unknown clock at the level that `level_of` gives.
    pub(super) fn diagram(
        &self,
        factor: &Factor,
        forest: &mut Forest,
        circuit: &mut Circuit,
        level_of: impl Fn(usize) -> Level,
    ) -> Diagram {
        let clocks = &self.controller.constraints[factor.constraint].clocks;
        let lane = self.lane_of[factor.constraint];
        forest.spend(factor.template.nodes.len());
        let diagram = rebuild(&factor.template.nodes, |node| match node {
            Node::Leaf(wire) => forest.leaf(wire),
            Node::Branch { level, low, high } => {
                let signal = match (clocks.get(level), lane) {
                    (Some(clock), _) if self.is_unknown(clock.0) => {
                        return forest.decide(circuit, level_of(clock.0), low, high);
                    }
                    (Some(clock), _) if self.question == Question::Hidden => {
                        Signal::Bit(Row::Step, clock.0)
                    }
                    (Some(split_variable), _) => Signal::Bit(Row::MayTick, split_variable.0),
                    (None, Some(Lane { group, lane })) => {
                        Signal::Bit(Row::GroupTest { group, test: level - clocks.len() }, lane)
                    }
                    (None, None) => {
                        Signal::Test { constraint: factor.constraint, test: level - clocks.len() }
                    }
                };
                let condition: Wire = circuit.input(signal);
                forest.select(circuit, condition, high, low)
            }
        });
        let Some(check) = self.switch_of(factor) else { return diagram };
        let active = match lane {
            Some(Lane { group, lane }) => {
                circuit.bit(Row::GroupActive { group, is_limit: factor.template.is_limit }, lane)
            }
            None => circuit.bit(Row::Active, check),
        };
        forest.select(circuit, active, diagram, Diagram::TRUE)
    }
}

impl Factor<'_> {
    /// Does it say that at most one of the clocks in its scope ticks, and nothing else?
    fn is_exclusion(&self) -> bool {
        self.template.is_exclusion && self.scope.len() == self.template.ports.len()
    }

    pub(super) fn size(&self) -> usize {
        self.template.nodes.len()
    }
}

pub(super) fn extend_scope(
    scope: &mut Scope,
    clocks: impl IntoIterator<Item = (usize, Unateness)>,
) {
    for (clock, unateness) in clocks {
        scope.entry(clock).and_modify(|known| *known = known.with(unateness)).or_insert(unateness);
    }
}

/// Factors that share clocks, directly or through others.
pub(super) struct Component<'a> {
    /// In order of priority.
    pub(super) clocks: Vec<usize>,
    pub(super) factors: Vec<Factor<'a>>,
}

impl Component<'_> {
    /// Do its factors say that at most one of its clocks ticks, and nothing else?
    pub(super) fn is_exclusion(&self) -> bool {
        if !self.factors.iter().all(Factor::is_exclusion) {
            return false;
        }
        let meets_all = |clock: &usize| {
            let scopes = self
                .factors
                .iter()
                .map(|factor| &factor.scope)
                .filter(|scope| scope.contains_key(clock));
            scopes.flat_map(Scope::keys).collect::<BTreeSet<_>>().len() == self.clocks.len()
        };
        self.factors.iter().any(|factor| factor.scope.len() == self.clocks.len())
            || self.clocks.iter().all(meets_all)
    }
}

/// Each factor must have a clock.
pub(super) fn components(factors: Vec<Factor<'_>>, clocks: usize) -> Vec<Component<'_>> {
    let mut partition = Partition::new(clocks);
    for factor in &factors {
        factor
            .scope
            .keys()
            .zip(factor.scope.keys().skip(1))
            .for_each(|(&clock, &next)| partition.join(clock, next));
    }
    let mut components: BTreeMap<usize, Component> = BTreeMap::new();
    for factor in factors {
        let leader = factor.scope.keys().next().map_or(0, |&clock| partition.leader(clock));
        components
            .entry(leader)
            .or_insert(Component { clocks: Vec::new(), factors: Vec::new() })
            .factors
            .push(factor);
    }
    for clock in 0..clocks {
        if let Some(component) = components.get_mut(&partition.leader(clock)) {
            component.clocks.push(clock);
        }
    }
    components.into_values().collect()
}
