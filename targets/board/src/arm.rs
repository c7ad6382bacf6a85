//! Cortex-M, whose timer is SysTick.

pub use cortex_m::asm::wfi as wait_for_interrupt;
use cortex_m::peripheral::{Peripherals, SCB, SYST, syst::SystClkSource};
pub use cortex_m_rt::entry;

/// The core's clock on `mps2-an385`. On `microbit` it is 16 MHz, so periods are longer there.
const CYCLES_PER_MICROSECOND: u32 = 25;

/// Starts the timer's interrupt, with a period of up to 600,000 µs.
pub fn start_timer(microseconds: u32) {
    let mut timer = systick();
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(microseconds * CYCLES_PER_MICROSECOND - 1);
    timer.clear_current();
    timer.enable_interrupt();
    timer.enable_counter();
}

/// Stops the timer. No interrupt of it follows.
pub fn stop_timer() {
    systick().disable_counter();
    SCB::clear_pendst();
}

/// SysTick reloads by itself.
#[inline]
pub fn rearm_timer() {}

fn systick() -> SYST {
    // SAFETY: only this module uses SysTick, and none of its registers bears on memory safety.
    unsafe { Peripherals::steal() }.SYST
}
