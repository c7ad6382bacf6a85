//! Makes the calls of a workload, and checks what they give.

use core::{fmt, mem::discriminant, ops::ControlFlow};

use crate::{
    Call, Case, Workload,
    subjects::{Outcome, Scheduled, Subject, input_at},
};

/// Makes a call, and may measure it.
pub trait Meter {
    fn call<S, A, R>(&mut self, function: fn(&mut S, A) -> R, state: &mut S, argument: A) -> R;
}

/// Measures nothing.
pub struct Direct;

impl Meter for Direct {
    fn call<S, A, R>(&mut self, function: fn(&mut S, A) -> R, state: &mut S, argument: A) -> R {
        function(state, argument)
    }
}

/// Which constraint a refusal has to name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    AsTheTwin,
    /// For a spec whose constraints are in another order.
    Any,
}

/// The first call that gives the wrong result.
#[derive(Debug)]
pub struct Difference {
    position: usize,
    call: Call,
    /// `None` if it is two schedulers that differ.
    actual: Option<Outcome>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { position, call: Call { input, expected, .. }, actual } = self;
        write!(f, "call {position}, with input {input:?}, ")?;
        match actual {
            Some(actual) => write!(f, "gives {actual:?} where the twin gives {expected:?}"),
            None => f.write_str("is not the same in `run` and `react`"),
        }
    }
}

/// Replays the workload of the case `C` on the subject `S`.
pub fn replay<C: Case, S: Subject>(
    workload: Workload,
    blame: Blame,
    meter: &mut impl Meter,
) -> Result<(), Difference> {
    let (mut subject, mut position) = (S::default(), 0);
    let end = workload.each_call::<C, _>(&mut |call| {
        if call.restarts {
            subject = S::default();
        }
        let actual = S::outcome(meter.call(S::call, &mut subject, call.input.map(S::input)));
        let is_right = match (actual, call.expected, blame) {
            (Err(Some(one)), Err(Some(other)), Blame::Any) => {
                discriminant(&one) == discriminant(&other)
            }
            _ => actual == call.expected,
        };
        if !is_right {
            return ControlFlow::Break(Difference { position, call, actual: Some(actual) });
        }
        position += 1;
        ControlFlow::Continue(())
    });
    end.break_value().map_or(Ok(()), Err)
}

/// Gives the workload's inputs to `Scheduler::run` and to `Scheduler::react`, which must do the same.
pub fn replay_on_schedulers<C: Case, M: Meter>(
    workload: Workload,
    [run_meter, react_meter]: &mut [M; 2],
) -> Result<(), Difference> {
    let ([mut running, mut reacting], mut position) = (<[Scheduled<C>; 2]>::default(), 0);
    let end = workload.each_call::<C, _>(&mut |call| {
        if call.restarts {
            [running, reacting] = Default::default();
        }
        if !call.is_follow_up {
            let input = call.input.map(input_at);
            let run = run_meter.call(Scheduled::run, &mut running, input);
            let reaction = react_meter.call(Scheduled::react, &mut reacting, input);
            if (run, running.digest) != (reaction, reacting.digest) {
                return ControlFlow::Break(Difference { position, call, actual: None });
            }
        }
        position += 1;
        ControlFlow::Continue(())
    });
    end.break_value().map_or(Ok(()), Err)
}
