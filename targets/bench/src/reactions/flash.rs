//! Exports each `react`, so that `targets/measure` can link it alone, and an array as large as its state.

#![no_std]

use bench_reactions::{
    cases,
    twins::{self, Refusal, Twin},
};
use board as _;
use ccsl_rt::{ClockSet, Controller, Violation};

/// The symbols are `group.case.side.react` and `group.case.side:ram`.
macro_rules! export {
    ($group:ident $case:ident $side:ident, $State:ty, $Input:ty, $Output:ty) => {
        const _: () = {
            #[unsafe(export_name = concat!(stringify!($group), ".", stringify!($case), ".", stringify!($side), ".react"))]
            fn react(this: &mut $State, input: Option<$Input>) -> $Output {
                this.react(input)
            }

            #[unsafe(export_name = concat!(stringify!($group), ".", stringify!($case), ".", stringify!($side), ":ram"))]
            static RAM: [u8; size_of::<$State>()] = [0; _];
        };
    };
}

type ClockOf<G> = <G as Controller>::Clock;
type Reaction<G> = Result<ClockSet<ClockOf<G>>, Violation<ClockOf<G>>>;

macro_rules! export_generated {
    ($group:ident $case:ident $side:ident, $G:ty) => {
        export!($group $case $side, $G, ClockOf<$G>, Reaction<$G>);
    };
}

macro_rules! export_twin {
    ($group:ident $case:ident $side:ident, $T:ty) => {
        export!($group $case $side, $T, <$T as Twin>::Input, Result<<$T as Twin>::Ticks, Refusal>);
    };
}

macro_rules! export_case {
    ($group:ident $case:ident::$Type:ident, $weights:expr $(, $statig:ident)?) => {
        export_generated!($group $case generated, cases::$Type);
        export_twin!($group $case twin, twins::$case::$Type);
        $(export_twin!($group $case $statig, bench_reactions::statecharts::$case::$Type);)?
    };
}

// The further cases take the place of the everyday ones, and the name of their group.
macro_rules! everyday {
    ($($case:tt)*) => { export_case!(everyday $($case)*); };
}
bench_reactions::each_measured_case!(everyday);

#[cfg(feature = "families")]
macro_rules! family {
    ($($case:tt)*) => { export_case!(family $($case)*); };
}
bench_reactions::each_family!(family);

#[cfg(feature = "variants")]
macro_rules! variants {
    ($case:ident::$Type:ident, $($variant:ident = $module:ident),*) => {
        $(export_generated!(variant $case $variant, bench_reactions::variants::$module::$Type);)*
    };
}
#[cfg(feature = "variants")]
bench_reactions::each_varied_case!(variants);
