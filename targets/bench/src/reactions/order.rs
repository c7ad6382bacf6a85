//! The instructions of `react` for each variant of a spec, beside those for the spec as it is written.

#![no_std]
#![no_main]

#[expect(unused_macros, reason = "variants have a list of their own")]
mod table;

use core::ops::RangeInclusive;

use bench_reactions::{Blame, cases, subjects::React, variants};

use table::Table;

const RATIOS: RangeInclusive<f64> = 0.85..=1.15;

#[board::entry]
fn main() -> ! {
    let mut table = Table::new(format_args!("`react` at 3"), "Original", &[]);
    macro_rules! case_rows {
        ($case:ident::$Type:ident, $($variant:ident = $module:ident),*) => {
            let original = table.measure::<cases::$Type, React<cases::$Type>>(Blame::AsTheTwin);
            $(
                let cost = table.measure::<cases::$Type, React<variants::$module::$Type>>(Blame::Any);
                table.compare(concat!(stringify!($case), ", ", stringify!($variant)), [cost, original], RATIOS);
                board::println!();
            )*
        };
    }
    bench_reactions::each_varied_case!(case_rows);
    table.exit()
}
