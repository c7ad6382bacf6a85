//! A counter that starts and counts with another is not stored.
//!
//! If one is set to 2,000 whenever the other is set to 6,000, it is likely to be what the other has
//! above 4,000. That is a conjecture, for the search to prove.

use super::conjectures::Conjecture;
use crate::analysis::{
    diagram::{Diagram, Term},
    model::{Model, Stored},
};

pub(super) const NAME: &str = "counters that follow others";

/// Each conjecture comes with its position among the model's unwanted steps.
pub(super) fn remove(
    model: &mut Model,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> Vec<(Conjecture, usize)> {
    let mut counters = model.replaceable();
    counters.retain(|counter| {
        let range = model.forest.range(counter.variable);
        range.high - range.low > 1
    });
    let mut starts = Vec::from_iter(counters.iter().map(|counter| start(model, counter)));
    let mut conjectures = Vec::new();
    for position in (0..counters.len()).rev() {
        let (follower, own) = (counters[position].clone(), starts[position]);
        let mut leaders = Vec::from_iter((0..counters.len()).filter(|&other| other != position));
        leaders.sort_by_key(|&leader| std::cmp::Reverse(starts[leader].map(|start| start.0)));
        let found = leaders.into_iter().find_map(|other| {
            let leader = &counters[other];
            let conjecture =
                Conjecture::Follows { follower: follower.source?, leader: leader.source? };
            let value = match (own, starts[other]) {
                _ if !is_open(conjecture) => return None,
                (Some(own), Some(start)) => lagging(model, leader, [own, start])?,
                (None, None) => equal(model, &follower, leader)?,
                _ => return None,
            };
            (model.at_start(value) == follower.initial).then_some((conjecture, value))
        });
        let Some((conjecture, value)) = found else { continue };
        let next = model.stored(follower.variable).map_or(follower.next, |stored| stored.next);
        let expected = model.after_step(value);
        let [next, expected] =
            [next, expected].map(|it| model.forest.substitute(it, &[(follower.variable, value)]));
        let holds = model.forest.surely_equal(next, expected);
        conjectures.push((conjecture, model.unwanted.len()));
        model.unwanted.push(model.forest.not(holds));
        model.remove(&[(follower.variable, value)]);
        counters.remove(position);
        starts.remove(position);
    }
    conjectures
}

/// For a countdown: the greatest value that it is set to, and the steps that do so.
fn start(model: &mut Model, counter: &Stored) -> Option<(i64, Diagram)> {
    model.counts_down(counter).then_some(())?;
    let constants = model.forest.terms_of(counter.next).into_iter().filter_map(|term| match term {
        Term::Constant(value @ 1..) => Some(value),
        _ => None,
    });
    let value = constants.max()?;
    Some((value, model.forest.region_of(counter.next, Term::Constant(value))))
}

/// What `leader` has above the difference of the two starts, if it starts whenever the follower does.
fn lagging(
    model: &mut Model,
    leader: &Stored,
    [own, start]: [(i64, Diagram); 2],
) -> Option<Diagram> {
    let (forest, lag) = (&mut model.forest, start.0 - own.0);
    (lag >= 0).then_some(())?;
    let alone = forest.without(own.1, start.1);
    (!forest.intersects(alone, model.allowed)).then_some(())?;
    let (has_ended, value) =
        (forest.is_below(leader.variable, lag), forest.value_of(leader.variable));
    let rest = forest.plus(value, -lag);
    Some(forest.select(has_ended, Diagram::FALSE, rest))
}

/// The value of `leader`, if the two change alike whenever they are equal.
fn equal(model: &mut Model, follower: &Stored, leader: &Stored) -> Option<Diagram> {
    (follower.initial == leader.initial).then_some(())?;
    let (forest, variable) = (&mut model.forest, follower.variable);
    let asks = |stored: &Stored| forest.support(stored.next).without(stored.variable.into());
    (asks(follower) == asks(leader)).then_some(())?;
    let value = forest.value_of(leader.variable);
    let next = forest.substitute(follower.next, &[(variable, value)]);
    let agrees = forest.surely_equal(next, leader.next);
    forest.implies(model.allowed, agrees).then_some(value)
}
