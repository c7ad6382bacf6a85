//! The image that must hold no panic and no formatting.
#![no_std]
#![no_main]

/// Reaches every entry point, so that the linker keeps it.
#[board::entry]
fn main() -> ! {
    machines::visit_all(&mut no_panic::Linker);
    board::exit(0)
}
