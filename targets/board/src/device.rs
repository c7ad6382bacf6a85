//! The little that RTIC needs of a chip's peripheral access crate.

use cortex_m::interrupt::InterruptNumber;

pub use Interrupt as interrupt;

/// The bits of an interrupt's priority that every Cortex-M has.
pub const NVIC_PRIO_BITS: u8 = 2;

/// The interrupts of the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    /// That of a peripheral which no firmware turns on, so software can raise it.
    Spare = 0,
}

// SAFETY: each variant has a number of its own, which never changes.
unsafe impl InterruptNumber for Interrupt {
    fn number(self) -> u16 {
        self as u16
    }
}

// SAFETY: `device.x` defines the symbol as a handler, unless the firmware does.
unsafe extern "C" {
    fn Spare();
}

// SAFETY: `cortex-m-rt` expects the chip's part of the vector table under this name, in this section.
#[unsafe(link_section = ".vector_table.interrupts")]
#[unsafe(no_mangle)]
static __INTERRUPTS: [unsafe extern "C" fn(); 1] = [Spare];
