//! The simplest conditions for the cases of a rule, and its patterns.

use super::{Analysis, NARROW};
use crate::{
    ir::{Formula, Rule},
    solver::{circuit::Wire, diagram::Diagram},
};

/// A pattern's ports are bits of one word.
const PATTERN_PORTS: usize = 32;

/// What a rule does when exactly these of its ports tick.
pub(crate) struct Pattern {
    pub(crate) ports: Vec<usize>,
    pub(crate) allows: Wire,
    /// For each of [`RuleLogic::cases`](super::RuleLogic::cases), its wire given these ports.
    pub(crate) cases: Vec<Wire>,
}

impl Analysis<'_> {
    pub(super) fn patterns(
        &mut self,
        allowed: Diagram,
        cases: &[(usize, Diagram)],
    ) -> Option<Vec<Pattern>> {
        let most = if self.ports > 3 { 2 * self.ports } else { self.ports + 1 };
        if !(2..=PATTERN_PORTS).contains(&self.ports) {
            return None;
        }
        let mut found: Vec<(Vec<usize>, Diagram)> = vec![(Vec::new(), allowed)];
        for port in 0..self.ports {
            let extended = found.into_iter().flat_map(|(ports, rest)| {
                let [quiet, ticking] = self.forest.sides(rest, port);
                [(ports.clone(), quiet), ([ports, vec![port]].concat(), ticking)]
            });
            found = extended.filter(|(_, rest)| *rest != Diagram::FALSE).collect();
            if found.len() > most {
                return None;
            }
        }
        found.sort_by(|left, right| (left.0.len(), &left.0).cmp(&(right.0.len(), &right.0)));
        let patterns = found.into_iter().map(|(ports, allows)| {
            let given_ports = |&(_, condition): &(usize, Diagram)| {
                let side =
                    |rest, port| self.forest.sides(rest, port)[usize::from(ports.contains(&port))];
                let condition = (0..self.ports).fold(condition, side);
                let condition = self.forest.assume(self.circuit, condition, allows);
                self.wire_of(condition)
            };
            let cases = cases.iter().map(given_ports).collect();
            Pattern { allows: self.wire_of(allows), ports, cases }
        });
        Some(patterns.collect())
    }

    pub(super) fn cases(&mut self, rule: &Rule, allowed: Diagram) -> Vec<(usize, Diagram)> {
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
                cases.push((position, condition));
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
