//! Works out what can die, so that nothing else pays for death.

use super::network::{NamedId, Network, Node, Operator, Part};

/// For each named clock, whether it can die.
pub(super) struct Mortality(Vec<bool>);

impl Mortality {
    /// `killable` tells the clocks that a ClockRDL relation can kill.
    pub(super) fn new(network: &Network, killable: impl Fn(NamedId) -> bool) -> Self {
        let mut threats = Vec::new();
        collect_threats(network, &network.parts, false, &mut threats);
        let mut mortality = Self((0..network.named.len()).map(NamedId).map(killable).collect());
        loop {
            let before = threats.len();
            threats.retain(|&(victim, cause): &(NamedId, &Node)| {
                mortality.0[victim.0] |= mortality.can_die(cause);
                !mortality.0[victim.0]
            });
            if threats.len() == before {
                return mortality;
            }
        }
    }

    pub(super) fn is_mortal(&self, name: NamedId) -> bool {
        self.0[name.0]
    }

    pub(super) fn can_die(&self, node: &Node) -> bool {
        self.dies_given(
            node,
            &node.operands.iter().map(|operand| self.can_die(operand)).collect::<Vec<_>>(),
        )
    }

    /// `operands` tells which of them can die.
    fn dies_given(&self, node: &Node, operands: &[bool]) -> bool {
        match &node.operator {
            Operator::Named(name) => self.is_mortal(*name),
            Operator::Always | Operator::Never => false,
            Operator::Upto | Operator::Wait(_) => true,
            Operator::Filtered(word) | Operator::Deferred(word) if word.repeats_from.is_none() => {
                true
            }
            Operator::Union | Operator::Xor | Operator::Inf | Operator::Then => {
                !operands.contains(&false)
            }
            Operator::Difference => operands[0],
            Operator::Intersection
            | Operator::Sup
            | Operator::Sampled { .. }
            | Operator::Filtered(_)
            | Operator::Periodic { .. }
            | Operator::Deferred(_) => operands.contains(&true),
            // Only a dead name or an empty word can make something dead at birth.
            Operator::Repeat => {
                operands[0]
                    && node.any(&|operator| match operator {
                        Operator::Named(name) => self.is_mortal(*name),
                        Operator::Filtered(word) | Operator::Deferred(word) => {
                            word.letters.is_empty()
                        }
                        _ => false,
                    })
            }
        }
    }
}

/// Each name with an expression whose death can kill it.
fn collect_threats<'n>(
    network: &Network,
    parts: &'n [Part],
    is_in_mode: bool,
    threats: &mut Vec<(NamedId, &'n Node)>,
) {
    for part in parts {
        match part {
            Part::Let { name, value, .. } => threats.push((*name, value)),
            Part::Relation { kind, sides, .. } => {
                threats.extend(
                    network
                        .kills(*kind, sides, is_in_mode)
                        .into_iter()
                        .map(|(victim, cause)| (victim, &sides[cause])),
                );
            }
            Part::Modes(block) => block
                .modes
                .iter()
                .for_each(|mode| collect_threats(network, &mode.parts, true, threats)),
            Part::Foreign(_) => {}
        }
    }
}
