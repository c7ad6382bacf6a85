//! Prints the tables of `docs/performance.md`, and fails if a figure is past its limit.
//! It counts instructions on RV32, and memory on Cortex-M.

#![no_std]
#![no_main]

mod both_sides;
#[cfg(target_arch = "arm")]
mod memory;
#[cfg_attr(target_arch = "arm", expect(dead_code))]
mod meter;
#[cfg(target_arch = "riscv32")]
mod pairs;
#[cfg(target_arch = "riscv32")]
mod policies;
#[cfg(target_arch = "riscv32")]
mod root;
#[cfg(target_arch = "riscv32")]
mod speed;
mod verdict;

use bench_cases::{Case, Operation, Workload, compare};

use both_sides::BothSides;
use verdict::Verdict;

#[board::entry]
fn main() -> ! {
    let mut verdict = Verdict::default();
    #[cfg(target_arch = "riscv32")]
    {
        speed::report(&mut verdict);
        policies::report();
        pairs::report(&mut verdict);
    }
    #[cfg(target_arch = "arm")]
    memory::report(&mut verdict);
    verdict.exit()
}

fn workload(operation: Operation, calls: usize) -> Workload {
    Workload { operation, seed: 1, calls, refuse_one_in: 10, most_clocks: 1 }
}

/// Runs both sides of a case, which must give the same results.
fn measure<G: Case>(operation: Operation, calls: usize, verdict: &mut Verdict) -> BothSides {
    let mut costs = BothSides::default();
    if let Err(difference) = compare::<G>(workload(operation, calls), &mut costs) {
        verdict.fail(format_args!("{}: {difference}", G::NAME));
    }
    costs
}
