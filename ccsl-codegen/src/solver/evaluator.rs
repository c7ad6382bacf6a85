//! Runs the solver's gates directly, for the commands that take steps without generating code.

use super::{
    Circuit, Effect, Gate, Operation, Pass, Plan, Row, Signal, Wire, Write,
    factor::{Question, Setting},
    plan,
};
use crate::{ir::Controller, source::Problem};

pub(crate) struct CircuitEvaluator {
    circuit: Circuit,
    best: Plan,
    feasible: Plan,
    clocks: usize,
}

/// What is asked. Rows are by clock, and a clock past their end is `false`.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// By constraint, the result of each test.
    pub(crate) tests: &'a [Vec<bool>],
    pub(crate) must: &'a [bool],
    pub(crate) forbid: &'a [bool],
}

impl CircuitEvaluator {
    /// The plans have one write for each clock, and no operations on words.
    pub(crate) fn new(controller: &Controller) -> Result<Self, Problem> {
        let mut circuit = Circuit::default();
        let rules = super::analyse_rules(controller, &mut circuit)?;
        let lane_of = vec![None; controller.constraints.len()];
        let mut plan = |question| {
            let setting = Setting {
                controller,
                rules: &rules,
                lane_of: &lane_of,
                question,
                split_variable: None,
                by_words: false,
                has_disabled_mask: false,
                checks_per_origin: controller.checks_per_origin(),
            };
            plan::plan(&setting, &mut circuit)
        };
        let (best, feasible) = (plan(Question::Best)?, plan(Question::Feasible)?);
        Ok(Self { circuit, best, feasible, clocks: controller.clocks.len() })
    }

    /// As `Controller::solve`, with the hidden clocks.
    pub(crate) fn best(&self, request: Request, prefer: &[bool]) -> Option<Vec<bool>> {
        let mut rows = self.rows(request, &|_| true);
        rows.narrow(&self.best.narrowing).then_some(())?;
        let prefers = |clock: usize| prefer.get(clock) == Some(&true);
        if let Some(probing) = &self.best.probing {
            let has_step = |rows: &Rows| rows.fresh().narrow(&probing.pass);
            has_step(&rows).then_some(())?;
            for &clock in &probing.clocks {
                if rows.clocks[clock].may_rest && rows.clocks[clock].may_tick {
                    rows.clocks[clock].settle(prefers(clock));
                    let ticks = prefers(clock) == has_step(&rows);
                    rows.clocks[clock].settle(ticks);
                }
            }
        }
        for (index, clock) in rows.clocks.iter_mut().enumerate() {
            clock.phase = clock.may_tick && (prefers(index) || !clock.may_rest);
            clock.ticks = clock.phase;
        }
        rows.write(&self.best.choosing);
        Some(rows.clocks.iter().map(|clock| clock.ticks).collect())
    }

    /// Would there be a step, were these the only checks?
    pub(crate) fn is_feasible(&self, request: Request, active: &dyn Fn(usize) -> bool) -> bool {
        self.rows(request, active).narrow(&self.feasible.narrowing)
    }

    fn rows<'a>(&'a self, request: Request<'a>, active: &'a dyn Fn(usize) -> bool) -> Rows<'a> {
        let clock = |index| ClockRows {
            may_rest: request.must.get(index) != Some(&true),
            may_tick: request.forbid.get(index) != Some(&true),
            phase: false,
            ticks: false,
        };
        Rows {
            circuit: &self.circuit,
            tests: request.tests,
            active,
            clocks: (0..self.clocks).map(clock).collect(),
            known: vec![None; self.circuit.len()],
            pending: Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct ClockRows {
    may_rest: bool,
    may_tick: bool,
    phase: bool,
    ticks: bool,
}

impl ClockRows {
    fn settle(&mut self, ticks: bool) {
        (self.may_rest, self.may_tick) = (!ticks, ticks);
    }
}

struct Rows<'a> {
    circuit: &'a Circuit,
    tests: &'a [Vec<bool>],
    active: &'a dyn Fn(usize) -> bool,
    clocks: Vec<ClockRows>,
    /// By gate. A plan reads a bit only after its last write, so values never go stale.
    known: Vec<Option<bool>>,
    pending: Vec<Wire>,
}

impl Rows<'_> {
    fn fresh(&self) -> Self {
        let known = vec![None; self.known.len()];
        Self { clocks: self.clocks.clone(), known, pending: Vec::new(), ..*self }
    }

    fn narrow(&mut self, pass: &Pass) -> bool {
        self.write(&pass.operations);
        pass.conditions.iter().all(|&condition| self.value(condition))
            && self.clocks.iter().all(|clock| clock.may_rest || clock.may_tick)
    }

    fn write(&mut self, operations: &[Operation]) {
        for operation in operations {
            let Operation::One(Write { clock, effect }) = *operation else { continue };
            match effect {
                Effect::Narrow { rest, tick } => {
                    let (rest, tick) = (self.value(rest), self.value(tick));
                    self.clocks[clock].may_rest &= rest;
                    self.clocks[clock].may_tick &= tick;
                }
                Effect::Choose(ticks) => self.clocks[clock].ticks = self.value(ticks),
            }
        }
    }

    /// No recursion, since a chain of gates can be as long as the spec has clocks.
    fn value(&mut self, wire: Wire) -> bool {
        self.pending.push(wire);
        while let Some(&next) = self.pending.last() {
            match self.known[next.gate()].map_or_else(|| self.gate(next), Ok) {
                Ok(value) => (self.known[next.gate()], _) = (Some(value), self.pending.pop()),
                Err(input) => self.pending.push(input),
            }
        }
        self.known[wire.gate()] == Some(!wire.is_negated())
    }

    /// The value of the wire's gate, or else an input that it waits for.
    fn gate(&self, wire: Wire) -> Result<bool, Wire> {
        let input =
            |wire: Wire| self.known[wire.gate()].map(|it| it != wire.is_negated()).ok_or(wire);
        Ok(match *self.circuit.gate(wire) {
            Gate::True => true,
            Gate::And([left, right]) => input(left)? && input(right)?,
            Gate::Select([condition, then, otherwise]) => {
                input(if input(condition)? { then } else { otherwise })?
            }
            Gate::Input(Signal::Test { constraint, test }) => self.tests[constraint][test],
            Gate::Input(Signal::Bit(Row::MayRest, clock)) => self.clocks[clock].may_rest,
            Gate::Input(Signal::Bit(Row::MayTick, clock)) => self.clocks[clock].may_tick,
            Gate::Input(Signal::Bit(Row::PreferredPhase, clock)) => self.clocks[clock].phase,
            Gate::Input(Signal::Bit(Row::Step, clock)) => self.clocks[clock].ticks,
            Gate::Input(Signal::Bit(Row::Active, check)) => (self.active)(check),
            // Only vector groups and a rule's own logic have other signals.
            Gate::Input(_) => false,
        })
    }
}
