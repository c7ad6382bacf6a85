//! The walk of a generated controller by `react`. `tests/tests/firmware/reaction.rs` is its twin on
//! the reference interpreter.

use core::fmt::{self, Write};

use ccsl_rt::{
    Clock, ClockSet, Controller, Scheduler,
    policy::{Eager, Random},
};

use crate::{
    calls::{Call, write_run},
    controller::write_violation,
    walk::{SEED, Walk, write_names},
};

const MOST_INPUTS: usize = 8;

pub struct ReactionWalk<M> {
    controller: M,
    random: Random,
    has_failed: bool,
}

impl<M: Default> ReactionWalk<M> {
    pub fn new() -> Self {
        Self { controller: M::default(), random: Random::new(SEED), has_failed: false }
    }
}

impl<M: Controller + Clone> Walk for ReactionWalk<M> {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        let (clocks, inputs) = (M::Clock::ALL, ClockSet::<M::Clock>::INPUTS);
        let mut positions = [0; MOST_INPUTS];
        positions.iter_mut().zip(inputs).for_each(|(position, input)| *position = input.index());
        let call = Call::draw(
            &mut self.random,
            number,
            self.has_failed,
            clocks.len(),
            &positions[..inputs.len()],
        );
        let clock = call.clock.map(|position| clocks[position]);

        let mut written = Ok(());
        let mut write_tick =
            |tick: M::Clock| written = written.and(write!(trace, "{} ", tick.name()));
        let outcome = if let Some(budget) = call.budget {
            let mut scheduler = Scheduler::new(self.controller.clone(), Eager).with_budget(budget);
            let outcome = scheduler.react(clock, &mut write_tick);
            (self.controller, _) = scheduler.into_parts();
            outcome.map(Some)
        } else {
            self.controller
                .react(clock)
                .map(|ticks| ticks.iter().for_each(write_tick))
                .map(|()| None)
        };
        written?;
        self.has_failed = outcome.is_err();
        match outcome {
            Ok(None) => {}
            Ok(Some(run)) => write_run(trace, run.steps(), run.is_settled())?,
            Err(violation) => write_violation(trace, violation)?,
        }
        write_names(trace, self.controller.dead().iter().map(Clock::name))?;
        writeln!(trace)
    }
}
