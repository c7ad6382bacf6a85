//! The walk of a controller on the reference interpreter. `targets/checks/traces/src/controller.rs`
//! is its twin on generated code.

use std::{
    collections::{BTreeSet, HashSet},
    fmt::{self, Write},
};

use ccsl_codegen::{
    Spec,
    differential::{Reference, Rejection},
};
use ccsl_rt::{__private::draw, ViolationKind, policy::Random};

use crate::{
    borrowed,
    walk::{SEED, Walk, allows_inputs, write_names},
};

pub struct ControllerWalk {
    pub reference: Reference,
    inputs: &'static [&'static str],
    random: Random,
    pub seen: Seen,
}

/// What a walk has come across.
#[derive(Default)]
pub struct Seen {
    /// Steps taken in which a clock ticked.
    pub busy_steps: usize,
    /// Steps before which no clock could tick.
    pub blocked_steps: usize,
    pub ticked: BTreeSet<String>,
    pub violations: HashSet<ViolationKind>,
}

impl ControllerWalk {
    pub fn new(spec: &Spec, inputs: &'static [&'static str]) -> Self {
        let reference = Reference::new(spec).unwrap();
        Self { reference, inputs, random: Random::new(SEED), seen: Seen::default() }
    }

    /// What the policy `Random` prefers: it draws a word for each 32 clocks.
    fn preference<'a>(&mut self, clocks: &[&'a str]) -> Vec<&'a str> {
        let mut preferred = Vec::new();
        for chunk in clocks.chunks(32) {
            let word = draw(&mut self.random);
            preferred
                .extend((0..chunk.len()).filter(|bit| word >> bit & 1 == 1).map(|bit| chunk[bit]));
        }
        preferred
    }

    fn write_violation(&mut self, trace: &mut dyn Write, rejection: &Rejection) -> fmt::Result {
        self.seen.violations.insert(rejection.kind());
        write!(trace, "{} in {}; ", rejection.kind(), rejection.label().unwrap_or_default())
    }
}

impl Walk for ControllerWalk {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        let before = self.reference.clone();
        let clocks = borrowed(before.clocks());
        let is_blocked = before.solve(&[], &[], &clocks).is_none_or(|ticks| ticks.is_empty());
        self.seen.blocked_steps += usize::from(is_blocked);

        let quiet = if allows_inputs(number) { &[] } else { self.inputs };
        match before.solve(&[], quiet, &self.preference(&clocks)) {
            Some(ticks) => match self.reference.tick(&borrowed(&ticks)) {
                Ok(()) => {
                    write_names(trace, borrowed(&ticks))?;
                    let mut neighbour = BTreeSet::from_iter(borrowed(&ticks));
                    let changed = clocks[number % clocks.len()];
                    if !neighbour.remove(changed) {
                        neighbour.insert(changed);
                    }
                    if let Err(rejection) = before.clone().tick(&Vec::from_iter(neighbour)) {
                        self.write_violation(trace, &rejection)?;
                    }
                    self.seen.busy_steps += usize::from(!ticks.is_empty());
                    self.seen.ticked.extend(ticks);
                }
                Err(fault) => self.write_violation(trace, &fault)?,
            },
            None => trace.write_str("no step; ")?,
        }
        write_names(trace, self.reference.dead())?;
        writeln!(trace)
    }
}
