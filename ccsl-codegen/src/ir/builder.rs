//! Puts a controller together, for one front end or for two that work on the same spec.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{
    Clock, ClockId, ClockKind, Condition, Constraint, Controller, Life, Order, Origin, Routine,
    Rule, RuleId, State, StateId, StateVariable, TestTable, Type, Value,
    interpreter::follow_at_start,
};
use crate::{
    limits,
    source::{Problem, Span},
};

/// Longer lists of orders become a routine if they are needed twice.
const SHORT_ORDERS: usize = 3;

/// Until it is finished, clocks are numbered in order of creation.
#[derive(Default)]
pub(crate) struct Builder {
    pub(crate) controller: Controller,
    /// The clocks in order of declaration.
    declared: Vec<ClockId>,
    /// For drafts, whose variables are numbered by `StateId`.
    pub(super) tests: TestTable,
    pub(super) drafted: FxHashMap<Rule, RuleId>,
    dead_flags: BTreeMap<ClockId, StateId>,
    cells: usize,
    unfolded_bytes: usize,
}

impl Builder {
    /// Creates a clock that has no place in the order yet.
    pub(crate) fn reserve_clock(
        &mut self,
        name: String,
        kind: ClockKind,
        span: Span,
    ) -> Result<ClockId, Problem> {
        self.unfold_text(name.len(), span)?;
        let controller = &mut self.controller;
        if controller.clocks.len() == limits::CLOCKS {
            return Err(Problem::limit(
                span,
                format!("more than {} clocks, hidden ones included", limits::CLOCKS),
            ));
        }
        if kind.is_visible() && controller.visible == limits::VISIBLE_CLOCKS {
            let problem = Problem::limit(
                span,
                format!("more than {} visible clocks", limits::VISIBLE_CLOCKS),
            );
            return Err(problem.help("clocks that the firmware need not see can be hidden"));
        }
        controller.visible += usize::from(kind.is_visible());
        controller.clocks.push(Clock { name, kind, docs: Vec::new(), dead_flag: None });
        Ok(ClockId(controller.clocks.len() - 1))
    }

    pub(crate) fn declare(&mut self, clock: ClockId) {
        self.declared.push(clock);
    }

    pub(crate) fn new_clock(
        &mut self,
        name: String,
        kind: ClockKind,
        span: Span,
    ) -> Result<ClockId, Problem> {
        self.reserve_clock(name, kind, span).inspect(|&clock| self.declare(clock))
    }

    /// The clocks created after the first `count` whose ticks are not given by a definition.
    pub(crate) fn clocks_since(&self, count: usize) -> Vec<ClockId> {
        let clocks = &self.controller.clocks;
        (count..clocks.len())
            .filter(|&clock| clocks[clock].kind != ClockKind::Defined)
            .map(ClockId)
            .collect()
    }

    pub(crate) fn new_state(
        &mut self,
        owner: &str,
        name: &str,
        ty: Type,
        initial: Value,
    ) -> StateId {
        self.cells = self.cells.saturating_add(ty.cells());
        self.unfolded_bytes += owner.len() + name.len();
        self.controller.state.push(State {
            owner: owner.to_owned(),
            variable: StateVariable::new(name, ty),
            initial,
            note: String::new(),
        });
        StateId(self.controller.state.len() - 1)
    }

    pub(crate) fn new_flag(&mut self, owner: &str, name: &str) -> StateId {
        self.new_state(owner, name, Type::Bool, Value::Bool(false))
    }

    /// Puts a variable back to the value that it was created with.
    pub(crate) fn reset(&self, variable: StateId) -> Order {
        Order::Set(variable, self.controller.state[variable.0].initial.clone())
    }

    /// The flag that says that the clock is dead for good.
    pub(crate) fn dead_flag(&mut self, clock: ClockId) -> StateId {
        self.known_dead_flag(clock).unwrap_or_else(|| {
            let flag = self.new_flag(&self.controller.clocks[clock.0].name.clone(), "dead");
            self.dead_flags.insert(clock, flag);
            flag
        })
    }

    pub(crate) fn known_dead_flag(&self, clock: ClockId) -> Option<StateId> {
        self.dead_flags.get(&clock).copied()
    }

    /// Gives its position. It also looks at the size of all that has been added so far.
    pub(crate) fn add_origin(&mut self, origin: Origin) -> Result<usize, Problem> {
        if self.controller.origins.len() == limits::CONSTRAINTS {
            return Err(Problem::limit(
                origin.span,
                format!("more than {} constraints", limits::CONSTRAINTS),
            ));
        }
        let docs: usize = origin.docs.iter().map(|line| line.len() + 1).sum();
        self.unfold_text(origin.label.len() + origin.span.range().len() + docs, origin.span)?;
        self.check_size(origin.span)?;
        self.controller.origins.push(origin);
        Ok(self.controller.origins.len() - 1)
    }

