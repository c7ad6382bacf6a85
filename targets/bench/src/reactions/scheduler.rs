//! The instructions of `Scheduler::run`, beside `Scheduler::react` with the same inputs.

#![no_std]
#![no_main]

#[macro_use]
#[expect(dead_code, reason = "a scheduler is not measured as one subject")]
mod table;

use bench_reactions::{Case, Workload, replay_on_schedulers};

use table::{Cost, Table};

const HIGHEST_RATIO: f64 = 1.25;

#[board::entry]
fn main() -> ! {
    let mut table = Table::new(format_args!("`Scheduler::run`"), "`react`", &[]);
    rows!(each_measured_case, row(&mut table));
    rows!(each_family, row(&mut table));
    table.exit()
}

fn row<C: Case>(table: &mut Table) {
    let mut costs = [Cost::default(); 2];
    let agreement = replay_on_schedulers::<C, _>(Workload::measured::<C>(), &mut costs);
    table.expect_agreement(C::NAME, agreement);
    table.compare(C::NAME, costs, 0.0..=HIGHEST_RATIO);
    board::println!();
}
