//! The instructions of an eager `step`, beside `react` with the same calls.

#![no_std]
#![no_main]

#[macro_use]
mod table;

use bench_reactions::{
    Blame, Case,
    subjects::{React, Step},
};

use table::Table;

const HIGHEST_RATIO: f64 = 1.25;

#[board::entry]
fn main() -> ! {
    let mut table = Table::new(format_args!("`step(input, &mut Eager)`"), "`react`", &[]);
    rows!(each_measured_case, row(&mut table));
    rows!(each_family, row(&mut table));
    table.exit()
}

fn row<C: Case>(table: &mut Table) {
    let step = table.measure::<C, Step<C>>(Blame::AsTheTwin);
    let react = table.measure::<C, React<C>>(Blame::AsTheTwin);
    table.compare(C::NAME, [step, react], 0.0..=HIGHEST_RATIO);
    board::println!();
}
