//! Gives a tree its last form: the order of tests, switches, hints, and the tick of the input.

use super::{
    cost::Meter,
    profile::{COMMON, Samples, share},
};
use crate::ir::{Decision, Effect, Guard, Subject, ValueSet};

type Arms = Vec<(ValueSet, Vec<Decision>)>;

/// A subject with more values is compared, since a jump would need a table for them all.
const MOST_VALUES: i64 = 1024;
/// A side is rare if the other is taken so many times as often.
const RARITY: u32 = 4;

fn refuses(block: &[Decision]) -> bool {
    block.last().is_some_and(Decision::always_refuses)
}

/// An `If` whose first side is never empty, and is the one that refuses if one does.
pub(super) fn choice(guard: Guard, then: Vec<Decision>, otherwise: Vec<Decision>) -> Decision {
    if then.is_empty() || refuses(&otherwise) && !refuses(&then) {
        return choice(guard.negated(), otherwise, then);
    }
    match then.as_slice() {
        [Decision::If { guard: inner, then, otherwise: none }]
            if otherwise.is_empty() && none.is_empty() =>
        {
            Decision::If { guard: guard.and(inner.clone()), then: then.clone(), otherwise }
        }
        _ => Decision::If { guard, then, otherwise },
    }
}

/// Puts first the parts that most often settle the guard.
pub(super) fn likeliest_first(guard: &mut Guard, calls: Samples, meter: &mut Meter) {
    let is_all = matches!(guard, Guard::All(_));
    if let Guard::All(parts) | Guard::Any(parts) = guard
        && calls != 0
    {
        parts.iter_mut().for_each(|part| likeliest_first(part, calls, meter));
        parts.sort_by_cached_key(|part| {
            let holds = meter.guard(part, calls);
            (if is_all { holds } else { calls & !holds }).count_ones()
        });
    }
}

/// Turns chains of decisions on one subject into switches, and marks the blocks that are rare.
pub(super) fn tidy(block: &mut [Decision], mut calls: Samples, meter: &mut Meter) {
    for decision in block {
        let Decision::If { guard, .. } = &*decision else { continue };
        let taken = meter.guard(guard, calls);
        let (before, sides) = (calls, [taken, calls & !taken]);
        calls = meter.block(std::slice::from_ref(decision), calls);
        if let Guard::Among { subject, range, values } = guard.clone()
            && range.high - range.low < MOST_VALUES
            && !(values.len() == 1 && share(sides[0]) >= COMMON)
            && !(values.len() == range.high - range.low && share(sides[1]) >= COMMON)
        {
            let mut arms = Arms::new();
            collect(std::slice::from_ref(decision), subject, range.into(), &mut arms);
            if arms.len() > 2 {
                for (values, arm) in &mut arms {
                    let guard = Guard::Among { subject, values: values.clone(), range };
                    tidy(arm, meter.guard(&guard, before), meter);
                }
                *decision = switch(subject, arms);
                continue;
            }
        }
        for (position, side) in decision.blocks_mut().into_iter().enumerate() {
            tidy(side, sides[position], meter);
            let (own, other) = (sides[position], sides[1 - position]);
            if !side.is_empty()
                && share(other) >= COMMON
                && RARITY * own.count_ones() <= other.count_ones()
            {
                side.insert(0, Decision::Do(Effect::Rarely));
            }
        }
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
