//! All that a firmware needs to know of its core: how to start, print, exit, sleep and keep time.
#![no_std]

#[cfg_attr(target_arch = "arm", path = "arm.rs")]
#[cfg_attr(target_arch = "riscv32", path = "riscv32.rs")]
mod arch;
#[cfg(target_arch = "arm")]
pub mod device;

#[doc(hidden)]
pub use arch::rearm_timer;
pub use arch::{entry, start_timer, stop_timer};
pub use semihosting::{eprintln, print, println, process::exit};

/// Sleeps until the next interrupt, if `is_idle` holds. Interrupts are masked from the question
/// until the core wakes, so that one in between cannot be slept through.
pub fn sleep_if(is_idle: impl FnOnce() -> bool) {
    critical_section::with(|_| {
        if is_idle() {
            arch::wait_for_interrupt();
        }
    });
}

/// Makes a function the handler of the timer's interrupt.
#[macro_export]
macro_rules! on_timer {
    ($handler:path) => {
        // SAFETY: the start-up crates leave these names for the firmware to define, with this type.
        #[cfg_attr(target_arch = "arm", unsafe(export_name = "SysTick"))]
        #[cfg_attr(target_arch = "riscv32", unsafe(export_name = "MachineTimer"))]
        extern "C" fn timer_interrupt() {
            $crate::rearm_timer();
            $handler();
        }
    };
}
