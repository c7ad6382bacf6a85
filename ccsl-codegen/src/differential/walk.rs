//! Random walks, and the calls that are made in each state on the way.

use super::{
    Coverage, Test,
    compare::{Bench, Difference, Failure, Pair, Position},
    query::{Demand, Greed, Query, Reacting},
    visited::Visited,
};
use crate::reference::{Bounds, Clocks, Random};

/// How many states are remembered before all are forgotten, so that a long test stays small.
const REMEMBERED_STATES: usize = 4096;

/// A call that showed a difference.
pub(super) type Finding = (Query, Difference);

pub(super) fn run(bench: &mut Bench, test: &Test) -> Result<Coverage, Box<Failure>> {
    let mut walker = Walker::new(bench, test.seed);
    for walk in 0..test.walks {
        let mut trace = Vec::new();
        if let Err((query, difference)) = walker.walk(test.steps, walk % 2 == 0, &mut trace) {
            return Err(Box::new(Failure { trace, query, difference }));
        }
    }
    walker.failed_reaction.map_or(Ok(bench.coverage), Err)
}

/// Makes the calls of a first visit. Gives the allowed steps, or a sample of them.
pub(super) fn survey(bench: &mut Bench, at: &Position) -> Result<Vec<Clocks>, Finding> {
    let mut walker = Walker::new(bench, 0);
    let steps = walker.first_visit(at)?;
    walker.random_calls(at)?;
    Ok(steps)
}

struct Walker<'a, 'b> {
    bench: &'a mut Bench<'b>,
    random: Random,
    /// Apart from `random`, so that reactions have no bearing on where a seed's walks go.
    reacting: Random,
    clock_count: usize,
    visited: Visited,
    /// It is reported last, since a single call that fails is easier to read than a series.
    failed_reaction: Option<Box<Failure>>,
}

impl<'a, 'b> Walker<'a, 'b> {
    fn new(bench: &'a mut Bench<'b>, seed: u64) -> Self {
        let clock_count = bench.initial.reference.outline().visible.len();
        let (random, reacting) = (Random::new(seed), Random::new(!seed));
        Self {
            bench,
            random,
            reacting,
            clock_count,
            visited: Visited::default(),
            failed_reaction: None,
        }
    }

    /// An unbiased walk hovers around its start and never fills a deep buffer. So each walk has
    /// favourite clocks, and a `curious` one also goes to a new state whenever it sees one.
    fn walk(
        &mut self,
        steps: usize,
        curious: bool,
        trace: &mut Vec<Clocks>,
    ) -> Result<(), Finding> {
        if self.visited.len() > REMEMBERED_STATES {
            self.visited = Visited::default();
            self.bench.clear();
        }
        let mut pair = self.bench.initial.clone();
        let current = self.bench.subject.copy(pair.controller);
        let mut favourites = self.random.subset(self.clock_count);
        for round in 0..=steps {
            self.bench.subject.assign(current, pair.controller);
            pair.controller = current;
            let at =
                Position::new(pair.clone()).map_err(|difference| (Query::Steps, difference))?;
            let is_new = self.visited.insert(self.bench.subject, &pair).is_some();
            let mut candidates = if is_new { self.first_visit(&at)? } else { Vec::new() };
            self.random_calls(&at)?;
            if is_new
                && self.failed_reaction.is_none()
                && let Err((query, difference)) = self.reactions(&at)
            {
                self.failed_reaction =
                    Some(Box::new(Failure { trace: trace.clone(), query, difference }));
            }
            if round == steps {
                break;
            }
            if self.random.one_in(if is_new { 64 } else { 8 }) {
                favourites = self.random.subset(self.clock_count);
            }
            let whims = self.random.few(self.clock_count, 2);
            let mut ways = vec![self.allowed_step(&at, &(&favourites ^ &whims))];
            ways.extend((0..3).map(|_| self.random_step(&at)));
            ways.append(&mut candidates);
            if let Some((step, next)) = self.go_on(&at, ways, curious)? {
                trace.push(step);
                pair = next;
                self.bench.coverage.steps += 1;
            }
        }
        Ok(())
    }

