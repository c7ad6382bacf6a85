//! Backtracking over the clocks, first to last, trying the preferred value of each first.
//!
//! Two shortcuts keep long specs from taking exponential time, and neither can skip a step. A clock
//! is decided early if a condition leaves it one value. A dead end goes back to the latest guess that
//! it depends on, not to the latest guess.

use std::collections::VecDeque;

use super::{Bounds, Clocks, Condition};

/// A condition with more open clocks than this is checked, but not asked about each of them.
const LOOKAHEAD: usize = 8;

/// Yields the allowed steps, best first, each with its best choice of hidden clocks.
pub(super) struct Search<'a> {
    conditions: &'a [Box<dyn Condition>],
    watchers: &'a [Vec<usize>],
    visible_count: usize,
    active: Vec<bool>,
    prefer: Vec<bool>,
    ticks: Vec<Option<bool>>,
    /// In the order in which they were made.
    decisions: Vec<(usize, Cause)>,
    /// No clock before this one is open.
    first_open: usize,
    /// Conditions with a clock decided since they were last checked.
    unchecked: VecDeque<usize>,
    progress: Progress,
}

enum Cause {
    /// The preferred value. The other one is still to be tried.
    Guess,
    /// With these clocks as they are, no step that is still to be found has the other value.
    Follows(Vec<usize>),
}

#[derive(PartialEq)]
enum Progress {
    Searching,
    Found,
    Exhausted,
}

impl<'a> Search<'a> {
    /// For each clock, the conditions that look at it.
    pub(super) fn watchers(conditions: &[Box<dyn Condition>], clocks: usize) -> Vec<Vec<usize>> {
        let mut watchers = vec![Vec::new(); clocks];
        for (position, condition) in conditions.iter().enumerate() {
            condition.clocks().iter().for_each(|&clock| watchers[clock].push(position));
        }
        watchers
    }

    pub(super) fn new(
        conditions: &'a [Box<dyn Condition>],
        watchers: &'a [Vec<usize>],
        visible_count: usize,
        active: Vec<bool>,
    ) -> Self {
        Self {
            conditions,
            watchers,
            visible_count,
            active,
            prefer: vec![false; watchers.len()],
            ticks: vec![None; watchers.len()],
            decisions: Vec::new(),
            first_open: 0,
            unchecked: (0..conditions.len()).collect(),
            progress: Progress::Searching,
        }
    }

    pub(super) fn within(mut self, Bounds { must, forbid }: &Bounds) -> Self {
        if !must.is_disjoint(forbid) {
            self.progress = Progress::Exhausted;
        }
        must.iter().for_each(|&clock| self.decide(clock, true, Cause::Follows(Vec::new())));
        forbid.iter().for_each(|&clock| self.decide(clock, false, Cause::Follows(Vec::new())));
        // The conditions on those clocks are the likeliest to fail, so they go first.
        self.unchecked.rotate_left(self.conditions.len());
        self
    }

    pub(super) fn preferring(mut self, clocks: &Clocks) -> Self {
        clocks.iter().for_each(|&clock| self.prefer[clock] = true);
        self
    }

    fn decide(&mut self, clock: usize, ticks: bool, cause: Cause) {
        self.ticks[clock] = Some(ticks);
        self.decisions.push((clock, cause));
        self.unchecked.extend(&self.watchers[clock]);
    }

    /// Decides the clocks that have one value left. An error holds clocks that cannot all stay as
    /// they are.
    fn propagate(&mut self) -> Result<(), Vec<usize>> {
        while let Some(position) = self.unchecked.pop_front() {
            let condition = &*self.conditions[position];
            if !self.active[position] {
                continue;
            }
            if !condition.may_hold(&self.ticks) {
                return Err(self.decided_clocks(condition));
            }
            if let Some((clock, ticks)) = self.impossible_value(condition) {
                self.decide(clock, !ticks, Cause::Follows(self.decided_clocks(condition)));
            }
        }
        Ok(())
    }

    fn decided_clocks(&self, condition: &dyn Condition) -> Vec<usize> {
        condition.clocks().iter().copied().filter(|&clock| self.ticks[clock].is_some()).collect()
    }

    fn impossible_value(&mut self, condition: &dyn Condition) -> Option<(usize, bool)> {
        let clocks = condition.clocks();
        if clocks.iter().filter(|&&clock| self.ticks[clock].is_none()).count() > LOOKAHEAD {
            return None;
        }
        clocks.iter().flat_map(|&clock| [(clock, false), (clock, true)]).find(|&(clock, ticks)| {
            if self.ticks[clock].is_some() {
                return false;
            }
            self.ticks[clock] = Some(ticks);
            let possible = condition.may_hold(&self.ticks);
            self.ticks[clock] = None;
            !possible
        })
    }

    /// Undoes decisions back to the latest guess behind the `culprits`, and reverses that guess.
    fn retreat(&mut self, culprits: Vec<usize>) {
        let mut blamed = Clocks::from_iter(culprits);
        self.unchecked.clear();
        while let Some((clock, cause)) = self.decisions.pop() {
            self.ticks[clock] = None;
            if !blamed.remove(&clock) {
                continue;
            }
            match cause {
                Cause::Follows(reasons) => blamed.extend(reasons),
                Cause::Guess => {
                    let reasons = Vec::from_iter(blamed);
                    self.decide(clock, !self.prefer[clock], Cause::Follows(reasons));
                    self.first_open = clock;
                    self.progress = Progress::Searching;
                    return;
                }
            }
        }
        self.progress = Progress::Exhausted;
    }
}

impl Iterator for Search<'_> {
    type Item = Clocks;

    fn next(&mut self) -> Option<Clocks> {
        if self.progress == Progress::Found {
            // The next step has to differ in a visible clock.
            self.retreat((0..self.visible_count).collect());
        }
        while self.progress == Progress::Searching {
            let clocks = 0..self.ticks.len();
            if let Err(culprits) = self.propagate() {
                self.retreat(culprits);
            } else if let Some(open) =
                (self.first_open..clocks.end).find(|&clock| self.ticks[clock].is_none())
            {
                self.first_open = open;
                self.decide(open, self.prefer[open], Cause::Guess);
            } else {
                self.progress = Progress::Found;
                return Some(clocks.filter(|&clock| self.ticks[clock] == Some(true)).collect());
            }
        }
        None
    }
}

#[cfg(test)]
mod tests;
