use core::cell::Cell;

use crate::{
    __private::{ConstraintIndex, FAVOURS_SIZE, Machine, NO_CONSTRAINT, Reaction, Vocabulary},
    Clock, ClockSet, Constraint, Explanation, Request, Steps, Violation, ViolationKind,
    policy::{Choices, Eager, Finding, Policy},
};

/// A state machine that knows which clocks may tick together. Generated code implements it.
///
/// Time is a sequence of instants. The clocks that tick in one are a *step*, and a step is *allowed*
/// if every constraint accepts it in the present state. Hidden clocks are worked out inside.
///
/// ```
/// # ccsl_macros::ccsl! { struct Door = clockrdl {
/// #     library l { relation turns clock a b; var first := true; {
/// #         [first] {a} [first := false]; [!first] {b} [first := true];
/// #     } }
/// #     latch: l.turns(clock[open] clock[close])
/// # } }
/// use DoorClock::{Close, Open};
/// use ccsl_rt::{ClockSet, Controller, policy::Lazy};
///
/// let mut door = Door::new(); // `open` and `close` take turns
/// assert!(door.accepts(Open) && !door.accepts(Open | Close));
/// assert_eq!(door.steps().collect::<Vec<_>>(), [ClockSet::EMPTY, Open.into()]);
/// assert_eq!(door.explain(Close).iter().next().unwrap().label(), "latch");
///
/// door.tick(Open)?;
/// assert_eq!(door.solve(ClockSet::EMPTY, ClockSet::EMPTY, ClockSet::ALL), Some(Close.into()));
/// assert_eq!(door.step(Close, &mut Lazy)?, Close.into());
/// # Ok::<(), ccsl_rt::Violation<DoorClock>>(())
/// ```
pub trait Controller: Machine<<Self as Controller>::Clock> {
    /// The enum of its visible clocks.
    type Clock: Clock;

    /// The constraints, in the order of the spec. They take flash only in firmware that uses them.
    const CONSTRAINTS: &'static [Constraint] = <Self::Clock as Vocabulary>::CONSTRAINTS;

    /// Is exactly this step allowed? A step whose action would fault is.
    #[inline]
    fn accepts(&self, ticks: impl Into<ClockSet<Self::Clock>>) -> bool {
        Self::complete(self, &mut Self::widen(ticks.into().bits)).is_ok()
    }

    /// Takes exactly this step.
    ///
    /// # Errors
    /// The step is refused, or an action faults. The state is then unchanged.
    #[inline]
    fn tick(
        &mut self,
        ticks: impl Into<ClockSet<Self::Clock>>,
    ) -> Result<(), Violation<Self::Clock>> {
        let ticks = ticks.into();
        let mut step = Self::widen(ticks.bits);
        match Self::complete(self, &mut step) {
            Ok(()) => advance(self, &step),
            Err(check) if Self::FIRST_DOUBTFUL == NO_CONSTRAINT || check < Self::FIRST_DOUBTFUL => {
                Err(Violation::failed(check))
            }
            Err(_) => Err(refusal(self, Finding::Refused, [&ticks, &!ticks])),
        }
    }

    /// Of all allowed steps that hold `must` and avoid `forbid`, the one that agrees with `prefer` on
    /// the earliest clock where they differ. `None` only if there is no such step.
    ///
    /// Inputs are clocks like any other here; it is a [`Request`] that keeps them quiet.
    #[inline]
    fn solve(
        &self,
        must: impl Into<ClockSet<Self::Clock>>,
        forbid: impl Into<ClockSet<Self::Clock>>,
        prefer: impl Into<ClockSet<Self::Clock>>,
    ) -> Option<ClockSet<Self::Clock>> {
        let (must, forbid, finding) = (must.into(), forbid.into(), Cell::new(Finding::Nothing));
        let choices =
            must.is_disjoint(forbid).then(|| Choices::new(self, [&must, &forbid], &finding))?;
        choices.prefer(prefer).map(|choice| choice.ticks())
    }

    /// The step that `policy` chooses for `request`, without taking it.
    ///
    /// # Errors
    /// No allowed step meets the request.
    #[inline]
    fn plan(
        &self,
        request: impl Into<Request<Self::Clock>>,
        policy: &mut impl Policy<Self::Clock>,
    ) -> Result<ClockSet<Self::Clock>, Violation<Self::Clock>> {
        let mut violation = Violation::DECLINED;
        let step = choose(self, request, policy, &mut violation);
        Ok(ClockSet { bits: Self::visible(step.ok_or(violation)?) })
    }

    /// Lets `policy` choose a step that meets `request`, and takes it.
    ///
    /// # Errors
    /// No allowed step meets the request, or an action faults. The state is then unchanged.
    #[inline]
    fn step(
        &mut self,
        request: impl Into<Request<Self::Clock>>,
        policy: &mut impl Policy<Self::Clock>,
    ) -> Result<ClockSet<Self::Clock>, Violation<Self::Clock>> {
        step(self, request.into(), policy)
    }

    /// Takes the eager step for one input, or for none. That is what [`step`](Self::step) does with
    /// [`Eager`], but firmware that calls only this links no solver.
    ///
    /// ```
    /// # ccsl_macros::ccsl! { spec Blink { input tick; clock toggle = tick.every(2); } }
    /// use BlinkClock::{Tick, Toggle};
    /// use ccsl_rt::{ClockSet, Controller, ViolationKind};
    ///
    /// let mut blink = Blink::new(); // `toggle` is every second `tick`, which is an input
    /// assert_eq!(blink.react(Tick), Ok(Tick | Toggle));
    /// assert_eq!(blink.react(None), Ok(ClockSet::EMPTY));
    /// assert_eq!(blink.react(Toggle).unwrap_err().kind(), ViolationKind::NotAnInput);
    /// ```
    ///
    /// # Errors
    /// Those of [`step`](Self::step), or the clock is not an input. The state is then unchanged.
    #[inline]
    fn react(
        &mut self,
        input: impl Into<Option<Self::Clock>>,
    ) -> Result<ClockSet<Self::Clock>, Violation<Self::Clock>> {
        react(self, input.into())
    }

