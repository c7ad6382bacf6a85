//! A vector group whose variables are stored as *planes*, a row for each bit, so that its tests and its
//! actions too take 32 lanes at once.

use std::ops::Range;

use super::{Log, vector_groups::members};
use crate::{
    ir::{Controller, Value},
    lir::{
        Closure, Expr, Intrinsic, Literal, Name, Operator, Statement, THIS, Type,
        build::{array, bits, integer},
        lower::{
            controller::Lowering,
            gates::{Gates, Style},
            layout::{GroupFields, Layout},
            variables::{LANES, WORD},
        },
        quoted,
    },
    solver::{COUNTER_PLANES, Change, Column, Query, Row, Slices, VectorGroup},
};

/// The runtime keeps these planes of a counter apart from the others.
const LOW_PLANES: usize = 3;

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    for group in lowering.solution.vector_groups.iter().filter(|group| group.slices().is_some()) {
        log.applied(members(group, lowering.controller));
    }
    log.otherwise(match lowering.solution.step_alphabet {
        Some(_) => "the step alphabet is quicker",
        None => {
            "too few like constraints over consecutive clocks only count, shift, set and compare"
        }
    });
}

impl Layout {
    pub(crate) fn add_columns(
        &mut self,
        group: &VectorGroup,
        slices: &Slices,
        controller: &Controller,
    ) -> GroupFields {
        let (rule, members) = (&controller.rules[group.rule.0], members(group, controller));
        let variables = slices.columns.iter().zip(&rule.variables).map(|(column, variable)| {
            if let Some(field) = self.columns.get(&column.variables[0]) {
                return field.clone();
            }
            let doc = format!("{} of {members}, with a row for each bit.", quoted(&variable.name));
            let (ty, initial) = column_field(column, controller);
            let field = self.add(doc, &format!("{}_{}", rule.name, variable.name), ty, initial);
            self.columns.insert(column.variables[0], field.clone());
            field
        });
        GroupFields { variables: variables.collect(), tests: Vec::new() }
    }
}

impl Lowering<'_> {
    /// Declares the solver's rows of test results, which the state does not keep.
    pub(crate) fn sliced_test_rows(&self) -> Vec<Statement> {
        let declare = |(row, name): (&Row, &Name)| {
            let Row::GroupTest { group: index, test } = *row else { return None };
            let group = &self.solution.vector_groups[index];
            let word = Closure::new([WORD], self.sliced_test(index, group.slices()?, test));
            Some(name.bind(Intrinsic::FromWords(group.lanes()).of([word.into()])))
        };
        self.rows.iter().filter_map(declare).collect()
    }

    /// The lanes of `WORD` in which a test holds.
    pub(super) fn sliced_test(&self, group: usize, slices: &Slices, test: usize) -> Expr {
        let (form, constants) = &slices.tests[test];
        let (question, operand) = match form.kind {
            Query::Nonzero => (Intrinsic::PlanesNonzero, None),
            Query::Less => (Intrinsic::PlanesLess, Some(constant(constants))),
            Query::Equal => (Intrinsic::PlanesEqual, Some(constant(constants))),
            Query::Overlap if constants.iter().all(|&bits| bits == constants[0]) => {
                (Intrinsic::PlanesBit, Some(integer(constants[0].trailing_zeros())))
            }
            Query::Overlap => (Intrinsic::PlanesOverlap, Some(constant(constants))),
        };
        let planes = THIS.get().field(&self.layout.groups[group].variables[form.variable]);
        let answer = question.of([planes, WORD.get()].into_iter().chain(operand));
        if form.is_reversed { !answer } else { answer }
    }

    /// What takes an allowed step in the `LANES` of `WORD`.
    pub(super) fn sliced_update(&self, group: usize, slices: &Slices) -> Option<Vec<Statement>> {
        let rule = &self.controller.rules[self.solution.vector_groups[group].rule.0];
        let input = |signal| self.lanes_input(group, signal);
        let wires = slices.updates.iter().flat_map(|update| [update.when, update.down]);
        let mut gates = Gates::new(&self.solution.circuit, Style::Lanes, wires, &input);
        let (mut questions, mut changes) = (Vec::new(), Vec::new());
        for update in &slices.updates {
            let variable = &rule.variables[update.variable].name;
            let (change, verb, operand) = match update.change {
                Change::Count => (Intrinsic::PlanesCount, "counts", None),
                Change::Assign => {
                    (Intrinsic::PlanesAssign, "is set", Some(constant(&update.constants)))
                }
                Change::Include => {
                    (Intrinsic::PlanesInclude, "grows", Some(constant(&update.constants)))
                }
                Change::Shift => (Intrinsic::PlanesShift, "shifts", None),
            };
            let (acting, when) =
                (Name::fresh(format!("{variable} {verb}")), gates.output(update.when, variable));
            questions.extend(gates.declarations());
            questions.push(acting.bind(LANES.get().bit_and(when)));
            let down = (update.change == Change::Count).then(|| {
                let (down, lanes) =
                    (Name::fresh(format!("{variable} falls")), gates.output(update.down, variable));
                questions.extend(gates.declarations());
                questions.push(down.bind(lanes));
                down.get()
            });
            let planes = THIS.get().field(&self.layout.groups[group].variables[update.variable]);
            changes.push(
                change
                    .of([planes, WORD.get(), acting.get()].into_iter().chain(down.or(operand)))
                    .run(),
            );
        }
        questions.append(&mut changes);
        (!questions.is_empty()).then_some(questions)
    }
}

/// One number for all lanes, or else planes.
fn constant(by_lane: &[u32]) -> Expr {
    if let [first, others @ ..] = by_lane
        && others.iter().all(|other| other == first)
    {
        return Expr::Literal(Literal::Word(*first));
    }
    let planes =
        by_lane.iter().max().and_then(|most| most.checked_ilog2()).unwrap_or(0) as usize + 1;
    let rows = (0..planes).map(|plane| {
        bits(by_lane.iter().rev().fold(0, |row, value| row << 1 | value >> plane & 1))
    });
    Intrinsic::ByLane { lanes: by_lane.len(), planes }.of([array(rows).borrow(false)])
}

/// The type of a column's field, and its value at the start.
fn column_field(column: &Column, controller: &Controller) -> (Type, Expr) {
    let values =
        Vec::from_iter(column.variables.iter().map(|it| as_word(&controller.state[it.0].initial)));
    let row_where = |holds: &dyn Fn(u32) -> bool| {
        Expr::Literal(Literal::Row(values.iter().map(|&it| holds(it)).collect()))
    };
    let planes = |range: Range<usize>| {
        Intrinsic::Planes.of([match values.iter().all(|value| value >> range.start == 0) {
            true => Operator::Repeat(range.len()).of([row_where(&|_| false)]),
            false => array(range.map(|plane| row_where(&|value| value >> plane & 1 == 1))),
        }])
    };
    let lanes = values.len();
    if column.planes != COUNTER_PLANES {
        return (Type::Planes { lanes, planes: column.planes }, planes(0..column.planes));
    }
    let large = row_where(&|value| value >> LOW_PLANES != 0);
    (
        Type::Counters { lanes },
        Intrinsic::Counters.of([planes(0..LOW_PLANES), planes(LOW_PLANES..COUNTER_PLANES), large]),
    )
}

fn as_word(value: &Value) -> u32 {
    match value {
        Value::Bool(flag) => u32::from(*flag),
        Value::Int(number) => number.unsigned_abs(),
        Value::Number(bits) => *bits as u32,
        Value::List(row) => row.iter().rev().fold(0, |word, bit| word << 1 | as_word(bit)),
    }
}
