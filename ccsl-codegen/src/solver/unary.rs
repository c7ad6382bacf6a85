//! A rule's factors, parted into its unary constraints, which are over one clock each, and the rest.

use super::{
    circuit::{Circuit, Signal, Wire},
    diagram::{Level, to_wire},
    lookup::tests_by_value,
    rule::RuleFactor,
};
use crate::ir::Rule;

/// The disabled ports are bits of one word.
pub(super) const MOST_PORTS: usize = 32;

/// For what a rule allows, or for its limits. It means something only if no clock is ever made to tick.
pub(crate) struct UnaryConstraints {
    /// Ports that may tick only while the wire holds.
    pub(crate) groups: Vec<(Wire, Vec<usize>)>,
    /// The same, if the state is one small scalar: the ports that are disabled at each value from 0.
    pub(crate) by_value: Option<Vec<Vec<usize>>>,
    /// What a step without disabled ports still has to meet.
    pub(crate) rest: Wire,
    /// The ports of which at most one may tick, if that is all that `rest` says.
    pub(crate) exclusion: Option<Vec<usize>>,
}

impl RuleFactor {
    pub(super) fn is_unary(&self, rule: &Rule) -> bool {
        self.ports.len() == 1 && rule.ports.len() <= MOST_PORTS
    }
}

pub(super) fn unary_constraints(
    rule: &Rule,
    factors: &[RuleFactor],
    is_limit: bool,
    circuit: &mut Circuit,
) -> UnaryConstraints {
    let ports = rule.ports.len();
    let (single, others): (Vec<&RuleFactor>, Vec<&RuleFactor>) = factors
        .iter()
        .filter(|factor| factor.is_limit == is_limit)
        .partition(|factor| factor.is_unary(rule));
    let mut may_tick = vec![Wire::TRUE; ports.min(MOST_PORTS)];
    let mut rest = Wire::TRUE;
    for factor in &single {
        let [resting, ticking] = [Wire::FALSE, Wire::TRUE].map(|port| {
            to_wire(&factor.nodes, circuit, |circuit, level: Level| {
                level.checked_sub(ports).map_or(port, |test| circuit.input(Signal::OwnTest(test)))
            })
        });
        for &port in factor.ports.keys() {
            may_tick[port] = circuit.and(may_tick[port], ticking);
        }
        // In some states a rule may refuse even the empty step.
        rest = circuit.and(rest, resting);
    }
    let is_all_unary = rest == Wire::TRUE;
    for factor in &others {
        let wire = super::rule::own_wire(&factor.nodes, ports, circuit);
        rest = circuit.and(rest, wire);
    }
    let mut groups: Vec<(Wire, Vec<usize>)> = Vec::new();
    for (port, &wire) in may_tick.iter().enumerate().filter(|(_, wire)| **wire != Wire::TRUE) {
        match groups.iter_mut().find(|group| group.0 == wire) {
            Some(group) => group.1.push(port),
            None => groups.push((wire, vec![port])),
        }
    }
    let disabled = |tests: &Vec<bool>| {
        let refusing = single
            .iter()
            .filter(|factor| !factor.holds(|level| level < ports || tests[level - ports]));
        let mut disabled: Vec<usize> =
            refusing.flat_map(|factor| factor.ports.keys().copied()).collect();
        disabled.sort_unstable();
        disabled.dedup();
        disabled
    };
    // With more values than tests, the tests are shorter.
    let values =
        tests_by_value(rule).filter(|values| groups.len() > 1 && values.len() <= groups.len());
    let exclusion = match others.as_slice() {
        [factor] if factor.is_exclusion && is_all_unary => {
            Some(factor.ports.keys().copied().collect())
        }
        _ => None,
    };
    UnaryConstraints {
        by_value: values.map(|values| values.iter().map(disabled).collect()),
        groups,
        rest,
        exclusion,
    }
}