    /// Every allowed step, the empty one too if it is allowed.
    fn steps(&self) -> Steps<'_, Self> {
        Steps::new(self)
    }

    /// The clocks that tick in at least one allowed step.
    fn enabled(&self) -> ClockSet<Self::Clock> {
        let mut enabled = ClockSet::EMPTY;
        for &clock in Self::Clock::ALL {
            if !enabled.contains(clock) {
                enabled |= self.solve(clock, ClockSet::EMPTY, !enabled).unwrap_or_default();
            }
        }
        enabled
    }

    /// The clocks that the spec has declared dead. They never tick again.
    #[inline]
    fn dead(&self) -> ClockSet<Self::Clock> {
        ClockSet { bits: Self::dead_bits(self) }
    }

    /// A minimal set of constraints that together refuse `request`. It is empty if the request can
    /// be met. It costs about one `solve` per constraint.
    fn explain(&self, request: impl Into<Request<Self::Clock>>) -> Explanation<Self::Clock> {
        let request = request.into();
        Explanation::find(self, request.required(), request.forbidden())
    }
}

#[inline(always)]
pub(crate) fn react<M: Controller>(
    controller: &mut M,
    input: Option<M::Clock>,
) -> Reaction<M::Clock> {
    if const { M::HAS_REACTIONS } {
        return M::reaction(controller, input.map_or(M::Clock::CLOCK_COUNT, Clock::index));
    }
    solved_step(controller, request_for(input)?, &mut Eager)
}

/// # Errors
/// The clock is not an input.
#[inline(always)]
pub(crate) fn request_for<C: Clock>(input: Option<C>) -> Result<Request<C>, Violation<C>> {
    match input {
        Some(clock) if C::HAS_INPUTS && ClockSet::INPUTS.contains(clock) => Ok(clock.into()),
        Some(_) => Err(Violation::NOT_AN_INPUT),
        None => Ok(Request::new()),
    }
}

#[inline(always)]
fn step<M: Controller, P: Policy<M::Clock>>(
    controller: &mut M,
    request: Request<M::Clock>,
    policy: &mut P,
) -> Reaction<M::Clock> {
    if const { M::HAS_REACTIONS && P::__IS_EAGER } {
        if let Some(input) = request.lone_input() {
            return react(controller, input);
        }
        if const { M::Clock::HAS_INPUTS && !FAVOURS_SIZE } {
            return solved_step_apart(controller, request.required(), request.forbidden());
        }
    }
    solved_step(controller, request, policy)
}

/// Apart, so that a reaction does not pay for the registers that the solver needs.
#[inline(never)]
fn solved_step_apart<M: Controller>(
    controller: &mut M,
    must: ClockSet<M::Clock>,
    forbid: ClockSet<M::Clock>,
) -> Reaction<M::Clock> {
    solved_step(controller, Request::from(must).allow(ClockSet::INPUTS).forbid(forbid), &mut Eager)
}

#[inline(always)]
fn solved_step<M: Controller>(
    controller: &mut M,
    request: Request<M::Clock>,
    policy: &mut impl Policy<M::Clock>,
) -> Reaction<M::Clock> {
    let mut violation = Violation::DECLINED;
    let Some(step) = choose(controller, request, policy, &mut violation) else {
        return Err(violation);
    };
    advance(controller, &step)?;
    let ticks = ClockSet { bits: M::visible(step) };
    policy.taken(ticks);
    Ok(ticks)
}

/// The step that `policy` chooses, with its hidden clocks. It gives the violation apart from the
/// step, which a `Result` would have to copy around it.
// Once inlined, what is constant in the request drops out of the solver.
#[inline(always)]
pub(crate) fn choose<M: Controller>(
    controller: &M,
    request: impl Into<Request<M::Clock>>,
    policy: &mut impl Policy<M::Clock>,
    violation: &mut Violation<M::Clock>,
) -> Option<M::Step> {
    let request = request.into();
    if request.is_contradictory() {
        *violation = Violation::new(ViolationKind::Contradiction, NO_CONSTRAINT);
        return None;
    }
    let (must, forbid, finding) =
        (request.required(), request.forbidden(), Cell::new(Finding::Nothing));
    let Some(choice) = policy.choose(Choices::new(controller, [&must, &forbid], &finding)) else {
        *violation = refusal(controller, finding.get(), [&must, &forbid]);
        return None;
    };
    Some(choice.step)
}

#[inline(always)]
pub(crate) fn advance<M: Controller>(
    controller: &mut M,
    step: &M::Step,
) -> Result<(), Violation<M::Clock>> {
    M::advance(controller, step)
        .map_err(|(constraint, fault)| Violation::new(ViolationKind::Fault(fault), constraint))
}

/// Why no step with these required and forbidden clocks was taken, given what is known of that.
#[inline(always)]
fn refusal<M: Controller>(
    controller: &M,
    known: Finding,
    [must, forbid]: [&ClockSet<M::Clock>; 2],
) -> Violation<M::Clock> {
    if let Finding::RefusedBy(check) = known {
        return Violation::failed(check);
    }
    let check = M::first_refusal(controller, &must.bits, &forbid.bits);
    if matches!(known, Finding::Nothing)
        && check == M::Clock::CONSTRAINT_COUNT * M::Clock::CHECKS_EACH
    {
        return Violation::DECLINED;
    }
    Violation::failed(check as ConstraintIndex)
}
