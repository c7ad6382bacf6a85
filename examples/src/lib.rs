//! What the examples' tests share.

use std::{collections::HashMap, hash::Hash};

use ccsl_rt::{ClockSet, Controller};

/// The clocks that can never tick again in some reachable state. In a deadlock that is all of them.
///
/// It visits every state, so it suits only small controllers.
///
/// # Panics
/// An allowed step faults.
pub fn starving_clocks<M>() -> ClockSet<M::Clock>
where
    M: Controller + Default + Clone + Eq + Hash,
{
    let mut states = vec![M::default()];
    let mut numbers = HashMap::from([(M::default(), 0)]);
    let mut edges = Vec::new();
    let mut from = 0;
    while let Some(state) = states.get(from).cloned() {
        for ticks in state.steps() {
            let mut next = state.clone();
            next.tick(ticks).expect("an allowed step does not fault");
            let to = *numbers.entry(next).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            });
            edges.push((from, ticks, to));
        }
        from += 1;
    }

    let mut can_still_tick = vec![ClockSet::EMPTY; states.len()];
    loop {
        let before = can_still_tick.clone();
        for &(from, ticks, to) in edges.iter().rev() {
            can_still_tick[from] = can_still_tick[from] | ticks | can_still_tick[to];
        }
        if can_still_tick == before {
            return can_still_tick.into_iter().flat_map(|clocks| !clocks).collect();
        }
    }
}

#[test]
fn finds_the_clocks_of_a_partial_deadlock() {
    ccsl_macros::ccsl! {
        spec Stuck {
            clock free, first, second;
            first.delayed(2) alternates second;
            second precedes first ahead 2;
        }
    }
    assert_eq!(starving_clocks::<Stuck>(), StuckClock::First | StuckClock::Second);
}
