use crate::{
    __private::FAVOURS_SIZE,
    ClockSet, Controller, Policy, Request, Violation,
    controller::{advance, choose, react, request_for},
    policy::Eager,
};

/// Owns a controller and a policy, and turns each input into all the ticks that follow from it.
///
/// ```
/// # ccsl_macros::ccsl! { #[ccsl(inputs = "sample")] struct Chain = clockrdl {
/// #     library l {
/// #         relation turns clock a b; var first := true; {
/// #             [first] {a} [first := false]; [!first] {b} [first := true];
/// #         }
/// #         relation chain { clock[sample] clock[filter] clock[send] turns(sample filter) turns(filter send) }
/// #     }
/// #     l.chain
/// # } }
/// use ChainClock::{Filter, Sample, Send};
/// use ccsl_rt::{Scheduler, policy::Eager};
///
/// let mut scheduler = Scheduler::new(Chain::new(), Eager);
/// let mut done = Vec::new();
/// let run = scheduler.run(Sample, |clock| done.push(clock))?;
/// assert_eq!(done, [Sample, Filter, Send]);
/// assert!(run.is_settled());
/// # Ok::<(), ccsl_rt::Violation<ChainClock>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scheduler<M, P> {
    controller: M,
    policy: P,
    budget: u16,
}

/// How one [`Scheduler::run`] went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    steps: u16,
    settled: bool,
}

impl Run {
    /// The number of steps taken, the requested one included.
    pub const fn steps(&self) -> usize {
        self.steps as usize
    }

    /// True if the run ended for lack of anything to do, false if the budget cut it short.
    pub const fn is_settled(&self) -> bool {
        self.settled
    }
}

impl<M: Controller, P: Policy<M::Clock>> Scheduler<M, P> {
    /// A scheduler with a budget of 64 steps a run.
    pub const fn new(controller: M, policy: P) -> Self {
        Self { controller, policy, budget: 64 }
    }

    /// Sets the most steps that one run takes. The requested step is taken whatever the budget.
    #[must_use]
    pub const fn with_budget(mut self, steps: u16) -> Self {
        self.budget = steps;
        self
    }

    /// Takes a step that meets `request`, then steps without inputs until the policy plans an empty
    /// step, which is not taken, or the budget is spent. Clocks that the request forbids stay
    /// forbidden throughout.
    ///
    /// After each step, `handler` gets its ticks in order of declaration.
    ///
    /// # Errors
    /// The request is refused, or an action faults. The steps handled before that stay taken.
    #[inline]
    pub fn run(
        &mut self,
        request: impl Into<Request<M::Clock>>,
        handler: impl FnMut(M::Clock),
    ) -> Result<Run, Violation<M::Clock>> {
        let request = request.into();
        if const { M::HAS_REACTIONS && P::__IS_EAGER } {
            if let Some(input) = request.lone_input() {
                return self.run_reactions(input, handler);
            }
            if !FAVOURS_SIZE {
                return self.run_solver_apart(
                    [request.required(), request.forbidden(), request.held_back()],
                    handler,
                );
            }
        }
        self.run_solver(request, handler)
    }

    #[inline(always)]
    fn run_reactions(
        &mut self,
        mut input: Option<M::Clock>,
        mut handler: impl FnMut(M::Clock),
    ) -> Result<Run, Violation<M::Clock>> {
        let mut steps: u16 = 0;
        loop {
            react(&mut self.controller, input.take())?.iter().for_each(&mut handler);
            steps = steps.saturating_add(1);
            let settled = M::is_settled(&mut self.controller);
            if settled || steps >= self.budget {
                return Ok(Run { steps, settled });
            }
        }
    }

    /// Apart, so that reactions do not pay for the registers that the solver needs.
    #[inline(never)]
    fn run_solver_apart(
        &mut self,
        [must, forbidden, held_back]: [ClockSet<M::Clock>; 3],
        handler: impl FnMut(M::Clock),
    ) -> Result<Run, Violation<M::Clock>> {
        self.run_solver(Request::from(must).forbid(held_back).allow(!forbidden), handler)
    }

    #[inline(always)]
    fn run_solver(
        &mut self,
        mut request: Request<M::Clock>,
        mut handler: impl FnMut(M::Clock),
    ) -> Result<Run, Violation<M::Clock>> {
        let mut steps = 0;
        loop {
            let following = steps > 0;
            let mut violation = Violation::DECLINED;
            let (ticks, step) =
                match choose(&self.controller, request, &mut self.policy, &mut violation) {
                    Some(step) => (ClockSet { bits: M::visible(step) }, step),
                    // A spec may demand an input in every instant. Waiting for one is no error.
                    None if following => return Ok(Run { steps, settled: true }),
                    None => return Err(violation),
                };
            if following && (ticks.is_empty() || steps >= self.budget) {
                return Ok(Run { steps, settled: ticks.is_empty() });
            }
            advance(&mut self.controller, &step)?;
            self.policy.taken(ticks);
            ticks.iter().for_each(&mut handler);
            steps = steps.saturating_add(1);
            request = request.follow_up();
        }
    }

    /// The controller.
    pub const fn controller(&self) -> &M {
        &self.controller
    }

    /// The controller, to tick it directly or replace it.
    pub const fn controller_mut(&mut self) -> &mut M {
        &mut self.controller
    }

    /// The policy.
    pub const fn policy(&self) -> &P {
        &self.policy
    }

    /// The policy, to change it between runs.
    pub const fn policy_mut(&mut self) -> &mut P {
        &mut self.policy
    }

    /// Gives the controller and the policy back.
    pub fn into_parts(self) -> (M, P) {
        (self.controller, self.policy)
    }
}

impl<M: Controller> Scheduler<M, Eager> {
    /// As [`run`](Self::run), for one input or for none. Firmware that calls only this links no solver.
    ///
    /// ```
    /// # ccsl_macros::ccsl! { spec Chain { input sample; clock send; sample alternates send; } }
    /// use ChainClock::{Sample, Send};
    /// use ccsl_rt::{Scheduler, policy::Eager};
    ///
    /// let (mut scheduler, mut done) = (Scheduler::new(Chain::new(), Eager), Vec::new());
    /// scheduler.react(Sample, |clock| done.push(clock))?; // `sample alternates send`
    /// assert_eq!(done, [Sample, Send]);
    /// # Ok::<(), ccsl_rt::Violation<ChainClock>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `run`, or the clock is not an input.
    #[inline]
    pub fn react(
        &mut self,
        input: impl Into<Option<M::Clock>>,
        handler: impl FnMut(M::Clock),
    ) -> Result<Run, Violation<M::Clock>> {
        if const { M::HAS_REACTIONS } {
            return self.run_reactions(input.into(), handler);
        }
        self.run_solver(request_for(input.into())?, handler)
    }
}
