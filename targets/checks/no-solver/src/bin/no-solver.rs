//! The image that must hold no solver.
#![no_std]
#![no_main]

/// Reaches every `react`, so that the linker keeps it.
#[board::entry]
fn main() -> ! {
    machines::visit_reactive(&mut no_solver::Linker);
    board::exit(0)
}
