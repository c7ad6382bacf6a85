//! A variable that is a simple function of others is not stored.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, Var},
        model::Model,
    },
    ir::{Controller, Interval},
};

/// A variable with more values is not tried.
const MOST_VALUES: i64 = 17;
/// Each test of the variable may become so many comparisons. More would cost more than its updates do.
const MOST_COMPARISONS: usize = 2;
/// A variable with so few values is tested for any set of them by one shift of a mask.
const MASK_BITS: i64 = 32;

pub(in crate::passes) fn remove(model: &mut Model, _: &Controller) -> Changes {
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
    let mut changes = Vec::new();
    for (_, _, stored) in candidates {
        if let Some(value) = derivation(model, stored.variable) {
            let sources = model.forest.support(value).iter().filter_map(|it| model.stored(it));
            let sources = Vec::from_iter(sources.map(|source| source.name.to_string()));
            changes.push(format!("{} follows from {}", stored.name, sources.join(" and ")));
            model.remove(&[(stored.variable, value)]);
        }
        model.forest.check()?;
    }
    Ok(changes)
}

fn derivation(model: &mut Model, variable: Var) -> Option<Diagram> {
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
    (is_stored && (is_mask || comparisons <= MOST_COMPARISONS)).then_some(derived)
}
