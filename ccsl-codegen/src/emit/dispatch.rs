//! The functions of a rule that pick the case which acts.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    calling::Callable,
    decider::{Arm, Branch, Decider, Deciders, Signature, first_of},
    prose::quoted,
    rule::CaseCode,
    syntax::{Code, integer},
};
use crate::{ir::Usage, solver::Wire};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Trial,
    Update,
    Both,
}

impl Stage {
    fn trial(self, case: &CaseCode) -> Option<&Callable> {
        case.trial.as_ref().filter(|_| self != Self::Update)
    }

    fn action(self, case: &CaseCode) -> Option<&Callable> {
        case.action.as_ref().filter(|_| self != Self::Trial)
    }
}

/// The cases of a branch: for each of its wires, the case for each of its patterns.
type Listed = Vec<Vec<usize>>;

impl<'a> Deciders<'a> {
    /// Runs the trial, the action or both of the first case that holds.
    pub(super) fn dispatch(&mut self, name: Ident, stage: Stage) -> Option<Decider> {
        let cases = &self.code.cases;
        let (branches, listed): (Vec<Branch>, Vec<Listed>) =
            self.acting_branches(stage).into_iter().unzip();
        let mut usage = Usage::default();
        for case in listed.iter().flatten().flatten().map(|&case| &cases[case]) {
            let parts = stage.trial(case).into_iter().chain(stage.action(case));
            usage.reads.extend(parts.flat_map(|part| &part.usage.reads));
            usage
                .writes
                .extend(stage.action(case).into_iter().flat_map(|action| &action.usage.writes));
        }
        let doc = match stage {
            _ if branches.is_empty() => return None,
            Stage::Trial => "Gives the fault that an allowed step would run into",
            Stage::Update => "Takes an allowed step that does not fault",
            Stage::Both => "Takes an allowed step, or faults and changes nothing",
        };
        let (result, done) = match stage {
            Stage::Update => (quote!(), quote!()),
            _ => (quote!(-> rt::Result<(), rt::Fault>), quote!(rt::Ok(()))),
        };
        let docs = vec![format!("{doc} in {}.", quoted(&self.rule.name))];
        let signature = Signature {
            docs,
            name,
            usage,
            result,
            otherwise: done.clone(),
            takes_answers: self.rule.shares_state(),
        };
        let numbers: Vec<Vec<Vec<TokenStream>>> = (branches.iter().zip(&listed))
            .map(|(branch, listed)| {
                listed.iter().map(|alike| self.numbers(branch, alike)).collect()
            })
            .collect();
        Some(self.define(signature, &branches, |branch, places, conditions| {
            let arms = conditions.iter().enumerate().map(|(arm, condition)| {
                let (case, numbers) = (&cases[listed[branch][arm][0]], &numbers[branch][arm]);
                let trial = stage
                    .trial(case)
                    .map(|trial| trial.call_on_copies(places, numbers))
                    .into_iter();
                let action = stage.action(case).map(|action| action.perform(places, numbers));
                Arm {
                    condition: (branches[branch].wires[arm] != Wire::TRUE)
                        .then(|| condition.to_token_stream()),
                    statements: quote!(#(#trial?;)* #action),
                    value: done.clone(),
                }
            });
            first_of(arms.collect(), &done)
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
            let acts =
                |&case: &usize| stage.trial(&cases[case]).or(stage.action(&cases[case])).is_some();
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
        acting.iter_mut().for_each(|(branch, _)| branch.telltales = self.telltales(branch));
        acting
    }

    fn telltales(&self, branch: &Branch) -> Option<Vec<usize>> {
        let is_other =
            |pattern: &&_| !branch.patterns.iter().any(|own| std::ptr::eq(*own, *pattern));
        let others = || self.logic.patterns.iter().flatten().filter(is_other);
        let own_port = |ports: &[usize]| {
            ports.iter().copied().find(|port| others().all(|other| !other.ports.contains(port)))
        };
        let mut ports: Vec<usize> = branch
            .patterns
            .iter()
            .map(|pattern| own_port(&pattern.ports))
            .collect::<Option<_>>()?;
        ports.sort_unstable();
        ports.dedup();
        Some(ports)
    }

    /// The numbers that an action takes, chosen by the pattern if it stands for several cases.
    fn numbers(&self, branch: &Branch, alike: &[usize]) -> Vec<TokenStream> {
        let number = |position: usize| {
            let of = |member: usize| integer(self.code.cases[alike[member]].numbers[position]);
            let last = alike.len() - 1;
            let chosen = (0..last).rev().fold(of(last), |otherwise, member| {
                let masks = self.masks(&branch.patterns[member].ports);
                Code::choice(&Code::tight(quote!(ticks == #masks)), &of(member), &otherwise)
            });
            chosen.into_token_stream()
        };
        (0..self.code.cases[alike[0]].numbers.len()).map(number).collect()
    }
}
