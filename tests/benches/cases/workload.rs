//! Seeded sequences of calls. They follow from the spec's meaning alone, not from how it is compiled.

use core::{iter, ops::ControlFlow};

use ccsl_rt::{Clock, ClockSet, Controller, policy::Eager};

use super::draws::Draws;

/// How often to draw before concluding that the present state offers nothing of the kind wanted.
const DRAWS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Tick,
    Step,
}

impl Operation {
    pub const ALL: [Self; 2] = [Self::Tick, Self::Step];
}

#[derive(Clone, Copy, Debug)]
pub struct Workload {
    pub operation: Operation,
    pub seed: u64,
    /// The number of calls of `operation`.
    pub calls: usize,
    /// One call in this many is meant to be refused.
    pub refuse_one_in: usize,
    /// The most clocks that a request to `step` names besides the inputs of an allowed step, and
    /// that a refused `tick` has wrong.
    pub most_clocks: usize,
}

impl Workload {
    /// Hands the calls to `visit` in order, until it breaks.
    pub fn each_call<G: Controller + Default, B>(
        self,
        mut visit: impl FnMut(Operation, ClockSet<G::Clock>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut walk = Walk { controller: G::default(), draws: Draws(self.seed) };
        // A refusal that the state has no room for is made up for later.
        let mut refusals_due = 0;
        for _ in 0..self.calls {
            if self.operation == Operation::Step {
                // Eager steps alone settle in a short cycle, in which a pipeline refuses nothing.
                let ticks = walk.allowed_step();
                walk.call(Operation::Tick, ticks);
                visit(Operation::Tick, ticks)?;
            }
            refusals_due += usize::from(walk.below(self.refuse_one_in) == 0);
            let refused = if refusals_due > 0 { self.refused_argument(&mut walk) } else { None };
            refusals_due -= usize::from(refused.is_some());
            let argument = refused.unwrap_or_else(|| self.accepted_argument(&mut walk));
            walk.call(self.operation, argument);
            visit(self.operation, argument)?;
        }
        ControlFlow::Continue(())
    }

    fn accepted_argument<G: Controller>(self, walk: &mut Walk<G>) -> ClockSet<G::Clock> {
        let allowed = walk.allowed_step();
        match self.operation {
            Operation::Tick => allowed,
            Operation::Step => {
                let count = walk.below(self.most_clocks + 1);
                walk.pick(count, allowed) | (allowed & ClockSet::INPUTS)
            }
        }
    }

    fn refused_argument<G: Controller>(self, walk: &mut Walk<G>) -> Option<ClockSet<G::Clock>> {
        (0..DRAWS).find_map(|_| {
            let count = 1 + walk.below(self.most_clocks);
            let clocks = walk.pick(count, ClockSet::ALL);
            match self.operation {
                Operation::Tick => {
                    let ticks = walk.allowed_step() ^ clocks;
                    (!walk.controller.accepts(ticks)).then_some(ticks)
                }
                Operation::Step => {
                    let must = clocks | walk.allowed_inputs();
                    walk.controller.plan(must, &mut Eager).is_err().then_some(must)
                }
            }
        })
    }
}

struct Walk<G: Controller> {
    controller: G,
    draws: Draws,
}

impl<G: Controller> Walk<G> {
    fn call(&mut self, operation: Operation, clocks: ClockSet<G::Clock>) {
        // Outcomes are judged when the calls are replayed; here only the state matters.
        match operation {
            Operation::Tick => _ = self.controller.tick(clocks),
            Operation::Step => _ = self.controller.step(clocks, &mut Eager),
        }
    }

    /// Avoids the empty step, which firmware has no reason to report.
    fn allowed_step(&mut self) -> ClockSet<G::Clock> {
        let draw = |_| {
            let prefer: ClockSet<_> =
                G::Clock::ALL.iter().copied().filter(|_| self.below(2) == 0).collect();
            let step = self.controller.solve(ClockSet::EMPTY, ClockSet::EMPTY, prefer);
            step.filter(|step| !step.is_empty())
        };
        (0..DRAWS).find_map(draw).unwrap_or_default()
    }

    /// The inputs of an allowed step. A spec without inputs draws no random number for them.
    fn allowed_inputs(&mut self) -> ClockSet<G::Clock> {
        let inputs = ClockSet::INPUTS;
        if inputs.is_empty() { inputs } else { self.allowed_step() & inputs }
    }

    /// Up to `count` clocks out of `clocks`.
    fn pick(&mut self, count: usize, clocks: ClockSet<G::Clock>) -> ClockSet<G::Clock> {
        let draws = iter::from_fn(|| clocks.iter().nth(self.below(clocks.len().max(1))));
        draws.take(count).collect()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.draws.below(bound)
    }
}
