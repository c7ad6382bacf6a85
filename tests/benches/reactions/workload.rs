//! Seeded sequences of calls. The twin says what the spec accepts, so they do not depend on generated code.

use core::ops::ControlFlow;

use crate::{
    Case,
    draws::Draws,
    subjects::{Outcome, Plain, Subject},
    twins::Twin,
};

/// One call in this many is refused, if the spec gives the chance.
const REFUSE_ONE_IN: usize = 10;
/// That of a new `Scheduler`.
const BUDGET: usize = 64;
/// For this many inputs at a time, one source may fall silent, so that timeouts run out.
const STRETCH: usize = 600;
/// The inputs that a stuck spec still gets before it is restarted.
const PATIENCE: usize = 10;

#[derive(Clone, Copy, Debug)]
pub enum Workload {
    /// Inputs come by their weights, and are mostly accepted. Each that is accepted is followed by calls
    /// without one, until nothing more ticks.
    Firmware { seed: u64, calls: usize },
    /// Every input, and none, is as likely as any other in every call.
    Uniform { seed: u64, calls: usize },
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// The position among the spec's inputs.
    pub input: Option<usize>,
    /// The controller goes back to its initial state first.
    pub restarts: bool,
    /// A scheduler would make this call by itself.
    pub is_follow_up: bool,
    /// What the twin gives.
    pub expected: Outcome,
}

impl Workload {
    /// The one that is measured. The rarer an input, the longer the run.
    pub fn measured<C: Case>() -> Self {
        let calls = match C::WEIGHTS.iter().sum::<usize>() {
            0 => 2_000,
            total => (100 * total).max(40_000),
        };
        Self::Firmware { seed: 1, calls }
    }

    /// Hands the calls to `visit` in order, until it breaks.
    pub fn each_call<C: Case, B>(
        self,
        visit: &mut dyn FnMut(Call) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (Self::Firmware { seed, calls } | Self::Uniform { seed, calls }) = self;
        let mut walk = Walk::<C>::new(seed);
        while walk.calls < calls {
            if let Self::Uniform { .. } = self {
                let input = walk.draws.below(C::WEIGHTS.len() + 1).checked_sub(1);
                visit(walk.call(input, false))?;
                continue;
            }
            let input = walk.firmware_input();
            let call = walk.call(input, false);
            visit(call)?;
            for _ in (1..BUDGET).take_while(|_| call.expected.is_ok()) {
                let call = walk.call(None, true);
                visit(call)?;
                if matches!(call.expected, Ok(0) | Err(_)) {
                    break;
                }
            }
        }
        ControlFlow::Continue(())
    }
}

struct Walk<C: Case> {
    twin: Plain<C::Twin>,
    draws: Draws,
    silent: Option<usize>,
    calls: usize,
    refusals: usize,
    inputs: usize,
    inputs_while_stuck: usize,
}

impl<C: Case> Walk<C> {
    fn new(seed: u64) -> Self {
        let (twin, draws) = (Plain::default(), Draws(seed));
        Self { twin, draws, silent: None, calls: 0, refusals: 0, inputs: 0, inputs_while_stuck: 0 }
    }

    fn call(&mut self, input: Option<usize>, is_follow_up: bool) -> Call {
        self.inputs_while_stuck += usize::from(!is_follow_up && self.twin.0.is_stuck());
        let restarts = self.inputs_while_stuck > PATIENCE;
        if restarts {
            (self.twin, self.inputs_while_stuck) = (Plain::default(), 0);
        }
        let expected = self.twin.answer(input);
        self.calls += 1;
        self.refusals += usize::from(expected.is_err());
        Call { input, restarts, is_follow_up, expected }
    }

    fn firmware_input(&mut self) -> Option<usize> {
        let count = C::WEIGHTS.len();
        if self.inputs.is_multiple_of(STRETCH) {
            // In half of the stretches, and never the first input, which is the timer if there is one.
            let source = 1 + self.draws.below(count.saturating_sub(1));
            self.silent = (self.draws.below(2) == 0).then_some(source);
        }
        self.inputs += 1;

        let (twin, silent) = (self.twin.clone(), self.silent);
        let accepted = |input| twin.clone().answer(Some(input)).is_ok();
        let owes_refusal = self.refusals < self.calls / REFUSE_ONE_IN && self.draws.below(2) == 0;
        let refused =
            if owes_refusal { self.pick(|input| (!accepted(input)).into()) } else { None };
        let weight = |input| if accepted(input) { C::WEIGHTS[input] } else { 0 };
        refused
            .or_else(|| self.pick(|input| if silent == Some(input) { 0 } else { weight(input) }))
            .or_else(|| self.pick(weight))
    }

    /// An input, unless every weight is 0.
    fn pick(&mut self, weight: impl Fn(usize) -> usize) -> Option<usize> {
        let mut weights = (0..C::WEIGHTS.len()).map(&weight);
        let (lot, mut sum) = (self.draws.below(weights.clone().sum::<usize>()), 0);
        weights.position(|weight| {
            sum += weight;
            lot < sum
        })
    }
}
