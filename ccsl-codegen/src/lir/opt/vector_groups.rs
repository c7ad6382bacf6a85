//! Like constraints over consecutive clocks form a *vector group*, and are checked 32 at a time. Each
//! has a *lane*: a bit of a word. Their variables are bit-sliced (`bit_slicing`) or arrays (`group_arrays`).

use crate::{
    ir::{Controller, Usage},
    lir::{
        Block, Closure, Expr, Inlining, Intrinsic, Name, STEP, Statement, THIS,
        build::{clock, number, repeat},
        lower::{
            check::Checks,
            controller::{Lowering, StepFunction, StepKind},
            gates::{Gates, Input, Style},
            layout::describe,
            variables::{ENABLED, LANES, WORD},
        },
    },
    solver::{LanePort, Signal, VectorGroup, Wire},
};

pub(super) fn members(group: &VectorGroup, controller: &Controller) -> String {
    describe(controller, group.first, group.stride, group.lanes())
}

/// The lanes of `WORD` that the group has.
fn lanes_of(group: &VectorGroup) -> Expr {
    Intrinsic::LanesOf.of([WORD.get(), number(0), number(group.lanes())])
}

/// For the results of a test: the name of the rule, and of the first variable that the test reads.
pub(super) fn test_name(group: &VectorGroup, test: usize, controller: &Controller) -> String {
    let rule = &controller.rules[group.rule.0];
    let usage = Usage::of(&rule.tests[test].body.block, &Usage::of_functions(&rule.functions));
    let variable = usage.state().next().map_or("", |position| &rule.variables[position].name);
    format!("{} {variable} test", rule.name)
}

impl Lowering<'_> {
    pub(crate) fn group_test_name(&self, group: usize, test: usize) -> String {
        test_name(&self.solution.vector_groups[group], test, self.controller)
    }

    /// A port or a test of the group's rule, for the lanes of `WORD`.
    pub(crate) fn lanes_input(&self, index: usize, signal: Signal) -> Input {
        let group = &self.solution.vector_groups[index];
        let (value, name) = match signal {
            Signal::Port(port) => {
                let (LanePort::From(first) | LanePort::Shared(first)) = group.ports[port];
                let value = match group.ports[port] {
                    LanePort::From(_) => {
                        Intrinsic::WindowAt.of([STEP.get(), WORD.get(), clock(first)])
                    }
                    LanePort::Shared(_) => self
                        .split_lanes(first)
                        .unwrap_or_else(|| Intrinsic::Spread.of([STEP.get(), clock(first)])),
                };
                (value, format!("{} lanes", self.controller.rules[group.rule.0].ports[port]))
            }
            Signal::OwnTest(test) => {
                let value = match group.slices() {
                    Some(slices) => self.sliced_test(index, slices, test),
                    None => {
                        THIS.get().field(&self.layout.groups[index].tests[test]).word(WORD.get())
                    }
                };
                (value, self.group_test_name(index, test))
            }
            Signal::Bit(..) | Signal::Test { .. } => return number(0).into(),
        };
        Input { value, name: Some(name) }
    }

    /// The function that gives the first check of the group that refuses `STEP`, if one can.
    pub(crate) fn group_check(
        &self,
        index: usize,
        group: &VectorGroup,
        is_limit: bool,
    ) -> Option<(Checks, StepFunction)> {
        let (logic, rule) =
            (&self.solution.rules[group.rule.0], &self.controller.rules[group.rule.0]);
        let unary = &logic.unary[usize::from(is_limit)];
        let (unary, rest) = match if is_limit { logic.within_limits } else { logic.allows } {
            Wire::TRUE => return None,
            _ if self.solution.is_downward_closed => (unary.groups.as_slice(), unary.rest),
            whole => (&[][..], whole),
        };
        let input = |signal| self.lanes_input(index, signal);
        let wires = unary.iter().map(|it| !it.0).chain([rest]);
        let mut gates = Gates::new(&self.solution.circuit, Style::Lanes, wires, &input);
        let (mut statements, mut keeps, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for (wire, ports) in unary {
            let disabled = Name::fresh(format!("{} disabled", rule.ports[ports[0]]));
            let lanes = gates.output(!*wire, &rule.name);
            statements.extend(gates.declarations());
            statements.push(disabled.bind(lanes_of(group).bit_and(lanes)));
            for &port in ports {
                keeps.push(disable(group.ports[port], disabled.get()));
                conditions.push(!input(Signal::Port(port)).value.bit_and(disabled.get()));
            }
        }
        // In this order, changes to one word come together and merge.
        keeps.sort_by_key(|keep| keep.0);
        statements.extend(keeps.into_iter().map(|keep| keep.1));
        conditions.extend(
            (rest != Wire::TRUE || unary.is_empty()).then(|| gates.output(rest, &rule.name)),
        );
        statements.extend(gates.declarations());
        let allowed = Block { statements, value: conditions.into_iter().reduce(Expr::bit_and) };
        let checks = self.checks_of(group.first, group.stride, group.lanes(), is_limit);
        let operands = checks.operands().into_iter().chain([Closure::new([WORD], allowed).into()]);
        let function = StepFunction {
            docs: self.search_docs(&members(group, self.controller), group.first, is_limit),
            name: format!("{} group {}", rule.name, if is_limit { "fits" } else { "check" }),
            kind: StepKind::Check,
            body: Intrinsic::FirstRefusingLane.of(operands).into(),
            inlining: Inlining::always_if(self.is_small),
        };
        Some((checks, function))
    }

    pub(crate) fn group_update(&self, index: usize) -> Option<StepFunction> {
        let group = &self.solution.vector_groups[index];
        let update = match group.slices() {
            Some(slices) => self.sliced_update(index, slices),
            None => self.arrays_update(index),
        }?;
        let each_word = Block::from(update).after([LANES.bind(lanes_of(group))]);
        Some(StepFunction {
            docs: vec![format!("Takes an allowed step in {}.", members(group, self.controller))],
            name: format!("{} group update", self.controller.rules[group.rule.0].name),
            kind: StepKind::Update,
            body: [repeat(WORD, number(group.lanes().div_ceil(32)), each_word)].into(),
            inlining: if group.lanes() > 32 && !self.is_small {
                Inlining::Never
            } else {
                Inlining::Always
            },
        })
    }
}

/// The first clock of a port, and what takes the port's clocks in these lanes out of `ENABLED`.
fn disable(port: LanePort, lanes: Expr) -> (usize, Statement) {
    match port {
        LanePort::From(first) => (
            first,
            Intrinsic::KeepWindow.of([ENABLED.get(), WORD.get(), clock(first), !lanes]).run(),
        ),
        LanePort::Shared(it) => {
            (it, Intrinsic::KeepIf.of([ENABLED.get(), clock(it), lanes.equals(number(0))]).run())
        }
    }
}
