//! A controller in one state, which answers as generated code does: the solver finds the steps, and
//! the interpreter takes them.

use super::Citation;
use crate::{
    ir::{self, ClockKind, Controller, Fault, Interpreter, Value},
    solver::{CircuitEvaluator, Request},
    source::spelling,
};

/// The visible clocks that tick, in order.
pub(crate) type Step = Vec<usize>;

pub(crate) struct Model {
    pub(crate) controller: Controller,
    pub(crate) answerer: CircuitEvaluator,
}

#[derive(Clone)]
pub(crate) struct Instant<'m> {
    model: &'m Model,
    /// Its tests have been evaluated.
    interpreter: Interpreter<'m>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stuck {
    Finished,
    Deadlock,
}

/// Why a step was not taken. Constraints are given as positions in `Controller::origins`.
pub(crate) enum Rejection {
    Refused { constraints: Vec<usize>, is_limit: bool },
    Fault { constraint: usize, fault: ccsl_rt::Fault },
}

impl Model {
    pub(crate) fn names(&self) -> Vec<&str> {
        self.visible().map(|clock| self.controller.clocks[clock].name.as_str()).collect()
    }

    pub(crate) fn visible(&self) -> std::ops::Range<usize> {
        0..self.controller.visible
    }

    pub(crate) fn is_input(&self, clock: usize) -> bool {
        self.controller.clocks[clock].kind == ClockKind::Input
    }

    /// The step as a line of a text trace.
    pub(crate) fn show(&self, step: &[usize]) -> String {
        spelling::step(step.iter().map(|&clock| &*self.controller.clocks[clock].name))
    }

    pub(crate) fn cite(&self, origins: &[usize]) -> Vec<Citation> {
        let cite = |&origin: &usize| {
            let ir::Origin { label, quote, .. } = &self.controller.origins[origin];
            Citation {
                label: label.clone(),
                text: quote.text.clone(),
                file: quote.file.clone(),
                line: quote.line,
            }
        };
        origins.iter().map(cite).collect()
    }

    pub(crate) fn row(&self, step: &[usize]) -> Vec<bool> {
        let mut row = vec![false; self.controller.visible];
        step.iter().for_each(|&clock| row[clock] = true);
        row
    }

    /// The inputs that a request for `must` keeps quiet.
    pub(crate) fn other_inputs(&self, must: &[bool]) -> Vec<bool> {
        self.visible().map(|clock| self.is_input(clock) && !must[clock]).collect()
    }
}

impl<'m> Instant<'m> {
    pub(crate) fn initial(model: &'m Model) -> Self {
        Self::new(model, model.controller.initial_values())
    }

    pub(super) fn new(model: &'m Model, state: Vec<Value>) -> Self {
        let mut interpreter = Interpreter::in_state(&model.controller, state);
        interpreter.evaluate_tests();
        Self { model, interpreter }
    }

