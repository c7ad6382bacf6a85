//! Of two periods on one base, the longer counts rounds of the shorter, if that divides it.
//!
//! Beside `ms.every(10)`, the countdown of `ms.every(1000)` has 100 values and moves in every tenth
//! millisecond. Of two equal periods, one is not stored at all.

use super::Changes;
use crate::{
    analysis::{
        diagram::{Diagram, Term, TooLarge, Var},
        model::{Model, Stored},
    },
    ir::Interval,
};

pub(super) const NAME: &str = "periods that divide others";

/// The diagram of the old value has a leaf for each round.
const MOST_ROUNDS: i64 = 4096;

/// A countdown that starts again after 0, and does nothing else.
struct Cycle {
    counter: Stored,
    period: i64,
    /// The allowed steps in which it moves.
    base: Diagram,
}

pub(super) fn divide(model: &mut Model) -> Changes {
    let counters = model.replaceable();
    let mut cycles = Vec::from_iter(counters.into_iter().filter_map(|it| cycle(model, it)));
    cycles.sort_by_key(|cycle| (cycle.period, cycle.counter.initial));
    let pairs = Vec::from_iter(cycles.iter().enumerate().rev().filter_map(|(position, long)| {
        let divides = |short: &&Cycle| {
            short.base == long.base
                && long.period % short.period == 0
                && long.period / short.period <= MOST_ROUNDS
        };
        Some((long, cycles[..position].iter().rfind(divides)?))
    }));
    let mut changes = Vec::new();
    for (long, short) in pairs {
        count_rounds(model, long, short)?;
        changes.push(format!("{} goes with {}", long.counter.name, short.counter.name));
    }
    Ok(changes)
}

fn cycle(model: &mut Model, counter: Stored) -> Option<Cycle> {
    let (forest, variable) = (&mut model.forest, counter.variable);
    let range = forest.range(variable);
    (range.low == 0 && range.high > 1).then_some(())?;
    let rests = forest.region_of(counter.next, Term::Offset(variable, 0));
    let base = forest.without(model.allowed, rests);
    let expected = counted(model, variable, base);
    let agrees = model.forest.surely_equal(counter.next, expected);
    let is_cycle = model.forest.implies(model.allowed, agrees);
    is_cycle.then_some(Cycle { counter, period: range.high + 1, base })
}

/// The next value of a cycle that moves in `steps`.
fn counted(model: &mut Model, variable: Var, steps: Diagram) -> Diagram {
    let forest = &mut model.forest;
    let (value, has_ended) = (forest.value_of(variable), forest.is_below(variable, 1));
    let (again, less) = (forest.constant(forest.range(variable).high), forest.plus(value, -1));
    let moved = forest.select(has_ended, again, less);
    forest.select(steps, moved, value)
}

fn count_rounds(model: &mut Model, long: &Cycle, short: &Cycle) -> Result<(), TooLarge> {
    let (forest, period, old) = (&mut model.forest, short.period, long.counter.variable);
    let lead = (long.counter.initial - short.counter.initial).rem_euclid(period);
    let (value, is_behind) = (
        forest.value_of(short.counter.variable),
        forest.is_below(short.counter.variable, period - lead),
    );
    let (ahead, wrapped) = (forest.plus(value, lead), forest.plus(value, lead - period));
    let remainder = forest.select(is_behind, ahead, wrapped);
    let count = long.period / period;
    if count == 1 {
        model.remove(&[(old, remainder)]);
        return Ok(());
    }

    let rounds = forest.add_variable_beside(old, Interval::new(0, count - 1))?;
    let decoded = (0..count).rev().fold(Diagram::FALSE, |later, round| {
        let (is_due, own) =
            (forest.is_below(rounds, round + 1), forest.plus(remainder, round * period));
        forest.select(is_due, own, later)
    });
    // The counters that have gone since `base` was found are in it still, but not in the next values.
    let present = model.stored(short.counter.variable).map_or(short.counter.next, |it| it.next);
    let rests = model.forest.region_of(present, Term::Offset(short.counter.variable, 0));
    let ends_round = model.forest.is_less(remainder, 1);
    let moves = model.forest.without(ends_round, rests);
    let mut name = long.counter.name.clone();
    name.variable = "rounds".to_owned();
    name.note = format!("It counts down once in {period} ticks of its base.");
    let next = counted(model, rounds, moves);
    model.insert_beside(old, Stored::new(rounds, next, long.counter.initial / period, name));
    model.remove(&[(old, decoded)]);
    Ok(())
}
