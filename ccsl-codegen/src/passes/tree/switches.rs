//! Tidies a tree: chains of decisions on one subject become switches.

use crate::ir::{ClockId, Decision, Effect, Guard, Subject, ValueSet};

type Arms = Vec<(ValueSet, Vec<Decision>)>;

/// A subject with more values is compared, since a jump would need a table for them all.
const MOST_VALUES: i64 = 1024;

pub(super) fn gather(block: &mut [Decision]) {
    for decision in block {
        if let Decision::If { guard: Guard::Among { subject, range, .. }, .. } = *decision
            && range.high - range.low < MOST_VALUES
        {
            let mut arms = Arms::new();
            collect(std::slice::from_ref(decision), subject, range.into(), &mut arms);
            if arms.len() > 2 {
                *decision = switch(subject, arms);
            }
        }
        if let Decision::If { guard, then, otherwise } = decision
            && (then.is_empty() || otherwise.last().is_some_and(Decision::always_refuses))
        {
            *guard = guard.clone().negated();
            std::mem::swap(then, otherwise);
        }
        decision.blocks_mut().into_iter().for_each(|inner| gather(inner));
    }
}

/// Adds what `block` does for each of the `possible` values of `subject`.
fn collect(block: &[Decision], subject: Subject, possible: ValueSet, arms: &mut Arms) {
    match block {
        _ if possible.is_empty() => {}
        [
            Decision::If { guard: Guard::Among { subject: own, values, .. }, then, otherwise },
            rest @ ..,
        ] if *own == subject => {
            let refuses = |block: &[Decision]| block.last().is_some_and(Decision::always_refuses);
            if !rest.is_empty() && !refuses(then) && !refuses(otherwise) {
                return add(arms, possible, block);
            }
            for (values, side) in
                [(possible.intersection(values), then), (possible.without(values), otherwise)]
            {
                let rest = if refuses(side) { &[] } else { rest };
                collect(&[side, rest].concat(), subject, values, arms);
            }
        }
        _ => add(arms, possible, block),
    }
}

fn add(arms: &mut Arms, values: ValueSet, block: &[Decision]) {
    match arms.iter_mut().find(|arm| arm.1 == block) {
        Some(arm) => arm.0 = arm.0.union(&values),
        None => arms.push((values, block.to_vec())),
    }
}

/// The arm with the most values is the default.
fn switch(subject: Subject, mut arms: Arms) -> Decision {
    arms.sort_by_key(|arm| arm.0.hull().map(|hull| hull.low));
    let widest = (0..arms.len()).max_by_key(|&arm| arms[arm].0.len());
    let otherwise = widest.map(|arm| arms.remove(arm).1).unwrap_or_default();
    Decision::Switch { subject, arms, otherwise }
}

/// Makes a reaction add its input to the result, as a constant wherever the tree has asked which it is.
pub(in crate::passes) fn tick_input(block: &mut Vec<Decision>, possible: &ValueSet, none: i64) {
    if block.last().is_some_and(Decision::always_refuses) {
        return;
    }
    if let Some(input) = possible.only_value() {
        block
            .extend((input != none).then_some(Decision::Do(Effect::Tick(ClockId(input as usize)))));
        return;
    }
    let is_open = |(values, block): &(ValueSet, &mut Vec<Decision>)| {
        values.len() > 1 && !block.last().is_some_and(Decision::always_refuses)
    };
    let mut choices = Vec::from_iter(block.iter_mut().filter_map(|it| by_input(it, possible)));
    choices
        .retain(|sides| sides.iter().filter(|side| is_open(side)).count() <= 1 || sides.len() > 3);
    match choices.into_iter().max_by_key(Vec::len) {
        Some(sides) => sides.into_iter().for_each(|(values, side)| tick_input(side, &values, none)),
        None if possible.is_empty() => {}
        None => block.push(Decision::Do(Effect::TickInput)),
    }
}

/// The branches of a decision on the input, each with the inputs that take it.
fn by_input<'a>(
    decision: &'a mut Decision,
    possible: &ValueSet,
) -> Option<Vec<(ValueSet, &'a mut Vec<Decision>)>> {
    let (mut sides, otherwise) = match decision {
        Decision::If {
            guard: Guard::Among { subject: Subject::Input, values, .. },
            then,
            otherwise,
        } => (vec![(possible.intersection(values), then)], otherwise),
        Decision::Switch { subject: Subject::Input, arms, otherwise } => (
            arms.iter_mut().map(|arm| (possible.intersection(&arm.0), &mut arm.1)).collect(),
            otherwise,
        ),
        _ => return None,
    };
    let rest = sides.iter().fold(possible.clone(), |rest, side| rest.without(&side.0));
    sides.push((rest, otherwise));
    Some(sides)
}
