//! RV32 on the board `virt`, whose timer is in the core-local interruptor.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub use riscv::asm::wfi as wait_for_interrupt;
use riscv::register::{mie, time};
pub use riscv_rt::entry;

const COUNTS_PER_MICROSECOND: u32 = 10;
/// The register `mtimecmp`. The interrupt is pending while the time is at or past it.
const DEADLINE: *mut u64 = 0x0200_4000 as *mut u64;

static PERIOD: AtomicU32 = AtomicU32::new(0);

/// Starts the timer's interrupt, with a period of up to 600,000 µs.
pub fn start_timer(microseconds: u32) {
    PERIOD.store(microseconds * COUNTS_PER_MICROSECOND, Relaxed);
    rearm_timer();
    // SAFETY: no firmware starts the timer inside a critical section, which this would end.
    unsafe {
        mie::set_mtimer();
        riscv::interrupt::enable();
    }
}

/// Stops the timer. No interrupt of it follows.
pub fn stop_timer() {
    // SAFETY: masking an interrupt breaks no critical section.
    unsafe { mie::clear_mtimer() }
}

/// Ends the present interrupt, and asks for the next.
pub fn rearm_timer() {
    let deadline = time::read64() + u64::from(PERIOD.load(Relaxed));
    // SAFETY: the board has this register. The interrupt is masked, so a half-written value is harmless.
    unsafe { DEADLINE.write_volatile(deadline) }
}
