//! Replays a workload on a generated controller and on its baseline.

use core::{fmt, ops::ControlFlow};

use ccsl_rt::{Clock, ClockSet, Controller, Fault, Violation, ViolationKind, policy::Eager};

use super::{
    Operation, Workload,
    baselines::{self, Baseline},
};

/// A generated controller that has a baseline.
pub trait Case: Controller + Clone + Default {
    type Baseline: Baseline<Self::Index, Mask: Mask>;
    /// Wide enough to number the constraints.
    type Index: Copy + Into<usize>;
    /// Cases of one name are one spec in several sizes.
    const NAME: &str;
    /// How many calls the benchmark makes. Large cases get fewer, to keep its run short.
    const CALLS: usize;
}

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Generated,
    ByHand,
}

/// Makes the calls of a workload's operation, and may measure them.
pub trait Meter {
    fn call<S, A, R>(
        &mut self,
        side: Side,
        function: fn(&mut S, A) -> R,
        state: &mut S,
        argument: A,
    ) -> R;
}

/// Measures nothing.
pub struct Direct;

impl Meter for Direct {
    fn call<S, A, R>(
        &mut self,
        _: Side,
        function: fn(&mut S, A) -> R,
        state: &mut S,
        argument: A,
    ) -> R {
        function(state, argument)
    }
}

/// How many calls of a workload's operation failed, on both sides alike.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub refused: usize,
    pub faulted: usize,
}

/// The first call on which the two sides differ.
#[derive(Debug)]
pub struct Difference {
    position: usize,
    operation: Operation,
    /// `None` for a step that was taken.
    errors: [Option<(ViolationKind, Option<usize>)>; 2],
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { position, operation, errors: [actual, expected] } = self;
        write!(
            f,
            "call {position} ({operation:?}) differs; errors: generated {actual:?}, by hand {expected:?}"
        )
    }
}

pub fn compare<G: Case>(workload: Workload, meter: &mut impl Meter) -> Result<Tally, Difference> {
    let (mut generated, mut baseline) = (G::default(), G::Baseline::INITIAL);
    let (mut tally, mut position) = (Tally::default(), 0);
    let outcome = workload.each_call::<G, _>(|operation, clocks| {
        let mask = Mask::of(clocks);
        let is_measured = operation == workload.operation;
        let (actual, expected) = match operation {
            Operation::Tick if !is_measured => (
                generated_tick(&mut generated, clocks).map(|()| mask),
                baseline_tick(&mut baseline, mask).map(|()| mask),
            ),
            Operation::Tick => (
                meter.call(Side::Generated, generated_tick, &mut generated, clocks).map(|()| mask),
                meter.call(Side::ByHand, baseline_tick, &mut baseline, mask).map(|()| mask),
            ),
            Operation::Step => (
                meter.call(Side::Generated, generated_step, &mut generated, clocks).map(Mask::of),
                meter.call(Side::ByHand, baseline_step, &mut baseline, mask),
            ),
        };
        let actual = actual.map_err(|error| (error.kind(), error.constraint_index()));
        let expected = expected.map_err(blame::<G::Index>);
        if actual != expected {
            let errors = [actual.err(), expected.err()];
            return ControlFlow::Break(Difference { position, operation, errors });
        }
        match expected {
            Err((ViolationKind::Refused, _)) if is_measured => tally.refused += 1,
            Err(_) if is_measured => tally.faulted += 1,
            _ => {}
        }
        position += 1;
        ControlFlow::Continue(())
    });
    outcome.break_value().map_or(Ok(tally), Err)
}

fn blame<I: Into<usize>>(violation: baselines::Violation<I>) -> (ViolationKind, Option<usize>) {
    let (kind, constraint) = match violation {
        baselines::Violation::Refused(index) => (ViolationKind::Refused, index),
        baselines::Violation::FullQueue(index) => (ViolationKind::Fault(Fault::FullQueue), index),
    };
    (kind, Some(constraint.into()))
}

// What is measured is the inside of these four functions.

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
pub trait Mask: Copy + Eq {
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
