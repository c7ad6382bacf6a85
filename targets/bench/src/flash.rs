//! Exports the measured functions, so that `targets/measure` can link each side of a case alone.

#![no_std]

use bench_cases::baselines::{self, Baseline};
use board as _;
use ccsl_rt::{ClockSet, Controller, Violation, policy::Eager};

macro_rules! export {
    ($name:literal, $Generated:ident, $Baseline:ty, $Index:ty, $calls:literal) => {
        const _: () = {
            type Generated = bench_cases::$Generated;
            type Clock = <Generated as Controller>::Clock;
            type Mask = <$Baseline as Baseline<$Index>>::Mask;
            type Refusal = baselines::Violation<$Index>;

            #[unsafe(export_name = concat!("generated.", stringify!($Generated), ".tick"))]
            fn tick(this: &mut Generated, ticks: ClockSet<Clock>) -> Result<(), Violation<Clock>> {
                this.tick(ticks)
            }

            #[unsafe(export_name = concat!("generated.", stringify!($Generated), ".step"))]
            fn step(
                this: &mut Generated,
                must: ClockSet<Clock>,
            ) -> Result<ClockSet<Clock>, Violation<Clock>> {
                this.step(must, &mut Eager)
            }

            #[unsafe(export_name = concat!("by_hand.", stringify!($Generated), ".tick"))]
            fn tick_by_hand(this: &mut $Baseline, ticks: Mask) -> Result<(), Refusal> {
                this.tick(ticks)
            }

            #[unsafe(export_name = concat!("by_hand.", stringify!($Generated), ".step"))]
            fn step_by_hand(this: &mut $Baseline, must: Mask) -> Result<Mask, Refusal> {
                this.step(must)
            }
        };
    };
}

bench_cases::each_case!(export);