    /// Takes the first of the `ways` that does not fault, or if `curious`, that leads somewhere new.
    fn go_on(
        &mut self,
        at: &Position,
        ways: Vec<Clocks>,
        curious: bool,
    ) -> Result<Option<(Clocks, Pair)>, Finding> {
        for needs_novelty in [curious, false] {
            for step in &ways {
                let next =
                    self.bench.tick(at, step).map_err(|it| (Query::Tick(step.clone()), it))?;
                let is_wanted = |next: &Pair| {
                    !needs_novelty || !self.visited.contains(self.bench.subject, next)
                };
                if let Some(next) = next.ok().filter(is_wanted) {
                    return Ok(Some((step.clone(), next)));
                }
            }
        }
        Ok(None)
    }

    /// How many calls of one kind a visit makes.
    fn breadth(&self) -> usize {
        (4096 / self.bench.size()).clamp(4, 64)
    }

    /// The calls that would tell nothing new in a second visit. Gives the allowed steps that it tried.
    fn first_visit(&mut self, at: &Position) -> Result<Vec<Clocks>, Finding> {
        let breadth = self.breadth();
        let listed = self.bench.steps(at).map_err(|difference| (Query::Steps, difference))?;
        let mut steps = self.random.sample(listed, breadth);
        steps.sort_by_cached_key(|step| (step.len(), step.clone()));
        let mut lone_clocks = self.random.sample((0..self.clock_count).collect(), breadth);
        lone_clocks.sort_unstable();
        for ticks in steps.iter().cloned().chain(lone_clocks.into_iter().map(|it| [it].into())) {
            self.ask(at, Query::Tick(ticks))?;
        }
        self.ask(at, Query::Enabled)?;
        self.ask(at, Query::Dead)?;
        Ok(steps)
    }

    /// Reacts to no input and to each one, and then to a few at random, of which one may be no input.
    fn reactions(&mut self, at: &Position) -> Result<(), Finding> {
        let inputs = Vec::from_iter(at.reference.outline().inputs.iter().copied());
        let sample = self.reacting.sample(inputs.clone(), self.breadth());
        for first in sample.into_iter().map(|input| [input].into()).chain([Clocks::new()]) {
            self.ask(at, Query::React(vec![first, Clocks::new()], Reacting::Once))?;
        }
        let mut one_of = |clocks| Clocks::from_iter(self.reacting.sample(clocks, 1));
        let any_clock = one_of((0..self.clock_count).collect());
        let series = vec![one_of(inputs.clone()), any_clock, one_of(inputs), Clocks::new()];
        let way = if self.reacting.one_in(2) { Reacting::Once } else { Reacting::UntilSettled };
        self.ask(at, Query::React(series, way))
    }

    fn random_calls(&mut self, at: &Position) -> Result<(), Finding> {
        let count = self.clock_count;
        for greed in [Greed::Eager, Greed::Lazy] {
            let allowed = self.random_step(at);
            let near_miss = &allowed ^ &self.random.few(count, 2);
            let arbitrary = self.random.subset(count);
            let (bounds, prefer) = (self.bounds(&allowed), self.random.subset(count));
            let Bounds { must, forbid } = self.bounds(&allowed);
            let demand = Demand { must, forbid, allow: self.random.subset(count) };
            for query in [
                Query::Tick(allowed),
                Query::Tick(near_miss),
                Query::Tick(arbitrary),
                Query::Solve { bounds, prefer },
                Query::Step(demand.clone(), greed),
                Query::Explain(demand),
            ] {
                self.ask(at, query)?;
            }
        }
        Ok(())
    }

    /// Arbitrary bounds can seldom be met, so half are a part of an `allowed` step, or nearly.
    fn bounds(&mut self, allowed: &Clocks) -> Bounds {
        let count = self.clock_count;
        if self.random.one_in(2) {
            return Bounds { must: self.random.few(count, 3), forbid: self.random.few(count, 2) };
        }
        let (step, fixed) = (allowed ^ &self.random.few(count, 1), self.random.subset(count));
        Bounds { must: &fixed & &step, forbid: &fixed - &step }
    }

    fn random_step(&mut self, at: &Position) -> Clocks {
        let prefer = self.random.subset(self.clock_count);
        self.allowed_step(at, &prefer)
    }

    /// The empty step if none is allowed.
    fn allowed_step(&self, at: &Position, prefer: &Clocks) -> Clocks {
        at.reference.solve(&Bounds::default(), prefer).unwrap_or_default()
    }

    fn ask(&mut self, at: &Position, query: Query) -> Result<(), Finding> {
        self.bench.ask(at, &query).map_err(|difference| (query, difference))
    }
}
