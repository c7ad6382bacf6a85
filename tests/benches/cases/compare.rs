//! Replays a workload on a generated controller and on its baseline.

use std::{fmt::Debug, hint::black_box};

use ccsl_rt::{Clock, ClockSet, Controller, Fault, Violation, ViolationKind, policy::Eager};

use super::{
    Operation, Workload,
    baselines::{self, Baseline},
};

/// How many calls of a workload's operation failed, on both sides alike.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub refused: usize,
    pub faulted: usize,
}

pub fn compare<G, B, I>(workload: Workload) -> Result<Tally, String>
where
    G: Controller + Default,
    B: Baseline<I, Mask: Mask>,
    I: Copy + Debug + Into<usize>,
{
    let (mut generated, mut baseline) = (G::default(), B::INITIAL);
    let mut tally = Tally::default();
    for (position, (operation, clocks)) in workload.calls::<G>().into_iter().enumerate() {
        let mask = B::Mask::of(clocks);
        let (actual, expected) = match operation {
            Operation::Tick => (
                call(generated_tick, &mut generated, clocks).map(|()| mask),
                call(baseline_tick, &mut baseline, mask).map(|()| mask),
            ),
            Operation::Step => (
                call(generated_step, &mut generated, clocks).map(B::Mask::of),
                call(baseline_step, &mut baseline, mask),
            ),
        };
        if actual.map_err(|v| (v.kind(), v.constraint_index())) != expected.map_err(blame) {
            return Err(format!(
                "call {position} of {workload:?} is {operation:?} {clocks}: \
                 generated code gives {actual:?}, the baseline {expected:?}"
            ));
        }
        match expected {
            Err(_) if operation != workload.operation => {}
            Err(baselines::Violation::Refused(_)) => tally.refused += 1,
            Err(baselines::Violation::FullQueue(_)) => tally.faulted += 1,
            Ok(_) => {}
        }
    }
    Ok(tally)
}

/// An opaque pointer keeps the optimiser from fitting the function to its one caller.
fn call<S, A, R>(function: fn(&mut S, A) -> R, state: &mut S, argument: A) -> R {
    black_box(function)(state, argument)
}

fn blame<I: Into<usize>>(violation: baselines::Violation<I>) -> (ViolationKind, Option<usize>) {
    let (kind, constraint) = match violation {
        baselines::Violation::Refused(index) => (ViolationKind::Refused, index),
        baselines::Violation::FullQueue(index) => (ViolationKind::Fault(Fault::FullQueue), index),
    };
    (kind, Some(constraint.into()))
}

// The benchmark finds these four functions by name, and counts the instructions inside them.

#[inline(never)]
fn generated_tick<G: Controller>(
    controller: &mut G,
    ticks: ClockSet<G::Clock>,
) -> Result<(), Violation<G::Clock>> {
    controller.tick(ticks)
}

#[inline(never)]
fn generated_step<G: Controller>(
    controller: &mut G,
    must: ClockSet<G::Clock>,
) -> Result<ClockSet<G::Clock>, Violation<G::Clock>> {
    controller.step(must, &mut Eager)
}

#[inline(never)]
fn baseline_tick<B: Baseline<I>, I>(
    baseline: &mut B,
    ticks: B::Mask,
) -> Result<(), baselines::Violation<I>> {
    baseline.tick(ticks)
}

#[inline(never)]
fn baseline_step<B: Baseline<I>, I>(
    baseline: &mut B,
    must: B::Mask,
) -> Result<B::Mask, baselines::Violation<I>> {
    baseline.step(must)
}

/// A baseline's form of a clock set.
pub trait Mask: Copy + Debug + Eq {
    fn of<C: Clock>(clocks: ClockSet<C>) -> Self;
}

impl Mask for u8 {
    fn of<C: Clock>(clocks: ClockSet<C>) -> Self {
        clocks.iter().map(|clock| 1 << clock.index()).sum()
    }
}

impl Mask for u16 {
    fn of<C: Clock>(clocks: ClockSet<C>) -> Self {
        clocks.iter().map(|clock| 1 << clock.index()).sum()
    }
}

impl Mask for u64 {
    fn of<C: Clock>(clocks: ClockSet<C>) -> Self {
        clocks.iter().map(|clock| 1 << clock.index()).sum()
    }
}

impl<const WORDS: usize> Mask for [u32; WORDS] {
    fn of<C: Clock>(clocks: ClockSet<C>) -> Self {
        let mut words = [0; WORDS];
        for index in clocks.iter().map(Clock::index) {
            words[index / 32] |= 1 << (index % 32);
        }
        words
    }
}
