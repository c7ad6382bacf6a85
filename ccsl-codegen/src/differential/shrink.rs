//! Makes a failure small. Budgets count calls, not time, so the result is always the same.

use std::collections::VecDeque;

use super::{
    compare::{Bench, Failure, Position},
    query::Query,
    visited::Visited,
    walk::survey,
};
use crate::reference::Clocks;

/// Steps that may be replayed, and states that may be searched, times the size of the spec.
const REPLAY_BUDGET: usize = 8_000_000;
const SEARCH_BUDGET: usize = 40_000;

pub(super) fn shrink(bench: &mut Bench, failure: Failure) -> Failure {
    let budget = REPLAY_BUDGET / bench.size();
    let mut shrinker = Shrinker { bench, best: failure, budget };
    shrinker.edit();
    if let Some(failure) = shrinker.search() {
        shrinker.best = failure;
        shrinker.budget = budget;
        shrinker.edit();
    }
    shrinker.best
}

struct Shrinker<'a, 'b> {
    bench: &'a mut Bench<'b>,
    best: Failure,
    budget: usize,
}

/// Fewer steps are better, then fewer ticks.
fn weight(trace: &[Clocks]) -> (usize, usize) {
    (trace.len(), trace.iter().map(Clocks::len).sum())
}

impl Shrinker<'_, '_> {
    /// Keeps every edit of the trace after which the failure remains.
    fn edit(&mut self) {
        loop {
            let before = weight(&self.best.trace);
            self.drop_runs();
            self.merge_neighbours();
            self.drop_ticks();
            if weight(&self.best.trace) == before {
                break;
            }
        }
        self.simplify_query();
    }

    fn drop_runs(&mut self) {
        let mut length = self.best.trace.len();
        while length > 0 {
            let mut start = 0;
            while start + length <= self.best.trace.len() && self.budget > 0 {
                let trace = &self.best.trace;
                if !self.attempt(&[&trace[..start], &trace[start + length..]].concat()) {
                    start += length.div_ceil(4);
                }
            }
            // A detour that returns to where it began is mostly short, and can have any length.
            length = if length > 8 { length / 2 } else { length - 1 };
        }
    }

    fn merge_neighbours(&mut self) {
        let mut second = 1;
        while second < self.best.trace.len() && self.budget > 0 {
            let mut trace = self.best.trace.clone();
            let merged = trace.remove(second);
            trace[second - 1].extend(merged);
            if !self.attempt(&trace) {
                second += 1;
            }
        }
    }

    /// Drops each clock from the whole trace, then from single steps.
    fn drop_ticks(&mut self) {
        let ticking: Clocks = self.best.trace.iter().flatten().copied().collect();
        for clock in ticking {
            let dropped = Clocks::from([clock]);
            self.attempt(&Vec::from_iter(self.best.trace.iter().map(|step| step - &dropped)));
        }
        for position in (0..self.best.trace.len()).rev() {
            for clock in self.best.trace.get(position).cloned().unwrap_or_default() {
                if self.budget == 0 {
                    return;
                }
                let mut trace = self.best.trace.clone();
                if trace.get_mut(position).is_some_and(|step| step.remove(&clock)) {
                    self.attempt(&trace);
                }
            }
        }
    }

    fn simplify_query(&mut self) {
        let Ok((_, at)) = self.replay(&self.best.trace.clone()) else { return };
        for argument in 0..self.best.query.arguments().len() {
            for clock in self.best.query.arguments()[argument].clone() {
                let mut query = self.best.query.clone();
                query.arguments()[argument].remove(&clock);
                if let Err(difference) = self.bench.ask(&at, &query) {
                    (self.best.query, self.best.difference) = (query, difference);
                }
            }
        }
    }

    /// Makes `trace` the best failure if it is a better one.
    fn attempt(&mut self, trace: &[Clocks]) -> bool {
        if self.budget == 0 {
            return false;
        }
        self.budget = self.budget.saturating_sub(trace.len() + 1);
        let failure = match self.replay(trace) {
            Err(failure) => *failure,
            Ok((trace, at)) => {
                let query = self.best.query.clone();
                let Err(difference) = self.bench.ask(&at, &query) else { return false };
                Failure { trace, query, difference }
            }
        };
        let is_better = weight(&failure.trace) < weight(&self.best.trace);
        if is_better {
            self.best = failure;
        }
        is_better
    }

    /// Skips the steps that both sides reject, as an edit often strands some. Gives those taken.
    fn replay(&mut self, steps: &[Clocks]) -> Result<(Vec<Clocks>, Position), Box<Failure>> {
        self.bench.clear();
        let mut trace = Vec::new();
        let mut pair = self.bench.initial.clone();
        let current = self.bench.subject.copy(pair.controller);
        let mut steps = steps.iter();
        'taken: loop {
            self.bench.subject.assign(current, pair.controller);
            pair.controller = current;
            let at = match Position::new(pair) {
                Ok(at) => at,
                Err(difference) => {
                    return Err(Box::new(Failure { trace, query: Query::Steps, difference }));
                }
            };
            for step in steps.by_ref() {
                match self.bench.tick(&at, step) {
                    Ok(Err(_)) => {}
                    Ok(Ok(next)) => {
                        trace.push(step.clone());
                        pair = next;
                        continue 'taken;
                    }
                    Err(difference) => {
                        return Err(Box::new(Failure {
                            trace,
                            query: Query::Tick(step.clone()),
                            difference,
                        }));
                    }
                }
            }
            return Ok((trace, at));
        }
    }

    /// Looks breadth first for a failure that is no longer than the best, by any route.
    fn search(&mut self) -> Option<Failure> {
        self.bench.clear();
        let mut budget = SEARCH_BUDGET / self.bench.size();
        let mut visited = Visited::default();
        let start = visited.insert(self.bench.subject, &self.bench.initial)?;
        let mut queue = VecDeque::from([(Vec::new(), start)]);
        while let Some((trace, pair)) = queue.pop_front() {
            let at = Position::new(pair).ok()?;
            let outcome = survey(self.bench, &at).and_then(|steps| {
                let query = &self.best.query;
                self.bench.ask(&at, query).map(|()| steps).map_err(|it| (query.clone(), it))
            });
            let steps = match outcome {
                Ok(steps) => steps,
                Err((query, difference)) => return Some(Failure { trace, query, difference }),
            };
            for step in steps {
                if budget > 0
                    && trace.len() < self.best.trace.len()
                    && let Ok(Ok(next)) = self.bench.tick(&at, &step)
                    && let Some(next) = visited.insert(self.bench.subject, &next)
                {
                    budget -= 1;
                    queue.push_back(([&trace[..], &[step]].concat(), next));
                }
            }
        }
        None
    }
}
