//! The value of a formula, as far as its clocks are known.

use crate::ir::{Formula, Rule};

/// The formulas of a rule, for given results of its tests. `ticks` is by port, and `None`
/// where the clock is still open.
pub(crate) struct Reading<'a, F> {
    pub(crate) rule: &'a Rule,
    pub(crate) tests: &'a [bool],
    pub(crate) ticks: F,
}

impl<F: Fn(usize) -> Option<bool>> Reading<'_, F> {
    /// False only if no values of the open clocks could help.
    pub(crate) fn may_allow(&self) -> bool {
        [&self.rule.allows, &self.rule.limits].iter().all(|part| self.value(part) != Some(false))
    }

    /// The cases that hold. The first acts.
    pub(crate) fn cases(&self) -> impl Iterator<Item = usize> {
        (0..self.rule.cases.len())
            .filter(|&case| self.value(&self.rule.cases[case].when) == Some(true))
    }

    fn value(&self, formula: &Formula) -> Option<bool> {
        match formula {
            Formula::Ticks(port) => (self.ticks)(*port),
            Formula::Test(test) => Some(self.tests[*test]),
            Formula::Only(ticking) => all((0..self.rule.ports.len()).map(|port| {
                (self.ticks)(port).map(|ticks| ticks == ticking.binary_search(&port).is_ok())
            })),
            Formula::Not(inner) => self.value(inner).map(|value| !value),
            Formula::All(parts) => all(parts.iter().map(|part| self.value(part))),
            Formula::Any(parts) => {
                all(parts.iter().map(|part| self.value(part).map(|it| !it))).map(|none| !none)
            }
            Formula::AtMostOne(parts) => {
                let (mut sure, mut possible) = (0, 0);
                for value in parts.iter().map(|part| self.value(part)) {
                    sure += usize::from(value == Some(true));
                    possible += usize::from(value != Some(false));
                }
                (sure > 1 || possible <= 1).then_some(sure <= 1)
            }
        }
    }
}

fn all(values: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for value in values {
        match value {
            Some(false) => return value,
            None => result = None,
            Some(true) => {}
        }
    }
    result
}
