//! The functions of a rule that pick the case which acts.

use super::{
    calling::Callable,
    guard::{Branch, Guard, Guards, Signature, first_of},
    rule::CaseCode,
    variables::TICKS,
};
use crate::{
    ir::Usage,
    lir::{
        Block, Error, Expr, Type,
        build::{choose, integer, ok},
        quoted,
    },
    solver::Wire,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Precheck,
    Update,
    Both,
}

impl Stage {
    fn precheck(self, case: &CaseCode) -> Option<&Callable> {
        case.precheck.as_ref().filter(|_| self != Self::Update)
    }

    fn action(self, case: &CaseCode) -> Option<&Callable> {
        case.action.as_ref().filter(|_| self != Self::Precheck)
    }
}

/// The cases of a branch: for each of its wires, the case for each of its patterns.
type Listed = Vec<Vec<usize>>;

impl<'a> Guards<'a> {
    /// Runs the fault precheck, the action or both of the first case that holds.
    pub(super) fn dispatch(&mut self, stage: Stage) -> Option<Guard> {
        let cases = &self.code.cases;
        let (branches, listed): (Vec<Branch>, Vec<Listed>) =
            self.acting_branches(stage).into_iter().unzip();
        let mut usage = Usage::default();
        for case in listed.iter().flatten().flatten().map(|&case| &cases[case]) {
            let parts = stage.precheck(case).into_iter().chain(stage.action(case));
            usage.reads.extend(parts.flat_map(|part| &part.usage.reads));
            usage
                .writes
                .extend(stage.action(case).into_iter().flat_map(|action| &action.usage.writes));
        }
        let (suffix, doc) = match stage {
            _ if branches.is_empty() => return None,
            Stage::Precheck => ("precheck", "Gives the fault that an allowed step would run into"),
            Stage::Update => ("update", "Takes an allowed step that does not fault"),
            Stage::Both => ("try update", "Takes an allowed step, or faults and changes nothing,"),
        };
        let done = (stage != Stage::Update).then(ok);
        let signature = Signature {
            docs: vec![format!("{doc} in {}.", quoted(&self.rule.name))],
            suffix,
            usage,
            result: if done.is_some() { Type::UNIT.or(Error::Fault) } else { Type::UNIT },
            otherwise: done.clone(),
            takes_answers: self.rule.shares_state(),
        };
        let numbers: Vec<Vec<Vec<Expr>>> = (branches.iter().zip(&listed))
            .map(|(branch, listed)| {
                listed.iter().map(|alike| self.numbers(branch, alike)).collect()
            })
            .collect();
        Some(self.define(signature, &branches, |branch, places, conditions| {
            let arms = conditions.into_iter().enumerate().map(|(arm, condition)| {
                let (case, numbers) = (&cases[listed[branch][arm][0]], &numbers[branch][arm]);
                let precheck =
                    stage.precheck(case).map(|it| it.call_on_copies(places, numbers).tried().run());
                let action = stage.action(case).map(|action| action.perform(places, numbers));
                let body = Block {
                    statements: precheck.into_iter().chain(action).collect(),
                    value: done.clone(),
                };
                ((branches[branch].wires[arm] != Wire::TRUE).then_some(condition), body)
            });
            first_of(arms.collect(), done.clone())
        }))
    }

    /// The branches that have something to do. Patterns that surely run the same code share one.
    fn acting_branches(&self, stage: Stage) -> Vec<(Branch<'a>, Listed)> {
        let cases = &self.code.cases;
        let mut acting: Vec<(Branch, Listed)> = Vec::new();
        for mut branch in self
            .branches(cases.iter().map(|case| case.when).collect(), |pattern| pattern.cases.clone())
        {
            // The cases that can be the first to hold, up to the last that has something to do.
            let wires = &branch.wires;
            let end = wires
                .iter()
                .position(|&wire| wire == Wire::TRUE)
                .map_or(wires.len(), |sure| sure + 1);
            let mut open: Vec<usize> =
                (0..end).filter(|&case| wires[case] != Wire::FALSE).collect();
            let acts = |&case: &usize| {
                stage.precheck(&cases[case]).or(stage.action(&cases[case])).is_some()
            };
            let Some(last) = open.iter().rposition(acts) else { continue };
            open.truncate(last + 1);
            branch.wires = open.iter().map(|&case| wires[case]).collect();
            let code_of = |case: usize| cases[case].action.as_ref().map(|action| &action.name);
            let is_alike = |(other, listed): &&mut (Branch, Listed)| {
                branch.wires == [Wire::TRUE]
                    && other.wires == branch.wires
                    && code_of(listed[0][0]) == code_of(open[0])
            };
            match acting.iter_mut().find(is_alike) {
                Some((other, listed)) => {
                    other.patterns.extend(branch.patterns);
                    listed[0].push(open[0]);
                }
                None => acting.push((branch, open.into_iter().map(|case| vec![case]).collect())),
            }
        }
        acting
            .iter_mut()
            .for_each(|(branch, _)| branch.witnesses = self.witnesses(&branch.patterns));
        acting
    }

    /// The numbers that an action takes, chosen by the pattern if it stands for several cases.
    fn numbers(&self, branch: &Branch, alike: &[usize]) -> Vec<Expr> {
        let number = |position: usize| {
            let of = |member: usize| integer(self.code.cases[alike[member]].numbers[position]);
            let last = alike.len() - 1;
            (0..last).rev().fold(of(last), |otherwise, member| {
                choose(
                    TICKS.get().equals(self.masks(&branch.patterns[member].ports)),
                    of(member),
                    otherwise,
                )
            })
        };
        (0..self.code.cases[alike[0]].numbers.len()).map(number).collect()
    }
}
