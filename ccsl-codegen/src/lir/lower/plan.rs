//! The passes of the solver's plans as statements.

use super::{
    controller::Lowering,
    gates::{Gates, Input, Style},
    rule::is_costly,
    variables::{ACTIVE, FORBID, MAY_REST, MAY_TICK, MUST, PREFER, PREFERRED, WORD},
};
use crate::{
    lir::{
        Block, Closure, Expr, Intrinsic, Name, Node, STEP, Statement, THIS,
        build::{array, boolean, check, clock, number, parts},
        opt::{lookups, vector_operations::Fused},
    },
    solver::{Effect, Operation, Pass, Plan, Row, Signal, VectorOperation, Wire, Write},
};

/// A larger value for one bit is given a name before it is stored, for the reader's sake.
const LARGEST_UNNAMED: usize = 6;

pub(crate) struct PassCode {
    pub(crate) narrowing: Vec<Statement>,
    /// To be asked after `narrowing`.
    pub(crate) has_step: Expr,
    /// It declares `STEP`.
    pub(crate) choosing: Vec<Statement>,
}

/// A row that is worked out as it is read, from its word at `WORD`.
pub(crate) fn view(word: Expr) -> Expr {
    Intrinsic::View.of([Closure::new([WORD], word).into()])
}

/// The lanes of `WORD` whose clocks may rest or tick.
pub(crate) fn possible_lanes() -> Expr {
    MAY_REST.get().word(WORD.get()).bit_or(MAY_TICK.get().word(WORD.get()))
}

pub(crate) fn is_active(position: usize) -> Expr {
    Intrinsic::IsActive.of([ACTIVE.get(), check(position)])
}

