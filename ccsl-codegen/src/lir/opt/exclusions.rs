//! Clocks that are coupled only in that at most one of them ticks are settled by lowest-bit arithmetic.

use std::collections::BTreeSet;

use super::Log;
use crate::{
    lir::{
        Expr, Intrinsic, Name, STEP, Statement, Type,
        build::{clock, leave_if, mask, number},
        lower::{
            controller::Lowering,
            plan::{is_active, view},
            variables::{MAY_REST, WORD},
        },
        quoted,
    },
    solver::{Exclusion, Plan},
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    for Exclusion { clocks, .. } in &lowering.solution.best.exclusions {
        let [first, last] =
            [0, clocks.len() - 1].map(|it| quoted(&lowering.controller.clocks[clocks[it]].name));
        log.applied(format!("{} clocks from {first} to {last}", clocks.len()));
    }
    log.otherwise("no three clocks are coupled only by excluding each other");
}

fn window(row: Expr, start: usize) -> Expr {
    Intrinsic::WindowAt.of([row, number(0), clock(start)])
}

impl Lowering<'_> {
    /// Whether `STEP` meets a constraint whose guard function only says that at most one of many clocks ticks.
    pub(crate) fn exclusion_check(&self, constraint: usize) -> Option<Expr> {
        let constraint = &self.controller.constraints[constraint];
        let unary = &self.solution.rules[constraint.rule.0].unary[0];
        let ports = unary
            .exclusion
            .as_ref()
            .filter(|_| self.solution.is_downward_closed || unary.groups.is_empty())?;
        let clocks: BTreeSet<usize> = ports.iter().map(|&port| constraint.clocks[port].0).collect();
        (clocks.len() == ports.len() && clocks.len() > 2)
            .then(|| self.at_most_one(view(STEP.get().word(WORD.get())), &Vec::from_iter(clocks)))
    }

    /// Returns `refusal` if two clocks that exclude each other may not rest.
    pub(crate) fn refuse_rivals(&self, plan: &Plan, refusal: &Expr) -> Vec<Statement> {
        let each = plan.exclusions.iter().map(|Exclusion { clocks, check }| {
            let fails = !self.at_most_one(view(!MAY_REST.get().word(WORD.get())), clocks);
            leave_if(
                check.iter().fold(fails, |fails, &it| is_active(it).and(fails)),
                refusal.clone(),
            )
        });
        each.collect()
    }

    /// Leaves in `STEP` only one clock of each exclusion: one that may not rest, or else the first.
    pub(crate) fn keep_one_rival(&self, plan: &Plan) -> Vec<Statement> {
        let mut statements = Vec::new();
        for Exclusion { clocks, .. } in &plan.exclusions {
            let Some(start) = self.window_over(clocks) else {
                let operands = [STEP.get(), MAY_REST.get().borrow(false), self.step_of(clocks)];
                statements.push(STEP.bind(Intrinsic::OnlyOne.of(operands)));
                continue;
            };
            let (winner, rivals) = (Name::Fixed("winner"), mask(clocks.iter().copied(), start));
            let operands = [
                window(STEP.get(), start),
                window(MAY_REST.get(), start).borrow(false),
                rivals.clone(),
            ];
            statements.extend([
                Statement::Let(
                    winner.clone().into(),
                    Some(Type::WORD),
                    Intrinsic::OnlyOne.of(operands),
                ),
                Intrinsic::KeepFrom
                    .of([STEP.get(), clock(start), winner.get().bit_or(!rivals)])
                    .run(),
            ]);
        }
        statements
    }

    /// Is at most one of `clocks`, which are sorted, in `row`?
    fn at_most_one(&self, row: Expr, clocks: &[usize]) -> Expr {
        let (bits, row, rivals) = match self.window_over(clocks) {
            Some(start) => (32, window(row, start), mask(clocks.iter().copied(), start)),
            None => (self.controller.clocks.len(), row, self.step_of(clocks)),
        };
        Intrinsic::AtMostOne(bits).of([row.borrow(false), rivals])
    }

    /// Where a word starts that holds all `clocks`, which are sorted. `None` also if a whole step is just
    /// one word.
    fn window_over(&self, clocks: &[usize]) -> Option<usize> {
        let (&first, &last) = (clocks.first()?, clocks.last()?);
        (self.is_wide() && last - first < 32).then_some(first)
    }
}
