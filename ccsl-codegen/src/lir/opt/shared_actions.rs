//! Lets the cases of a rule share an action that differs only in its numbers, by anti-unification.

use rustc_hash::FxHashMap;

use super::Log;
use crate::{
    ir::{Body, Expr, Local, LocalId, Rule, Type, Variable, lift_numbers, take_numbers},
    lir::{lower::controller::Lowering, quoted},
    solver::RuleLogic,
};

pub(crate) enum Shared {
    /// Its last locals are parameters for the numbers.
    Own(Body),
    /// That of an earlier case.
    With(usize),
}

pub(crate) struct Sharing {
    pub(crate) action: Shared,
    pub(crate) has_followers: bool,
    pub(crate) numbers: Vec<i32>,
}

/// Two actions are as short apart, and quicker.
const FEWEST_ALIKE: usize = 3;

/// For each of `logic.cases`.
pub(crate) fn share_actions(rule: &Rule, logic: &RuleLogic, may_share: bool) -> Vec<Sharing> {
    let action = |position: usize| rule.cases[logic.cases[position].0].action.clone();
    let alone = |position| Sharing {
        action: Shared::Own(action(position)),
        has_followers: false,
        numbers: Vec::new(),
    };
    let mut sharings: Vec<Sharing> = (0..logic.cases.len()).map(alone).collect();
    let mut alike: FxHashMap<Body, Vec<(usize, Vec<i32>)>> = FxHashMap::default();
    for position in (0..sharings.len()).filter(|_| may_share) {
        let mut skeleton = action(position);
        let numbers = take_numbers([&mut skeleton]);
        alike.entry(skeleton).or_default().push((position, numbers));
    }
    // Each group touches only its own cases, so their order does not reach the output.
    for (skeleton, members) in alike.iter().filter(|(_, members)| members.len() >= FEWEST_ALIKE) {
        let (leader, locals) = (members[0].0, skeleton.locals.len());
        let mut body = action(leader);
        let lists: Vec<&[i32]> = members.iter().map(|member| member.1.as_slice()).collect();
        let columns = lift_numbers([&mut body], &lists, |number| {
            Expr::Variable(Variable::Local(LocalId(locals + number)))
        });
        body.locals
            .extend(columns.iter().map(|_| Local { name: "number".to_owned(), ty: Type::Int }));
        for (member, (position, _)) in members.iter().enumerate() {
            let action = if member == 0 { Shared::Own(body.clone()) } else { Shared::With(leader) };
            let numbers = columns.iter().map(|column| column[member]).collect();
            sharings[*position] = Sharing { action, has_followers: member == 0, numbers };
        }
    }
    sharings
}

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    for (rule, code) in lowering.controller.rules.iter().zip(&lowering.rules) {
        let followers =
            code.cases.iter().filter(|case| case.is_follower && case.action.is_some()).count();
        if followers > 0 {
            log.applied(format!(
                "{followers} cases of {} use the action of another",
                quoted(&rule.name)
            ));
        }
    }
    log.otherwise(format!("no rule has {FEWEST_ALIKE} actions that differ only in numbers"));
}
