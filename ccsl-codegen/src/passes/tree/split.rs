//! Picks the condition to decide next, by what it saves in code and in time.

use super::groups::Group;
use crate::{
    analysis::diagram::{Diagram, Forest},
    ir::Interval,
};

/// One comparison less on the way is worth so many in the code.
const WEIGHT_OF_TIME: f64 = 1.5;

pub(super) struct Split {
    pub(super) condition: Diagram,
    /// By group: it moves into the branches.
    pub(super) joins: Vec<bool>,
    saving: f64,
}

pub(super) fn best(forest: &mut Forest, groups: &[Group]) -> Option<Split> {
    let costs = Vec::from_iter(groups.iter().map(|group| forest.comparisons(group.guard)));
    let mut best: Option<Split> = None;
    for condition in conditions(forest, groups) {
        let split = assess(forest, groups, &costs, condition);
        if split.joins.contains(&true)
            && best.as_ref().is_none_or(|it| split.saving > it.saving + 1e-9)
        {
            best = Some(split);
        }
    }
    best
}

/// Each guard, and what it asks of each variable. A condition stands for its negation too.
fn conditions(forest: &mut Forest, groups: &[Group]) -> Vec<Diagram> {
    let mut found = Vec::from_iter(groups.iter().map(|group| group.guard));
    for group in groups
        .iter()
        .filter(|_| groups.len() > 1 || forest.comparisons(groups[0].guard) > 2)
        .collect::<Vec<_>>()
    {
        let (negated, questions) = (forest.not(group.guard), forest.questions(&[group.guard]));
        for variable in forest.support(group.guard).iter() {
            let literals = [group.guard, negated].map(|it| forest.project_on(it, variable));
            if literals != [Diagram::TRUE; 2] {
                found.extend(literals);
                continue;
            }
            let range = forest.range(variable);
            let bounds = questions.iter().filter(|it| it.0 == variable).map(|it| it.1);
            let mut cuts = Vec::from_iter(bounds.chain([range.low, range.high + 1]));
            cuts.sort_unstable();
            cuts.dedup();
            let cells = cuts.windows(2).map(|cuts| Interval::new(cuts[0], cuts[1] - 1));
            found.extend(cells.map(|cell| forest.is_within(variable, cell)));
        }
    }
    let mut distinct = Vec::new();
    for condition in found.into_iter().filter(|&it| it != Diagram::TRUE && it != Diagram::FALSE) {
        if !distinct.contains(&condition) && !distinct.contains(&forest.not(condition)) {
            distinct.push(condition);
        }
    }
    distinct
}

/// How many of a guard's comparisons are made, on average.
fn time(comparisons: usize) -> f64 {
    2.5 * (1.0 - 0.6_f64.powi(comparisons as i32))
}

fn assess(forest: &mut Forest, groups: &[Group], costs: &[usize], condition: Diagram) -> Split {
    let (own, chance) = (forest.comparisons(condition), forest.density(condition));
    let sides = [(condition, chance), (forest.not(condition), 1.0 - chance)];
    let (mut saving, mut joins) = (-(own as f64) - WEIGHT_OF_TIME * time(own), Vec::new());
    let (mut decides, mut left) = (false, Vec::new());
    for (group, &cost) in groups.iter().zip(costs) {
        let live = sides.map(|side| forest.intersects(group.on, side.0));
        let is_related = !forest.support(group.guard).is_disjoint(forest.support(condition));
        if live == [true; 2] && !is_related {
            joins.push(false);
            continue;
        }
        let mut gain = cost as f64 + group.size() + WEIGHT_OF_TIME * time(cost);
        let known = left.len();
        for (position, &(side, chance)) in sides.iter().enumerate().filter(|it| live[it.0]) {
            let rest = match forest.intersects(group.off, side) {
                true => forest.restrict(group.guard, side),
                false => Diagram::TRUE,
            };
            // Groups that are left with one guard share it.
            let comparisons =
                if left.contains(&(position, rest)) { 0 } else { forest.comparisons(rest) };
            gain -= comparisons as f64 + group.size() + WEIGHT_OF_TIME * chance * time(comparisons);
            left.push((position, rest));
        }
        let is_inside = gain > 0.0 || live != [true; 2];
        if is_inside {
            saving += gain;
            decides |=
                live == [true; 2] || forest.intersects(group.off, sides[usize::from(live[0])].0);
        } else {
            left.truncate(known);
        }
        joins.push(is_inside);
    }
    // A condition that only one way can go would be asked for ever.
    joins.iter_mut().for_each(|joins| *joins &= decides);
    Split { condition, joins, saving }
}
