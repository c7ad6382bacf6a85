//! The random calls of `react`. The host's test includes this file, so that both sides make the same.

use core::fmt::{self, Write};

use ccsl_rt::{__private::draw, policy::Random};

/// One call of `Controller::react` or of `Scheduler::react`.
pub struct Call {
    /// The position of the clock that is passed, which need not be an input.
    pub clock: Option<usize>,
    /// The scheduler's budget, or `None` to call the controller.
    pub budget: Option<u16>,
}

impl Call {
    /// The call of this number, for a controller of so many `clocks` with `inputs` at these positions.
    /// `has_failed` tells whether the call before it did.
    pub fn draw(
        random: &mut Random,
        number: usize,
        has_failed: bool,
        clocks: usize,
        inputs: &[usize],
    ) -> Self {
        let mut below = |bound: usize| draw(random) as usize % bound;
        // The first input is mostly a timer, and delays run out only if it ticks many times in a row.
        let favours_first = number / 50 % 2 == 1 && !has_failed;
        let clock = match below(16) {
            0 => None,
            1 => Some(below(clocks)),
            4.. if favours_first => Some(inputs[0]),
            _ => Some(inputs[below(inputs.len())]),
        };
        let budget = [None, None, None, Some(0), Some(1), Some(2), Some(8), Some(8)][below(8)];
        Self { clock, budget }
    }
}

/// Writes how a run of the scheduler ended.
pub fn write_run(trace: &mut dyn Write, steps: usize, is_settled: bool) -> fmt::Result {
    write!(trace, "{} after {steps}; ", if is_settled { "settled" } else { "cut short" })
}
