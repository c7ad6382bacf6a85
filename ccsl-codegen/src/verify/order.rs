//! An order in which to decide clocks, so that a choice that cannot work fails soon.

use std::{cmp::Reverse, collections::BTreeSet};

use super::parts::Part;
use crate::ir::{ClockKind, Constraint, Controller};

/// The visible clocks and then the free ones, each followed by the defined clocks that it completes.
/// Also the place of the first free one.
pub(super) fn clock_order(controller: &Controller, part: &Part) -> (Vec<usize>, usize) {
    let constraints: Vec<&Constraint> =
        part.constraints.iter().map(|&index| &controller.constraints[index]).collect();
    let mut definitions = constraints.clone();
    definitions.retain(|constraint| controller.rule_of(constraint).defines);
    // A clock's number is above those of the clocks that define it.
    definitions.sort_by_key(|definition| definition.clocks[0]);

    // By clock, the visible and free ones that it follows from.
    let mut sources: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); controller.clocks.len()];
    part.clocks.iter().for_each(|&clock| sources[clock].extend([clock]));
    for definition in definitions {
        let operands = definition.clocks[1..].iter().flat_map(|clock| &sources[clock.0]);
        sources[definition.clocks[0].0] = operands.copied().collect();
    }
    let is_visible = |clock: &usize| *clock < controller.visible;
    let scopes = constraints.iter().map(|constraint| {
        constraint
            .clocks
            .iter()
            .flat_map(|clock| &sources[clock.0])
            .copied()
            .filter(is_visible)
            .collect()
    });
    let mut rank: Vec<usize> = (0..controller.clocks.len()).collect();
    let visible = part.clocks.iter().copied().filter(is_visible).collect();
    for (place, clock) in
        closest_first(visible, scopes.collect(), controller.visible).into_iter().enumerate()
    {
        rank[clock] = place;
    }
    let mut order = part.clocks.clone();
    order.sort_by_cached_key(|&clock| (sources[clock].iter().map(|&it| rank[it]).max(), clock));
    let first_free = order.iter().position(|&it| controller.clocks[it].kind == ClockKind::Free);
    let first_free = first_free.unwrap_or(order.len());
    (order, first_free)
}

/// Next is always the clock that completes the most scopes, or else is in the most that are begun.
fn closest_first(
    mut left: Vec<usize>,
    mut scopes: Vec<BTreeSet<usize>>,
    clocks: usize,
) -> Vec<usize> {
    let (mut order, mut scores) = (Vec::new(), vec![(0, 0); clocks]);
    while let Some(&next) = left.iter().min_by_key(|&&clock| Reverse(scores[clock])) {
        left.retain(|&clock| clock != next);
        order.push(next);
        for scope in &mut scopes {
            if scope.remove(&next) {
                for &clock in scope.iter() {
                    scores[clock].0 += usize::from(scope.len() == 1);
                    scores[clock].1 += 1;
                }
            }
        }
    }
    order
}
