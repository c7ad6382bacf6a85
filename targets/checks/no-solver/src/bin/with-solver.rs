//! The negative control: an image made in the same way, which also asks a controller's solver.
#![no_std]
#![no_main]

use core::hint::black_box;

use ccsl_rt::{ClockSet, Controller, policy::Lazy};
use machines::{Radio, ReactionVisitor};

/// Calls `solve`, `plan` and `explain`, which between them reach each entry to the solver.
#[board::entry]
fn main() -> ! {
    no_solver::Linker.reactions::<Radio>("Radio");
    let (radio, [must, forbid, prefer]) = black_box((Radio::new(), [ClockSet::EMPTY; 3]));
    black_box(radio.solve(must, forbid, prefer));
    black_box(radio.plan(must, &mut Lazy).err());
    black_box(radio.explain(must));
    board::exit(0)
}
