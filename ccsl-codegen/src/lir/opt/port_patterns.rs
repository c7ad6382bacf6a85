//! Where a rule allows few combinations of its clocks, its guard functions compare the ticking ones
//! with each combination, instead of asking clock by clock.

use super::Log;
use crate::{
    lir::{
        Expr,
        lower::{controller::Lowering, guard::Guards, variables::TICKS},
        quoted,
    },
    solver::Pattern,
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let rules = lowering.controller.rules.iter().zip(&lowering.solution.rules);
    for ((rule, logic), code) in rules.zip(&lowering.rules) {
        if let Some(patterns) = logic.patterns.as_ref().filter(|_| code.compares_patterns()) {
            log.applied(format!("{} allows {} combinations", quoted(&rule.name), patterns.len()));
        }
    }
    log.otherwise("no guard function has a rule with few combinations of clocks");
}

impl Guards<'_> {
    /// Do exactly the ports of one of `patterns` tick? `None` if there are no patterns.
    pub(crate) fn is_any_of(&self, patterns: &[&Pattern]) -> Option<Expr> {
        patterns.iter().map(|it| TICKS.get().equals(self.masks(&it.ports))).reduce(Expr::or)
    }

    /// For each of `patterns`, a port that ticks in no pattern outside them. For a step that is known
    /// to be allowed, it is enough to look at those.
    pub(crate) fn witnesses(&self, patterns: &[&Pattern]) -> Option<Vec<usize>> {
        let is_other = |pattern: &&_| !patterns.iter().any(|own| std::ptr::eq(*own, *pattern));
        let others = || self.logic.patterns.iter().flatten().filter(is_other);
        let witness = |pattern: &&Pattern| {
            pattern
                .ports
                .iter()
                .copied()
                .find(|port| others().all(|other| !other.ports.contains(port)))
        };
        let mut ports: Vec<usize> = patterns.iter().map(witness).collect::<Option<_>>()?;
        ports.sort_unstable();
        ports.dedup();
        Some(ports)
    }
}