impl Lowering<'_> {
    /// The value of `STEP` with its hidden clocks: the right ones, if any fit.
    pub(super) fn hidden(&self, plan: &Plan) -> Block {
        let PassCode { narrowing, choosing, .. } = self.pass(&plan.narrowing, &plan.choosing);
        let mut statements = self.sliced_test_rows();
        statements.extend(
            [MAY_REST, MAY_TICK].map(|row| row.bind(Intrinsic::Inverted.of([self.empty_step()]))),
        );
        statements
            .extend([STEP.bind(STEP.get().dereference()), PREFER.bind(STEP.get().borrow(false))]);
        statements
            .extend(narrowing.into_iter().chain(self.probing(plan).map(Expr::run)).chain(choosing));
        Block::new(statements, STEP.get())
    }

    /// Settles the probed clocks, and is false if there is no step.
    pub(super) fn probing(&self, plan: &Plan) -> Option<Expr> {
        let probing = plan.probing.as_ref()?;
        let PassCode { narrowing, has_step, .. } = self.pass(&probing.pass, &[]);
        let parameters =
            [MAY_REST, MAY_TICK].map(|row| (row.into(), Some(self.step_type()))).into();
        let has_step = Closure { parameters, ..Closure::new([], Block::new(narrowing, has_step)) };
        let [may_rest, may_tick] = [MAY_REST, MAY_TICK].map(|row| row.get().borrow(true));
        Some(Intrinsic::Probe.of([
            may_rest,
            may_tick,
            PREFER.get(),
            self.step_of(&probing.clocks),
            has_step.into(),
        ]))
    }

    pub(crate) fn pass(&self, pass: &Pass, choosing: &[Operation]) -> PassCode {
        let input = |signal| self.input(signal);
        let wires = single_wires(pass.operations.iter().chain(choosing))
            .chain(pass.conditions.iter().copied());
        let mut gates = Gates::new(&self.solution.circuit, Style::Eager, wires, &input);
        let mut narrowing = self.operations(&pass.operations, &mut gates);
        let conditions =
            Vec::from_iter(pass.conditions.iter().map(|&it| gates.output(it, "has step")));
        narrowing.extend(gates.declarations().into_iter().map(|it| [it].into()));
        let choices = self.operations(choosing, &mut gates);
        let [mut narrowing, choices] = [narrowing, choices].map(|blocks| match gates.in_array {
            true => vec![parts(blocks, false, None)],
            false => blocks.into_iter().flat_map(|block| block.statements).collect(),
        });
        narrowing.splice(..0, gates.storage());

        let clocks = self.controller.clocks.len();
        let mut has_step =
            Intrinsic::NoBits(clocks).of([Closure::new([WORD], !possible_lanes()).into()]);
        if !conditions.is_empty() {
            // In an array, so that the expression stays shallow.
            has_step = has_step
                .and(!Intrinsic::Contains.of([array(conditions), boolean(false).borrow(false)]));
        }
        let rows = [MAY_REST.get().borrow(false), MAY_TICK.get().borrow(false), PREFER.get()];
        let preferred = Intrinsic::PreferredView.of(rows.clone());
        let start =
            [PREFERRED.bind(preferred), STEP.bind(Intrinsic::PreferredPhase(clocks).of(rows))];
        PassCode { narrowing, has_step, choosing: start.into_iter().chain(choices).collect() }
    }

    /// Declares `MAY_REST` and `MAY_TICK`. A row that never changes is not stored.
    pub(super) fn rows_from_request(&self, plan: &Plan, may_tick: Option<Expr>) -> Vec<Statement> {
        let start = |row: Row, given: Name| {
            let outside = Intrinsic::Outside.of([given.get()]);
            match changes(plan, row) {
                true => Intrinsic::Store(self.controller.clocks.len()).of([outside.borrow(false)]),
                false => outside,
            }
        };
        let may_tick = may_tick.unwrap_or_else(|| start(Row::MayTick, FORBID));
        vec![MAY_REST.bind(start(Row::MayRest, MUST)), MAY_TICK.bind(may_tick)]
    }

    /// Fills in [`Self::rows`].
    pub(super) fn name_rows(&mut self) {
        self.rows.insert(Row::Active, Name::fresh("active_row"));
        for (group, members) in self.solution.vector_groups.iter().enumerate() {
            let rule = &self.controller.rules[members.rule.0];
            for (is_limit, kind) in [(false, "checks"), (true, "limits")] {
                let name = Name::fresh(format!("active {} {kind}", rule.name));
                self.rows.insert(Row::GroupActive { group, is_limit }, name);
            }
            for test in 0..members.slices().map_or(0, |slices| slices.tests.len()) {
                self.rows.insert(
                    Row::GroupTest { group, test },
                    Name::fresh(self.group_test_name(group, test)),
                );
            }
        }
    }

    /// Declares the rows of active checks.
    pub(crate) fn active_rows(&self) -> Vec<Statement> {
        let declare = |(row, name): (&Row, &Name)| {
            let operands = match *row {
                Row::GroupActive { group, is_limit } => {
                    let group = &self.solution.vector_groups[group];
                    self.checks_of(group.first, group.stride, group.lanes(), is_limit).operands()
                }
                Row::Active => {
                    [0, 1, self.controller.origins.len() * self.checks_per_origin].map(number)
                }
                _ => return None,
            };
            Some(name.bind(Intrinsic::Gather.of([ACTIVE.get()].into_iter().chain(operands))))
        };
        self.rows.iter().filter_map(declare).collect()
    }

    pub(crate) fn row(&self, row: Row) -> Expr {
        match row {
            Row::MayRest => MAY_REST.get(),
            Row::MayTick => MAY_TICK.get(),
            Row::PreferredPhase => PREFERRED.get(),
            Row::Step => STEP.get(),
            Row::GroupTest { group, test } if !self.rows.contains_key(&row) => {
                THIS.get().field(&self.layout.groups[group].tests[test])
            }
            Row::Active | Row::GroupActive { .. } | Row::GroupTest { .. } => self.rows[&row].get(),
        }
    }

    /// A position in a row: a clock, or else a lane or a check.
    pub(crate) fn index_in(row: Row, index: usize) -> Expr {
        match row {
            Row::MayRest | Row::MayTick | Row::PreferredPhase | Row::Step => clock(index),
            _ => number(index),
        }
    }

    /// A test of a constraint that is in no vector group.
    pub(super) fn test(&self, constraint: usize, test: usize) -> Input {
        let rule = self.controller.constraints[constraint].rule.0;
        let callable = &self.rules[rule].tests[test];
        let name = is_costly(&self.controller.rules[rule].tests[test])
            .then(|| format!("{} holds", callable.name.hint()));
        Input { value: callable.ask(&self.layout.places[constraint]), name }
    }

    pub(crate) fn input(&self, signal: Signal) -> Input {
        match signal {
            Signal::Bit(Row::Active, check) => is_active(check).into(),
            Signal::Bit(row, index) => self.row(row).bit(Self::index_in(row, index)).into(),
            Signal::Test { constraint, test } => self.test(constraint, test),
            Signal::Port(_) | Signal::OwnTest(_) => boolean(false).into(),
        }
    }

    fn operations(&self, operations: &[Operation], gates: &mut Gates) -> Vec<Block> {
        let mut blocks = Vec::new();
        for operation in operations {
            match operation {
                Operation::Vector(vector) => {
                    blocks.push([self.vector_operation(vector, Fused::default())].into())
                }
                Operation::One(write) => {
                    for (row, wire) in targets(write) {
                        let subject = &self.controller.clocks[write.clock].name;
                        let value = gates.output(wire, subject);
                        blocks.extend(gates.declarations().into_iter().map(|it| [it].into()));
                        blocks.push(self.write_bit(row, write.clock, value));
                    }
                }
            }
        }
        blocks
    }

    fn write_bit(&self, row: Row, position: usize, value: Expr) -> Block {
        let (intrinsic, meaning) = match row {
            Row::MayRest => (Intrinsic::KeepIf, "may rest"),
            Row::MayTick => (Intrinsic::KeepIf, "may tick"),
            _ => (Intrinsic::Put, "ticks"),
        };
        let write = |value| intrinsic.of([self.row(row), clock(position), value]).run();
        if Node::Expr(&value).size() <= LARGEST_UNNAMED {
            return [write(value)].into();
        }
        let name = Name::fresh(format!("{} {meaning}", self.controller.clocks[position].name));
        [name.bind(value), write(name.get())].into()
    }
}

/// The rows that a write changes, each with its wire.
pub(crate) fn targets(write: &Write) -> Vec<(Row, Wire)> {
    match write.effect {
        Effect::Narrow { rest, tick } => [(Row::MayRest, rest), (Row::MayTick, tick)]
            .into_iter()
            .filter(|target| target.1 != Wire::TRUE)
            .collect(),
        Effect::Choose(ticks) => vec![(Row::Step, ticks)],
    }
}

/// A vector operation has its own gates.
fn single_wires<'o>(operations: impl Iterator<Item = &'o Operation>) -> impl Iterator<Item = Wire> {
    operations
        .flat_map(|operation| match operation {
            Operation::One(write) => targets(write),
            Operation::Vector(_) => Vec::new(),
        })
        .map(|target| target.1)
}

/// Does the plan write to `MayRest` or `MayTick`?
fn changes(plan: &Plan, row: Row) -> bool {
    let writes = |(Operation::One(write) | Operation::Vector(VectorOperation { sample: write, .. })): &Operation| {
        targets(write).iter().any(|target| target.0 == row)
    };
    plan.probing.is_some()
        || plan.lookups.iter().flat_map(lookups::tables).any(|table| table.0 == row)
        || plan.narrowing.operations.iter().any(writes)
}
