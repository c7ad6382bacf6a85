//! A variable that is a function of others is not stored, unless its tests would cost more than its updates.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, Var},
        model::Model,
    },
    ir::{Controller, Interval},
    passes::reactions::Estimator,
};

/// A variable with more values is not tried.
const MOST_VALUES: i64 = 17;
/// A function of so many comparisons always pays. One of up to the second is tried on the reactions.
const FEW_COMPARISONS: usize = 1;
const MOST_COMPARISONS: usize = 10;
/// The work that may go into those trials.
const TRIAL_WORK: usize = 400_000;
/// A variable with so few values is tested for any set of them by one shift of a mask.
const MASK_BITS: i64 = 32;

pub(in crate::passes) fn remove(model: &mut Model, controller: &Controller) -> Changes {
    // What is most often away from its start is the likeliest to be a union of others.
    let mut candidates = Vec::from_iter(model.replaceable().into_iter().map(|stored| {
        let forest = &mut model.forest;
        let at_start = forest.is_within(stored.variable, Interval::only(stored.initial));
        let away = forest.without(model.reachable, at_start);
        (forest.density(away), forest.range(stored.variable), stored)
    }));
    candidates.sort_by(|one, other| {
        let size = |range: Interval| range.high - range.low;
        size(one.1).cmp(&size(other.1)).then(other.0.total_cmp(&one.0))
    });
    let (mut changes, mut estimate, trials_end) =
        (Vec::new(), None, model.forest.work() + TRIAL_WORK);
    for (_, _, stored) in candidates {
        model.forest.check()?;
        let Some((value, comparisons)) = derivation(model, stored.variable) else { continue };
        let sources = model.forest.support(value).iter().filter_map(|it| model.stored(it));
        let sources = Vec::from_iter(sources.map(|source| source.name.to_string()));
        if comparisons <= FEW_COMPARISONS {
            model.remove(&[(stored.variable, value)]);
            estimate = estimate.map(|(estimator, _)| (estimator, None));
        } else if model.forest.work() < trials_end {
            let (estimator, known) =
                estimate.get_or_insert_with(|| (Estimator::new(model, controller), None));
            let before = known.map_or_else(|| estimator.cost(model, controller), Ok)?;
            let checkpoint = model.checkpoint();
            model.remove(&[(stored.variable, value)]);
            let after = estimator.cost(model, controller)?;
            if after > before || after.is_infinite() {
                model.restore(checkpoint);
                *known = Some(before);
                continue;
            }
            *known = Some(after);
        } else {
            continue;
        }
        changes.push(format!("{} follows from {}", stored.name, sources.join(" and ")));
    }
    Ok(changes)
}

/// Its value, and the comparisons that each test of it would take.
fn derivation(model: &mut Model, variable: Var) -> Option<(Diagram, usize)> {
    let values = model.forest.values(model.reachable, variable);
    (values.len() <= MOST_VALUES).then_some(())?;
    let forest = &mut model.forest;
    let (mut regions, mut covered) = (Vec::new(), Diagram::FALSE);
    for value in values.values() {
        let has_value = forest.is_within(variable, Interval::only(value));
        let region = forest.and_exists(model.reachable, has_value, variable.into());
        (!forest.intersects(region, covered)).then_some(())?;
        regions.push((value, region, covered));
        covered = forest.or(covered, region);
    }
    let (mut derived, mut comparisons) = (Diagram::FALSE, 0);
    for &(value, region, earlier) in &regions {
        let (test, value) = (forest.separator(region, earlier), forest.constant(value));
        comparisons += forest.comparisons(test);
        derived = forest.select(test, value, derived);
    }
    let sources = forest.support(derived);
    let is_mask = sources.len() == 1
        && sources
            .iter()
            .all(|source| forest.range(source).high - forest.range(source).low < MASK_BITS);
    // The bits of a row have no next value of their own.
    let is_stored = sources.iter().all(|source| model.stored(source).is_some());
    let comparisons = if is_mask { comparisons.min(FEW_COMPARISONS + 1) } else { comparisons };
    (is_stored && comparisons <= MOST_COMPARISONS).then_some((derived, comparisons))
}
