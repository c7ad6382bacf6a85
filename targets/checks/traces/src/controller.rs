//! The walk of a generated controller. `tests/tests/firmware/controller.rs` is its twin on the
//! reference interpreter.

use core::fmt::{self, Write};

use ccsl_rt::{Clock, ClockSet, Controller, Request, Violation, ViolationKind, policy::Random};

use crate::walk::{SEED, Walk, allows_inputs, write_names};

pub struct ControllerWalk<M> {
    controller: M,
    policy: Random,
}

impl<M: Default> ControllerWalk<M> {
    pub fn new() -> Self {
        Self { controller: M::default(), policy: Random::new(SEED) }
    }
}

impl<M: Controller + Clone> Walk for ControllerWalk<M> {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        let inputs = if allows_inputs(number) { ClockSet::INPUTS } else { ClockSet::EMPTY };
        let mut before = self.controller.clone();
        match self.controller.step(Request::new().allow(inputs), &mut self.policy) {
            Ok(ticks) => {
                write_names(trace, ticks.iter().map(Clock::name))?;
                // A step that differs in one clock is often refused, which a policy's step never is.
                let changed = M::Clock::ALL[number % M::Clock::ALL.len()];
                if let Err(violation) = before.tick(ticks ^ changed) {
                    write_violation(trace, violation)?;
                }
            }
            Err(violation) if matches!(violation.kind(), ViolationKind::Fault(_)) => {
                write_violation(trace, violation)?;
            }
            Err(_) => trace.write_str("no step; ")?,
        }
        write_names(trace, self.controller.dead().iter().map(Clock::name))?;
        writeln!(trace)
    }
}

pub fn write_violation<C: Clock>(trace: &mut dyn Write, violation: Violation<C>) -> fmt::Result {
    let label = violation.constraint().map_or("", |constraint| constraint.label());
    write!(trace, "{} in {label}; ", violation.kind())
}
