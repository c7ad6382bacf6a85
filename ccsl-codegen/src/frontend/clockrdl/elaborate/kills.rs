//! The flags that `die(c)` sets and `dead(c)` reads.

use std::collections::BTreeMap;

use crate::ir::{Builder, ClockId, Condition, Order, StateId};

/// Something at whose end the kills made inside it are lifted.
struct Lifetime {
    /// It holds only the kills of clocks from this one on.
    first_clock: ClockId,
    flags: BTreeMap<ClockId, StateId>,
}

#[derive(Default)]
pub(crate) struct Kills {
    /// Innermost last.
    lifetimes: Vec<Lifetime>,
    /// The flags of all kills that are not for good.
    passing: BTreeMap<ClockId, Vec<StateId>>,
    /// For each clock in a `dead(c)`, the flag that sums up its kills.
    watched: BTreeMap<ClockId, StateId>,
    /// The routine that brings those up to date. Its orders are known only at the end.
    refresh: Option<usize>,
}

impl Kills {
    /// With `own_clocks_only`, kills of clocks that exist already last longer.
    pub(crate) fn open(&mut self, builder: &Builder, own_clocks_only: bool) {
        let first_clock =
            ClockId(if own_clocks_only { builder.controller.clocks.len() } else { 0 });
        self.lifetimes.push(Lifetime { first_clock, flags: BTreeMap::new() });
    }

    /// Gives the orders that lift the kills.
    pub(crate) fn close(&mut self, builder: &mut Builder) -> Vec<Order> {
        let flags =
            self.lifetimes.pop().into_iter().flat_map(|lifetime| lifetime.flags.into_values());
        let lift = |flag: StateId| {
            Order::when(
                Condition::flag(flag),
                vec![flag.set(false), self.refresh(builder), Order::Again],
            )
        };
        flags.flat_map(lift).collect()
    }

    fn refresh(&mut self, builder: &mut Builder) -> Order {
        Order::Run(
            *self
                .refresh
                .get_or_insert_with(|| builder.add_routine("see_deaths".to_owned(), Vec::new())),
        )
    }

    /// The flag that a `die(c)` here sets.
    pub(super) fn kill_flag(&mut self, builder: &mut Builder, clock: ClockId) -> StateId {
        let Some(lifetime) =
            self.lifetimes.iter_mut().rfind(|lifetime| lifetime.first_clock <= clock)
        else {
            return builder.dead_flag(clock);
        };
        *lifetime.flags.entry(clock).or_insert_with(|| {
            let flag = builder.new_flag(&builder.controller.clocks[clock.0].name.clone(), "killed");
            self.passing.entry(clock).or_default().push(flag);
            flag
        })
    }

    /// The flag that `dead(c)` reads. It does not change while the actions run.
    pub(super) fn watch_flag(&mut self, builder: &mut Builder, clock: ClockId) -> StateId {
        *self.watched.entry(clock).or_insert_with(|| {
            builder.new_flag(&builder.controller.clocks[clock.0].name.clone(), "seen_dead")
        })
    }

    /// Gives the order with which each pass has to begin, if there is one.
    pub(super) fn finish(&mut self, builder: &mut Builder) -> Option<Order> {
        let summaries = self.watched.iter().map(|(clock, &seen)| {
            let flags = self
                .passing
                .get(clock)
                .into_iter()
                .flatten()
                .copied()
                .chain(builder.known_dead_flag(*clock));
            Order::First(vec![
                (Condition::any(flags.map(Condition::flag)), vec![seen.set(true)]),
                (Condition::TRUE, vec![seen.set(false)]),
            ])
        });
        let orders: Vec<Order> = summaries.collect();
        let refresh = (!orders.is_empty()).then(|| self.refresh(builder))?;
        builder.controller.lifecycle.routines[self.refresh?].orders = orders;
        Some(refresh)
    }
}
