//! Measures the inside of one call: its instructions on RV32, its bytes of stack on Cortex-M.
//!
//! The call goes through `metered`, which leaves the argument and result registers alone. So nothing
//! of the caller is counted, however the compiler arranges it.

use core::{
    arch::global_asm,
    mem,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

/// The function to call, and afterwards what it cost.
static EXCHANGE: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    fn metered();
}

#[cfg(target_arch = "riscv32")]
global_asm!(
    ".global metered
    metered:
        addi sp, sp, -16
        sw ra, 0(sp)
        sw s0, 4(sp)
        lw t1, {exchange}
        csrr s0, minstret
        jalr t1
        csrr t1, minstret
        sub t1, t1, s0
        addi t1, t1, -2 # the jump and one reading
        sw t1, {exchange}, t2
        lw ra, 0(sp)
        lw s0, 4(sp)
        addi sp, sp, 16
        ret",
    exchange = sym EXCHANGE,
);

// Paints the free stack, makes the call, and looks for the lowest word that has lost its paint.
#[cfg(target_arch = "arm")]
global_asm!(
    ".global metered
    .thumb_func
    metered:
        push {{r4-r8, lr}}
        ldr r4, ={exchange}
        ldr r5, =0xa5c3e187
        sub r6, sp, #4096
        mov r7, sp
    1:  str r5, [r7, #-4]!
        cmp r7, r6
        bne 1b
        ldr r7, [r4]
        blx r7
        mov r7, sp
    2:  ldr r8, [r6]
        cmp r8, r5
        bne 3f
        add r6, #4
        cmp r6, r7
        bne 2b
    3:  sub r7, r6
        str r7, [r4]
        pop {{r4-r8, pc}}
        .ltorg",
    exchange = sym EXCHANGE,
);

/// What a series of calls cost.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    calls: u32,
    total: u64,
    pub worst: usize,
}

impl Cost {
    pub fn call<S, A, R>(&mut self, function: fn(&mut S, A) -> R, state: &mut S, argument: A) -> R {
        EXCHANGE.store(function as usize, Relaxed);
        // SAFETY: `metered` passes the registers on to `function`, and its results back. No
        // measured function has so many arguments that one goes on the stack.
        let metered: fn(&mut S, A) -> R = unsafe { mem::transmute(metered as *const ()) };
        let result = core::hint::black_box(metered)(state, argument);
        let cost = EXCHANGE.load(Relaxed);
        *self = Self {
            calls: self.calls + 1,
            total: self.total + cost as u64,
            worst: self.worst.max(cost),
        };
        result
    }

    pub fn mean(&self) -> f64 {
        self.total as f64 / f64::from(self.calls)
    }
}
