//! Puts `react` of controllers into an image, with arguments of which the optimiser knows nothing.
//! The image is never run: `targets/run` looks at which functions its code comes from.
#![no_std]

use core::hint::black_box;

use ccsl_rt::{ClockSet, Controller, Run, Scheduler, Violation, policy::Eager};
use machines::ReactionVisitor;

type Outcome<T, M> = Result<T, Violation<<M as Controller>::Clock>>;

/// Links both kinds of `react` of each controller that has generated reactions.
pub struct Linker;

impl ReactionVisitor for Linker {
    fn reactions<M: Controller + Clone + Default>(&mut self, _: &str) {
        black_box([M::default as *const (), react::<M> as _, run_reactions::<M> as _]);
    }

    fn solved_reactions<M: Controller + Clone + Default>(&mut self, _: &str) {}
}

fn react<M: Controller>(
    controller: &mut M,
    input: Option<M::Clock>,
) -> Outcome<ClockSet<M::Clock>, M> {
    controller.react(input)
}

fn run_reactions<M: Controller>(
    scheduler: &mut Scheduler<M, Eager>,
    input: Option<M::Clock>,
    handler: fn(M::Clock),
) -> Outcome<Run, M> {
    scheduler.react(input, handler)
}
