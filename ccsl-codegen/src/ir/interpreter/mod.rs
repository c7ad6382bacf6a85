//! What a step of a controller means. The analyses and the commands all run this one definition.
//!
//! 1. The tests of each constraint are evaluated in the state before the step.
//! 2. The step is allowed if each constraint's `allows` and `limits` hold for those results and ticks.
//! 3. In each constraint, the first case that holds is the one that acts.
//! 4. The actions run in the order of the constraints. If one faults, the step has no next state.
//! 5. The lifecycle settles births and deaths.
//!
//! [`Interpreter::allows`] and [`Interpreter::advance`] take a step as a whole. Its parts are there for
//! callers that cache them: [`Interpreter::results`], [`Reading`], [`Interpreter::act`] and
//! [`Interpreter::follow_lifecycle`].

mod code;
mod formula;
mod lifecycle;

pub(crate) use code::Fault;
pub(crate) use formula::Reading;

use super::{ClockId, Constraint, Controller, Order, Value};
use code::Runner;

/// A controller with values for its variables.
#[derive(Clone)]
pub(crate) struct Interpreter<'c> {
    controller: &'c Controller,
    /// By `StateId`.
    pub(crate) state: Vec<Value>,
    /// The positions of the constraints that take part in a step. `None` for the whole controller.
    part: Option<Vec<usize>>,
    /// For each constraint that takes part, what [`Self::evaluate_tests`] last found.
    pub(crate) tests: Vec<Vec<bool>>,
}

impl<'c> Interpreter<'c> {
    /// In the initial state, with no test evaluated yet.
    pub(crate) fn new(controller: &'c Controller) -> Self {
        Self::in_state(controller, controller.initial_values())
    }

    pub(crate) fn in_state(controller: &'c Controller, state: Vec<Value>) -> Self {
        Self { controller, state, part: None, tests: Vec::new() }
    }

    /// From now on, a step involves only the constraints at these positions, which are sorted, and not
    /// the lifecycle.
    pub(crate) fn restrict_to(&mut self, constraints: Vec<usize>) {
        self.part = Some(constraints);
        self.tests.clear();
    }

    /// Starts a step from the present state. The results serve for any number of calls of
    /// [`Self::allows`] and [`Self::advance`].
    pub(crate) fn evaluate_tests(&mut self) {
        let mut tests = std::mem::take(&mut self.tests);
        let count = self.part.as_ref().map_or(self.controller.constraints.len(), Vec::len);
        tests.resize(count, Vec::new());
        for (member, results) in tests.iter_mut().enumerate() {
            results.clear();
            results.extend(self.results(self.constraint(member)));
        }
        self.tests = tests;
    }

    /// Is the step allowed? `ticks` has to answer for hidden clocks too.
    pub(crate) fn allows(&self, ticks: &impl Fn(ClockId) -> bool) -> bool {
        (0..self.tests.len()).all(|member| self.reading(member, ticks).may_allow())
    }

    /// Takes an allowed step.
    ///
    /// # Errors
    /// The first constraint whose action faults. The step is then not taken: `state` holds no state of
    /// the controller and has to be replaced, while `tests` are still those before the step.
    pub(crate) fn advance(
        &mut self,
        ticks: &impl Fn(ClockId) -> bool,
    ) -> Result<(), (&'c Constraint, Fault)> {
        for member in 0..self.tests.len() {
            let (constraint, case) =
                (self.constraint(member), self.reading(member, ticks).cases().next());
            if let Some(case) = case {
                self.act(constraint, case).map_err(|fault| (constraint, fault))?;
            }
        }
        if self.part.is_none() {
            self.follow_lifecycle(ticks);
        }
        Ok(())
    }

    /// The result of each test of `constraint`. They depend only on its own variables.
    pub(crate) fn results(&mut self, constraint: &'c Constraint) -> impl Iterator<Item = bool> {
        let tests = self.controller.rule_of(constraint).tests.iter();
        tests.map(move |test| self.runner(Some(constraint)).passes(&test.body))
    }

    /// Runs the action of one case, which reads and writes only the variables of `constraint`.
    pub(crate) fn act(&mut self, constraint: &'c Constraint, case: usize) -> Result<(), Fault> {
        let action = &self.controller.rule_of(constraint).cases[case].action;
        self.runner(Some(constraint)).call(action, Vec::new()).map(drop)
    }

    /// Ends a step in which all constraints have acted.
    pub(crate) fn follow_lifecycle(&mut self, ticks: &dyn Fn(ClockId) -> bool) {
        lifecycle::follow(self, &self.controller.lifecycle.after_step, ticks);
    }

    fn runner(&mut self, constraint: Option<&'c Constraint>) -> Runner<'_> {
        Runner::new(self.controller, constraint, &mut self.state)
    }

    /// `member` counts the constraints that take part.
    fn constraint(&self, member: usize) -> &'c Constraint {
        &self.controller.constraints[self.part.as_ref().map_or(member, |part| part[member])]
    }

    fn reading(
        &self,
        member: usize,
        ticks: &impl Fn(ClockId) -> bool,
    ) -> Reading<'_, impl Fn(usize) -> Option<bool>> {
        let constraint = self.constraint(member);
        Reading {
            rule: self.controller.rule_of(constraint),
            tests: &self.tests[member],
            ticks: move |port: usize| Some(ticks(constraint.clocks[port])),
        }
    }
}

/// Follows `orders` from the initial state, and makes the result the initial state.
pub(super) fn follow_at_start(controller: &mut Controller, orders: &[Order]) {
    let mut interpreter = Interpreter::new(controller);
    lifecycle::follow(&mut interpreter, orders, &|_| false);
    let values = interpreter.state;
    controller.state.iter_mut().zip(values).for_each(|(variable, value)| variable.initial = value);
}
