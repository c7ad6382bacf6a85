//! The ways to react to an input. What is measured is the inside of each `call`.

use ccsl_rt::{
    Clock, ClockSet, Controller, Request, Run, Scheduler, Violation, ViolationKind, policy::Eager,
};

use crate::twins::{Refusal, Twin};

/// The bits of the clocks that tick, or the refusal. That is `None` if no twin could give it.
pub type Outcome = Result<u128, Option<Refusal>>;

/// `Default` gives the initial state.
pub trait Subject: Default {
    type Input;
    type Output;

    /// The input at this position among the spec's inputs.
    fn input(position: usize) -> Self::Input;

    fn call(&mut self, input: Option<Self::Input>) -> Self::Output;

    fn outcome(output: Self::Output) -> Outcome;

    /// Makes a call that is not measured.
    fn answer(&mut self, input: Option<usize>) -> Outcome {
        Self::outcome(self.call(input.map(Self::input)))
    }
}

/// A twin or a statechart.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Plain<T>(pub T);

impl<T: Twin> Subject for Plain<T> {
    type Input = T::Input;
    type Output = Result<T::Ticks, Refusal>;

    fn input(position: usize) -> T::Input {
        T::INPUTS[position]
    }

    #[inline(never)]
    fn call(&mut self, input: Option<T::Input>) -> Self::Output {
        self.0.react(input)
    }

    fn outcome(output: Self::Output) -> Outcome {
        output.map(Into::into).map_err(Some)
    }
}

/// `Controller::react`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct React<G>(G);

/// `Controller::step` with the eager policy.
#[derive(Default)]
pub struct Step<G>(G);

macro_rules! implement_subject {
    ($Subject:ident, |$controller:ident, $input:ident| $call:expr) => {
        impl<G: Controller + Default> Subject for $Subject<G> {
            type Input = G::Clock;
            type Output = Result<ClockSet<G::Clock>, Violation<G::Clock>>;

            fn input(position: usize) -> G::Clock {
                input_at(position)
            }

            #[inline(never)]
            fn call(&mut self, $input: Option<G::Clock>) -> Self::Output {
                let $controller = &mut self.0;
                $call
            }

            fn outcome(output: Self::Output) -> Outcome {
                output
                    .map(|ticks| ticks.iter().map(|clock| 1 << clock.index()).sum())
                    .map_err(refusal)
            }
        }
    };
}

implement_subject!(React, |controller, input| controller.react(input));
implement_subject!(Step, |controller, input| controller.step(request(input), &mut Eager));

/// A scheduler whose handler does about the least that depends on every clock and on their order.
pub struct Scheduled<G> {
    scheduler: Scheduler<G, Eager>,
    pub(crate) digest: usize,
}

impl<G: Controller + Default> Default for Scheduled<G> {
    fn default() -> Self {
        Self { scheduler: Scheduler::new(G::default(), Eager), digest: 0 }
    }
}

impl<G: Controller> Scheduled<G> {
    #[inline(never)]
    pub(crate) fn run(&mut self, input: Option<G::Clock>) -> Result<Run, Violation<G::Clock>> {
        self.scheduler.run(request(input), |clock| handle(&mut self.digest, clock))
    }

    #[inline(never)]
    pub(crate) fn react(&mut self, input: Option<G::Clock>) -> Result<Run, Violation<G::Clock>> {
        self.scheduler.react(input, |clock| handle(&mut self.digest, clock))
    }
}

#[inline(always)]
fn handle(digest: &mut usize, clock: impl Clock) {
    *digest = digest.wrapping_mul(3).wrapping_add(clock.index() + 1);
}

#[inline(always)]
fn request<C: Clock>(input: Option<C>) -> Request<C> {
    input.map_or(Request::new(), Request::from)
}

pub(crate) fn input_at<C: Clock>(position: usize) -> C {
    ClockSet::INPUTS.iter().nth(position).expect("the case has one weight for each input")
}

fn refusal<C: Clock>(violation: Violation<C>) -> Option<Refusal> {
    let constraint = violation.constraint_index()?.try_into().ok()?;
    match violation.kind() {
        ViolationKind::Refused => Some(Refusal::Refused(constraint)),
        ViolationKind::Limit => Some(Refusal::Limit(constraint)),
        ViolationKind::Fault(_) => Some(Refusal::Fault(constraint)),
        _ => None,
    }
}
