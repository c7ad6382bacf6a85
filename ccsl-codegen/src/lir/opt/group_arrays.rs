//! A vector group whose variables are arrays. The results of its tests are cached as rows of bits, and
//! an action runs only in the lanes that have something to do.

use std::{collections::BTreeSet, sync::Arc};

use super::{
    Log,
    vector_groups::{members, test_name},
};
use crate::{
    ir::{self, Controller, Value},
    lir::{
        Binary, Closure, Expr, Intrinsic, Literal, Name, Pattern, Statement, THIS, Type,
        build::{arm, tuple, when},
        lower::{
            calling::Callable,
            controller::Lowering,
            gates::{Gates, Style},
            layout::{GroupFields, Layout},
            variables::{LANES, WORD},
        },
        quoted,
    },
    solver::VectorGroup,
};

/// The index of the lane in hand, and its bit in the word.
const LANE: Name = Name::Fixed("lane");
const BIT: Name = Name::Fixed("bit");

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    for group in lowering.solution.vector_groups.iter().filter(|group| group.slices().is_none()) {
        log.applied(members(group, lowering.controller));
    }
    log.otherwise(match lowering.solution.step_alphabet {
        Some(_) => "the step alphabet is quicker",
        None => "too few like constraints over consecutive clocks are left",
    });
}

impl Layout {
    pub(crate) fn add_arrays(
        &mut self,
        group: &VectorGroup,
        initial_tests: &[Vec<bool>],
        controller: &Controller,
    ) -> GroupFields {
        let (rule, members) = (&controller.rules[group.rule.0], members(group, controller));
        let mut fields = GroupFields { variables: Vec::new(), tests: Vec::new() };
        for (position, variable) in rule.variables.iter().enumerate() {
            let states =
                group.constraints.iter().map(|&it| controller.constraints[it].state[position]);
            let starts =
                Value::List(states.map(|it| controller.state[it.0].initial.clone()).collect());
            let array =
                ir::Type::Array { item: Box::new(variable.ty.clone()), length: group.lanes() };
            fields.variables.push(self.add(
                format!("{} of {members}.", quoted(&variable.name)),
                &format!("{}_{}", rule.name, variable.name),
                Type::Stored(variable.clone()).array(group.lanes()),
                Expr::Literal(Literal::Value(Arc::new(starts), array)),
            ));
        }
        for (index, (test, results)) in rule.tests.iter().zip(initial_tests).enumerate() {
            fields.tests.push(self.add(
                format!(
                    "A bit for each of {members}: a condition on which {} depends.",
                    quoted(&test.text)
                ),
                &test_name(group, index, controller),
                Type::Row(group.lanes()),
                Expr::Literal(Literal::Row(results.clone())),
            ));
        }
        fields
    }
}

impl Lowering<'_> {
    /// Acts in the lanes of `WORD` that have something to do, and keeps their tests up to date.
    pub(super) fn arrays_update(&self, index: usize) -> Option<Vec<Statement>> {
        let rule = self.solution.vector_groups[index].rule.0;
        let (cases, rows) = (&self.rules[rule].cases, &self.layout.groups[index].tests);
        let changes_state = |action: &&Callable| action.writes().next().is_some();
        let cases = &cases[..=cases
            .iter()
            .rposition(|case| case.action.as_ref().filter(changes_state).is_some())?];

        let input = |signal| self.lanes_input(index, signal);
        let mut gates = Gates::new(
            &self.solution.circuit,
            Style::Lanes,
            cases.iter().map(|case| case.when),
            &input,
        );
        let (mut statements, mut actions, mut refreshed) =
            (Vec::new(), Vec::new(), BTreeSet::new());
        for (position, case) in cases.iter().enumerate() {
            let (acting, when) = (Name::fresh("acting"), gates.output(case.when, "acting"));
            statements.extend(gates.declarations());
            statements.push(acting.bind(LANES.get().bit_and(when)));
            statements.push(LANES.bind(LANES.get().bit_and(!acting.get())));
            let Some(action) = case.action.as_ref().filter(changes_state) else { continue };
            let is_stale = |test: &usize| {
                self.rules[rule].tests[*test].usage.state().any(|it| action.usage.writes_state(it))
            };
            let mut stale = Vec::from_iter((0..rows.len()).filter(is_stale));
            refreshed.extend(stale.iter().copied());
            actions.extend(stale.iter().map(|&test| {
                match cases[position].settles.contains(&(test, true)) {
                    true => rows[test].get().update(Binary::BitOr, acting.get()),
                    false => rows[test].get().update(Binary::BitAnd, !acting.get()),
                }
            }));
            stale.retain(|&test| case.settles.iter().all(|settled| settled.0 != test));
            actions.push(
                Intrinsic::EachLane
                    .of([WORD.get(), acting.get(), self.act_in_lane(index, action, &stale)])
                    .run(),
            );
        }
        // Meanwhile, the word of each row that changes is in a variable of the same name.
        let rows = || refreshed.iter().map(|&test| (&rows[test], THIS.get().field(&rows[test])));
        statements.extend(rows().map(|(name, row)| name.bind(row.word(WORD.get()))));
        statements.extend(actions);
        statements.extend(
            rows().map(|(name, row)| Intrinsic::SetWord.of([row, WORD.get(), name.get()]).run()),
        );
        Some(statements)
    }

    /// A closure that runs `action` in one lane, and then asks the `stale` tests again.
    fn act_in_lane(&self, index: usize, action: &Callable, stale: &[usize]) -> Expr {
        let (rule, fields) =
            (self.solution.vector_groups[index].rule.0, &self.layout.groups[index]);
        let tests = &self.rules[rule].tests;
        let names = Vec::from_iter(
            self.controller.rules[rule].variables.iter().map(|it| Name::fresh(&it.name)),
        );
        let places = Vec::from_iter(names.iter().map(|name| name.get().dereference()));
        let mut body = vec![action.perform(&places, &[])];
        body.extend(stale.iter().map(|&test| {
            when(
                tests[test].ask(&places),
                [fields.tests[test].get().update(Binary::BitOr, BIT.get())],
            )
        }));
        let needed: BTreeSet<usize> = stale
            .iter()
            .flat_map(|&test| tests[test].usage.state())
            .chain(action.usage.state())
            .collect();
        let item = |&it: &usize| {
            Intrinsic::Get { is_mutable: true }
                .of([THIS.get().field(&fields.variables[it]), LANE.get()])
        };
        let found =
            needed.iter().map(|&it| Pattern::Some(Box::new(Pattern::reference(names[it].clone()))));
        let arms = vec![arm(Pattern::tuple(found.collect()), body), arm(Pattern::Any, [])];
        Closure::new(
            [LANE, BIT],
            [Expr::Match(Box::new(tuple(needed.iter().map(item).collect())), arms).run()],
        )
        .into()
    }
}