    fn request<'a>(&'a self, must: &'a [bool], forbid: &'a [bool]) -> Request<'a> {
        Request { tests: &self.interpreter.tests, must, forbid }
    }

    /// Each argument has a `bool` for each visible clock, or is empty for none.
    pub(crate) fn solve(&self, must: &[bool], forbid: &[bool], prefer: &[bool]) -> Option<Step> {
        let step = self.model.answerer.best(self.request(must, forbid), prefer)?;
        Some(self.model.visible().filter(|&clock| step[clock]).collect())
    }

    /// A minimal set of constraints that refuse a request which has no step.
    pub(crate) fn explain(&self, must: &[bool], forbid: &[bool]) -> Vec<usize> {
        let controller = &self.model.controller;
        let (each, mut members) =
            (controller.checks_per_origin(), vec![true; controller.origins.len()]);
        // Dropping from the back keeps the constraint that a violation names.
        for origin in (0..members.len()).rev() {
            members[origin] = false;
            members[origin] = self.is_feasible(must, forbid, &|check| members[check / each]);
        }
        (0..members.len()).filter(|&origin| members[origin]).collect()
    }

    fn is_feasible(&self, must: &[bool], forbid: &[bool], active: &dyn Fn(usize) -> bool) -> bool {
        self.model.answerer.is_feasible(self.request(must, forbid), active)
    }

    pub(crate) fn refusal(&self, must: &[bool], forbid: &[bool]) -> Rejection {
        let each = self.model.controller.checks_per_origin();
        let is_limit = self.is_feasible(must, forbid, &|check| check % each == 0);
        Rejection::Refused { constraints: self.explain(must, forbid), is_limit }
    }

    /// Takes exactly this step. After a fault, no further step can be taken.
    pub(crate) fn tick(&mut self, ticks: &[usize]) -> Result<(), Rejection> {
        let must = self.model.row(ticks);
        let forbid: Vec<bool> = must.iter().map(|ticks| !ticks).collect();
        let request = self.request(&must, &forbid);
        let step =
            self.model.answerer.best(request, &[]).ok_or_else(|| self.refusal(&must, &forbid))?;
        self.interpreter.advance(&|clock| step[clock.0]).map_err(|(constraint, fault)| {
            Rejection::Fault { constraint: constraint.origin, fault: fault.into() }
        })?;
        self.interpreter.evaluate_tests();
        Ok(())
    }

    pub(crate) fn is_dead(&self, clock: usize) -> bool {
        let flag = self.model.controller.clocks[clock].dead_flag;
        flag.is_some_and(|flag| self.interpreter.state[flag.0] == Value::Bool(true))
    }

    pub(crate) fn stuck(&self) -> Option<Stuck> {
        let all = vec![true; self.model.controller.visible];
        if let Some(step) = self.solve(&[], &[], &all) {
            let mut next = self.clone();
            if !step.is_empty()
                || next.tick(&[]).is_err()
                || next.interpreter.state != self.interpreter.state
            {
                return None;
            }
        }
        let is_finished = self.model.visible().all(|clock| self.is_dead(clock));
        Some(if is_finished { Stuck::Finished } else { Stuck::Deadlock })
    }

    /// For a state in which nothing can tick: what blocks each clock, and all those constraints.
    pub(crate) fn blockers(
        &self,
        clocks: impl Iterator<Item = usize>,
    ) -> (Vec<String>, Vec<usize>) {
        let (mut lines, mut all) = (Vec::new(), Vec::new());
        for clock in clocks {
            let name = &self.model.controller.clocks[clock].name;
            if self.is_dead(clock) {
                lines.push(format!("`{name}` is dead"));
                continue;
            }
            let origins = self.explain(&self.model.row(&[clock]), &[]);
            let labels = self.model.cite(&origins).into_iter().map(|it| format!("`{}`", it.label));
            lines.push(format!("`{name}` is blocked by {}", labels.collect::<Vec<_>>().join(", ")));
            all.extend(origins);
        }
        all.sort_unstable();
        all.dedup();
        (lines, all)
    }

    /// The allowed steps, from the one that agrees best with `near`.
    pub(crate) fn steps_near(&self, near: &[usize]) -> impl Iterator<Item = Step> {
        let near = self.model.row(near);
        std::iter::successors(self.solve(&[], &[], &near), move |last| {
            let last = self.model.row(last);
            // The next step keeps as long a start as it can, and then gives up one preference.
            self.model.visible().rev().filter(|&clock| last[clock] == near[clock]).find_map(
                |clock| {
                    let must = [&last[..clock], &[!near[clock]]].concat();
                    let forbid: Vec<bool> = must.iter().map(|ticks| !ticks).collect();
                    self.solve(&must, &forbid, &near)
                },
            )
        })
    }
}

impl From<Fault> for ccsl_rt::Fault {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Overflow => Self::Overflow,
            Fault::DivisionByZero => Self::DivisionByZero,
            Fault::IndexOutOfRange => Self::IndexOutOfRange,
            Fault::EmptyQueue => Self::EmptyQueue,
            Fault::FullQueue => Self::FullQueue,
            Fault::AssertionFailed => Self::AssertionFailed,
            Fault::LoopLimit => Self::LoopLimit,
        }
    }
}
