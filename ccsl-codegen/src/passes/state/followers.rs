//! A counter that starts and counts with another is not stored.
//!
//! If one is set to 2,000 whenever the other comes to 6,000, it is likely to be what the other has
//! between 4,000 and 6,000. If it is set only at some of those times, or is stopped early, a flag says
//! whether it runs. Both are conjectures, for the search to prove.

use super::conjectures::Conjecture;
use crate::{
    analysis::{
        diagram::{Diagram, Term},
        model::{Model, Name, Stored},
    },
    ir::Interval,
};

pub(super) const NAME: &str = "counters that follow others";

/// A shorter countdown is no dearer than a flag and a test of the leader.
const WORTH_A_FLAG: i64 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Following {
    Always,
    WhileRunning,
}

/// Each conjecture comes with its position among the model's unwanted steps.
pub(super) fn remove(
    model: &mut Model,
    is_open: &dyn Fn(Conjecture) -> bool,
) -> Vec<(Conjecture, usize)> {
    // A counter that a follower starts can be seen to follow only once that has gone.
    let rounds = std::iter::repeat_with(|| remove_once(model, is_open));
    rounds.take_while(|round| !round.is_empty()).flatten().collect()
}

fn remove_once(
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
        let tries = [Following::Always, Following::WhileRunning].into_iter();
        let mut tries = tries.flat_map(|how| leaders.iter().map(move |&other| (how, other)));
        let found = tries.find_map(|(how, other)| {
            let leader = &counters[other];
            let conjecture =
                Conjecture::Follows { follower: follower.source?, leader: leader.source?, how };
            let value = match (own, starts[other], how) {
                _ if !is_open(conjecture) => return None,
                (Some(own), Some(_), Following::Always) => window(model, leader, own)?,
                (Some(own), Some(_), _) => flagged_window(model, &follower, leader, own)?,
                (None, None, Following::Always) => equal(model, &follower, leader)?,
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

/// The part of `leader` that a countdown from `length` would cover, if `starts` finds it at one value.
fn window(model: &mut Model, leader: &Stored, (length, starts): (i64, Diagram)) -> Option<Diagram> {
    let starts = model.forest.and(starts, model.allowed);
    let top = value_after(model, leader, starts).filter(|&top| top >= length)?;
    let (forest, lag) = (&mut model.forest, top - length);
    let runs = forest.is_within(leader.variable, Interval::new(lag, top));
    let value = forest.value_of(leader.variable);
    let rest = forest.plus(value, -lag);
    Some(forest.select(runs, rest, Diagram::FALSE))
}

/// The same, and 0 while a new flag is clear, which this adds to the model.
fn flagged_window(
    model: &mut Model,
    follower: &Stored,
    leader: &Stored,
    (length, starts): (i64, Diagram),
) -> Option<Diagram> {
    (follower.initial == 0 && length >= WORTH_A_FLAG).then_some(())?;
    let window = window(model, leader, (length, starts))?;
    let next = model.stored(follower.variable)?.next;
    let forest = &mut model.forest;
    let flag = forest.add_variable_beside(follower.variable, Interval::new(0, 1)).ok()?;
    let (runs, stops) = (forest.is_set(flag), forest.is_less(next, 1));
    let name = Name { variable: "runs".to_owned(), ..follower.name.clone() };
    let stored = Stored::new(flag, forest.not(stops), 0, name);
    let value = forest.select(runs, window, Diagram::FALSE);
    model.insert_beside(follower.variable, stored);
    Some(value)
}

/// The one value that all of `steps` leave in `counter`.
fn value_after(model: &mut Model, counter: &Stored, steps: Diagram) -> Option<i64> {
    let (forest, mut found) = (&mut model.forest, None);
    for term in forest.terms_of(counter.next) {
        let region = forest.region_of(counter.next, term);
        let region = forest.and(region, steps);
        let value = match term {
            _ if region == Diagram::FALSE => continue,
            Term::Constant(value) => value,
            Term::Offset(source, offset) => forest.values(region, source).only_value()? + offset,
            Term::Shifted { .. } => return None,
        };
        (*found.get_or_insert(value) == value).then_some(())?;
    }
    found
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
