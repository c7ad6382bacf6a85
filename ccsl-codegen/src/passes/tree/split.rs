//! Picks the condition to decide next, by what it saves in code and in time.

use super::{
    cost::WEIGHT_OF_TIME,
    groups::Group,
    profile::{Profile, Samples, share},
};
use crate::analysis::diagram::{Diagram, Forest};

/// How many conditions are worth following to a whole tree.
const PROMISING: usize = 5;
/// Time counts for this much even where no sample comes.
const LEAST_WEIGHT_OF_TIME: f64 = 0.5;

#[derive(Clone, PartialEq)]
pub(super) struct Split {
    pub(super) condition: Diagram,
    /// By group: it moves into the branches.
    pub(super) joins: Vec<bool>,
}

/// Which of the groups that have to do with both sides of a condition move into its branches.
#[derive(Clone, Copy, PartialEq)]
enum Joining {
    ThoseThatGain,
    AllThatAsk,
    All,
    None,
}

/// The best comes first. Unless `several`, there is just that.
pub(super) fn promising(
    forest: &mut Forest,
    profile: &mut Profile,
    groups: &[Group],
    calls: Samples,
    several: bool,
) -> Vec<Split> {
    let costs = Vec::from_iter(groups.iter().map(|group| forest.comparisons(group.guard)));
    let weight = LEAST_WEIGHT_OF_TIME + WEIGHT_OF_TIME * share(calls);
    let common = profile.shortcuts(forest, calls);
    let conditions = conditions(forest, groups, &common);
    let mut assessor = Assessor { forest, profile, groups, costs, calls, weight };
    let assessed =
        conditions.into_iter().filter_map(|it| assessor.assess(it, Joining::ThoseThatGain));
    let mut assessed = Vec::from_iter(assessed);
    assessed.sort_by(|one, other| other.0.total_cmp(&one.0));
    assessed.truncate(if several { PROMISING } else { 1 });
    let mut splits = Vec::from_iter(assessed.into_iter().map(|(_, split)| split));
    let best = Vec::from_iter(splits.iter().take(3).map(|split| split.condition));
    for condition in common.into_iter().chain(best).filter(|_| several) {
        for joining in [Joining::ThoseThatGain, Joining::AllThatAsk, Joining::None, Joining::All] {
            let other = assessor.assess(condition, joining);
            splits.extend(other.map(|other| other.1).filter(|other| !splits.contains(other)));
        }
    }
    splits
}

/// Each guard, and what it asks of each variable. A condition stands for its negation too.
fn conditions(forest: &mut Forest, groups: &[Group], others: &[Diagram]) -> Vec<Diagram> {
    let mut found =
        Vec::from_iter(others.iter().copied().chain(groups.iter().map(|group| group.guard)));
    for group in groups
        .iter()
        .filter(|_| groups.len() > 1 || forest.comparisons(groups[0].guard) > 2)
        .collect::<Vec<_>>()
    {
        let negated = forest.not(group.guard);
        for variable in forest.support(group.guard).iter() {
            let literals = [group.guard, negated].map(|it| forest.project_on(it, variable));
            if literals != [Diagram::TRUE; 2] {
                found.extend(literals);
                continue;
            }
            let cells = forest.cells(group.guard, variable).into_iter();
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

struct Assessor<'a> {
    forest: &'a mut Forest,
    profile: &'a mut Profile,
    groups: &'a [Group],
    /// By group, the comparisons in its guard.
    costs: Vec<usize>,
    calls: Samples,
    /// Of time, here.
    weight: f64,
}

impl Assessor<'_> {
    /// What it saves, in comparisons. `None` if it decides nothing, and so would be asked for ever.
    fn assess(&mut self, condition: Diagram, joining: Joining) -> Option<(f64, Split)> {
        let (forest, weight) = (&mut *self.forest, self.weight);
        let hits = self.calls & self.profile.within(forest, condition);
        let chance = (f64::from(hits.count_ones()) + forest.density(condition))
            / f64::from(self.calls.count_ones() + 1);
        let (own, sides) = (
            forest.comparisons(condition),
            [(condition, chance), (forest.not(condition), 1.0 - chance)],
        );
        let (mut saving, mut joins) = (-(own as f64) - weight * time(own), Vec::new());
        let (mut decides, mut left) = (false, Vec::new());
        for (group, &cost) in self.groups.iter().zip(&self.costs) {
            let live = sides.map(|side| forest.intersects(group.on, side.0));
            let asks = !forest.support(group.guard).is_disjoint(forest.support(condition));
            let spans = live == [true; 2];
            if spans && (!asks && joining != Joining::All || joining == Joining::None) {
                joins.push(false);
                continue;
            }
            let (mut gain, known) = (cost as f64 + group.size() + weight * time(cost), left.len());
            for (position, &(side, chance)) in sides.iter().enumerate().filter(|it| live[it.0]) {
                let rest = match forest.intersects(group.off, side) {
                    true => forest.restrict(group.guard, side),
                    false => Diagram::TRUE,
                };
                // Groups that are left with one guard share it.
                let comparisons =
                    if left.contains(&(position, rest)) { 0 } else { forest.comparisons(rest) };
                gain -= comparisons as f64 + group.size() + weight * chance * time(comparisons);
                left.push((position, rest));
            }
            let is_inside = gain > 0.0 || !spans || joining != Joining::ThoseThatGain;
            if is_inside {
                saving += gain;
                decides |= spans || forest.intersects(group.off, sides[usize::from(live[0])].0);
            } else {
                left.truncate(known);
            }
            joins.push(is_inside);
        }
        decides.then_some((saving, Split { condition, joins }))
    }
}
