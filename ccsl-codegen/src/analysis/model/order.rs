//! An order of clocks and state in which those that constrain each other are close.
//!
//! It is FORCE (Aloul, Markov and Sakallah, 2003), started from the order of the clocks. Ties are broken
//! by what an item is, so the order of the constraints plays no part.

use crate::ir::{ClockId, Constraint, Controller, StateId};

const ROUNDS: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Item {
    Clock(ClockId),
    State(StateId),
}

pub(super) fn order(controller: &Controller) -> Vec<Item> {
    let clocks = controller.clocks.len();
    let count = clocks + controller.state.len();
    let edges = Vec::from_iter(controller.constraints.iter().map(|constraint| {
        let state = constraint.state.iter().map(|variable| clocks + variable.0);
        Vec::from_iter(constraint.clocks.iter().map(|clock| clock.0).chain(state))
    }));
    let mut places: Vec<Option<f64>> =
        (0..count).map(|item| (item < controller.visible).then_some(item as f64)).collect();
    let mut ranked = Vec::from_iter(0..count);
    let fingerprints = fingerprints(controller);
    ranked.sort_by_key(|&item| fingerprints[item]);
    for _ in 0..ROUNDS {
        places = centres(&edges, &places);
        ranked.sort_by(|&one, &other| compare(places[one], places[other]));
        for (rank, &item) in ranked.iter().enumerate() {
            places[item] = places[item].map(|_| rank as f64);
        }
    }
    // What no constraint has goes beside a variable of the same owner.
    for (variable, state) in controller.state.iter().enumerate() {
        let siblings = controller.state.iter().enumerate().filter(|it| it.1.owner == state.owner);
        let beside = siblings.filter_map(|(sibling, _)| places[clocks + sibling]).next();
        places[clocks + variable] = places[clocks + variable].or(beside);
    }
    // A mode decides which of its neighbours matter, so it comes before them.
    for mode in controller.mode_sets.iter().map(|set| clocks + set.present.0) {
        let neighbours = edges.iter().filter(|edge| edge.contains(&mode)).flatten();
        let first = neighbours.filter_map(|&item| places[item]).min_by(f64::total_cmp);
        places[mode] = first.map(|first| first - 0.001).or(places[mode]);
    }
    ranked.sort_by(|&one, &other| compare(places[one], places[other]));
    let item = |item: usize| match item.checked_sub(clocks) {
        Some(variable) => Item::State(StateId(variable)),
        None => Item::Clock(ClockId(item)),
    };
    ranked.into_iter().map(item).collect()
}

/// For each clock and then each variable, a number made from the constraints that have it.
fn fingerprints(controller: &Controller) -> Vec<u64> {
    let of_constraint = |constraint: &Constraint, clocks: &[u64]| {
        let name = controller.rule_of(constraint).name.bytes().map(u64::from);
        let ranges = constraint.state.iter().map(|id| controller.state[id.0].variable.range.high);
        let ports = constraint.clocks.iter().map(|clock| clocks[clock.0]);
        name.chain(ranges.map(i64::cast_unsigned)).chain(ports).fold(0, mix)
    };
    let clocks = controller.clocks.len();
    let mut items = vec![0; clocks + controller.state.len()];
    (1..).zip(&mut items[..controller.visible]).for_each(|(number, item)| *item = number);
    let mut definitions =
        Vec::from_iter(controller.constraints.iter().filter(|it| controller.rule_of(it).defines));
    definitions.sort_by_key(|definition| definition.clocks[0]);
    for definition in definitions {
        items[definition.clocks[0].0] = of_constraint(definition, &items);
    }
    for constraint in &controller.constraints {
        let own = of_constraint(constraint, &items);
        for (position, variable) in (0..).zip(&constraint.state) {
            items[clocks + variable.0] ^= mix(own, position);
        }
    }
    items
}

/// As in FNV-1a, which gives the same on every host.
fn mix(hash: u64, part: u64) -> u64 {
    (hash ^ part).wrapping_mul(0x100_0000_01b3)
}

/// Each item at the mean of the centres of its edges.
fn centres(edges: &[Vec<usize>], places: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut pulls = vec![(0.0, 0.0); places.len()];
    for edge in edges {
        let known = Vec::from_iter(edge.iter().filter_map(|&item| places[item]));
        if known.is_empty() {
            continue;
        }
        // Whole numbers add up alike in any order.
        let centre = (known.iter().sum::<f64>() * 64.0 / known.len() as f64).round();
        edge.iter().for_each(|&item| pulls[item] = (pulls[item].0 + centre, pulls[item].1 + 64.0));
    }
    let place = |(&(sum, weight), &old): (&(f64, f64), _)| {
        if weight > 0.0 { Some(sum / weight) } else { old }
    };
    pulls.iter().zip(places).map(place).collect()
}

fn compare(one: Option<f64>, other: Option<f64>) -> std::cmp::Ordering {
    one.unwrap_or(f64::MAX).total_cmp(&other.unwrap_or(f64::MAX))
}