    /// Counts text that is copied, or read again, for each use of a relation.
    pub(crate) fn unfold_text(&mut self, bytes: usize, span: Span) -> Result<(), Problem> {
        self.unfolded_bytes += bytes;
        if self.unfolded_bytes <= limits::UNFOLDED_BYTES {
            return Ok(());
        }
        let most = limits::UNFOLDED_BYTES >> 20;
        Err(Problem::limit(
            span,
            format!("with its relations unfolded, the spec has more than {most} MiB of text"),
        ))
    }

    pub(crate) fn check_size(&self, span: Span) -> Result<(), Problem> {
        if self.cells <= limits::VALUE_CELLS {
            return Ok(());
        }
        Err(Problem::limit(
            span,
            format!("the state holds more than {} values", limits::VALUE_CELLS),
        ))
    }

    pub(crate) fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.controller.rules.push(rule);
        RuleId(self.controller.rules.len() - 1)
    }

    /// Constraints act in the order in which they are added.
    pub(crate) fn add_constraint(&mut self, constraint: Constraint) -> usize {
        self.controller.constraints.push(constraint);
        self.controller.constraints.len() - 1
    }

    /// Gives its number.
    pub(crate) fn add_routine(&mut self, name: String, orders: Vec<Order>) -> usize {
        let routines = &mut self.controller.lifecycle.routines;
        routines.push(Routine { name, orders });
        routines.len() - 1
    }

    /// The same orders, in a form that is cheap to repeat.
    pub(crate) fn shared(&mut self, name: String, orders: Vec<Order>) -> Vec<Order> {
        if orders.len() <= SHORT_ORDERS
            && !orders.iter().any(|order| matches!(order, Order::First(_)))
        {
            return orders;
        }
        vec![Order::Run(self.add_routine(name, orders))]
    }

    /// Makes every list of orders in `life` cheap to repeat.
    pub(crate) fn share(&mut self, name: &str, life: Life) -> Life {
        Life {
            start: self.shared(format!("{name}_start"), life.start),
            stop: self.shared(format!("{name}_stop"), life.stop),
            settle: self.shared(format!("{name}_settle"), life.settle),
            ..life
        }
    }

    /// `switches` come after the deaths of a step are settled.
    pub(crate) fn finish(mut self, life: Life, switches: Vec<Order>) -> Controller {
        let settles = !life.settle.is_empty();
        let lifecycle = &mut self.controller.lifecycle;
        lifecycle.after_step = life.births;
        lifecycle.after_step.extend([Order::Again, Order::Settle].into_iter().filter(|_| settles));
        let settles_again = settles && !switches.is_empty();
        lifecycle
            .after_step
            .extend(switches.into_iter().chain(settles_again.then_some(Order::Settle)));
        lifecycle.settle = life.settle;
        // A pass asks for another only by changing a flag, which no later pass changes back.
        let mut passes = 1;
        lifecycle.visit(|order| passes += usize::from(matches!(order, Order::Again)));
        lifecycle.most_passes = passes;

        follow_at_start(
            &mut self.controller,
            &[life.start, vec![Order::Again, Order::Settle]].concat(),
        );
        for (clock, flag) in &self.dead_flags {
            self.controller.clocks[clock.0].dead_flag = Some(*flag);
        }
        self.number_clocks();
        self.controller
    }

    /// Visible clocks first, then free hidden ones, then defined ones, each after those that it needs.
    fn number_clocks(&mut self) {
        let controller = &mut self.controller;
        let count = controller.clocks.len();
        let mut needs: Vec<&[ClockId]> = vec![&[]; count];
        for constraint in controller
            .constraints
            .iter()
            .filter(|constraint| controller.rules[constraint.rule.0].defines)
        {
            needs[constraint.clocks[0].0] = &constraint.clocks[1..];
        }
        let mut by_kind: Vec<ClockId> =
            self.declared.iter().copied().chain((0..count).map(ClockId)).collect();
        by_kind.sort_by_key(|clock| match controller.clocks[clock.0].kind {
            ClockKind::Input | ClockKind::Visible => 0,
            ClockKind::Free => 1,
            ClockKind::Defined => 2,
        });
        let (mut order, mut seen) = (Vec::new(), vec![false; count]);
        for clock in by_kind {
            number_after_needs(clock, &needs, &mut seen, &mut order);
        }

        let mut numbers = vec![ClockId(0); count];
        order.iter().enumerate().for_each(|(number, clock)| numbers[clock.0] = ClockId(number));
        controller.clocks = order.iter().map(|clock| controller.clocks[clock.0].clone()).collect();
        controller
            .constraints
            .iter_mut()
            .flat_map(|constraint| &mut constraint.clocks)
            .for_each(|clock| *clock = numbers[clock.0]);
        controller.lifecycle.conditions_mut(|condition| {
            if let Condition::Ticks(clock) = condition {
                *clock = numbers[clock.0];
            }
        });
    }
}

fn number_after_needs(
    clock: ClockId,
    needs: &[&[ClockId]],
    seen: &mut [bool],
    order: &mut Vec<ClockId>,
) {
    if !std::mem::replace(&mut seen[clock.0], true) {
        needs[clock.0].iter().for_each(|&needed| number_after_needs(needed, needs, seen, order));
        order.push(clock);
    }
}
