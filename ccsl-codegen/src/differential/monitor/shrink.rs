//! Makes the log that shows a difference shorter and plainer.

use super::compare::{Bench, Difference};
use crate::{differential::Coverage, reference::rules::Instant};

/// Shrinking stops after running so many instants.
const MOST_INSTANTS: usize = 200_000;

struct Shrinker<'a, 's> {
    bench: &'a Bench<'a, 's>,
    log: Vec<Instant>,
    difference: String,
    instants_run: usize,
}

pub(super) fn shrink(
    bench: &Bench,
    mut log: Vec<Instant>,
    found: Difference,
) -> (Vec<Instant>, String) {
    log.truncate(found.instants);
    let mut shrinker = Shrinker { bench, log, difference: found.text, instants_run: 0 };
    loop {
        let size = shrinker.size();
        shrinker.drop_instants();
        for position in (0..shrinker.log.len()).rev() {
            shrinker.drop_events(position);
        }
        if shrinker.size() == size {
            (0..shrinker.log.len()).for_each(|position| shrinker.zero_values(position));
            return (shrinker.log, shrinker.difference);
        }
    }
}

impl Shrinker<'_, '_> {
    fn size(&self) -> usize {
        self.log.iter().map(|instant| 1 + instant.events.len()).sum()
    }

    /// Keeps the change if the two still differ after it.
    fn attempt(&mut self, change: impl FnOnce(&mut Vec<Instant>)) -> bool {
        if self.instants_run >= MOST_INSTANTS {
            return false;
        }
        let mut candidate = self.log.clone();
        change(&mut candidate);
        self.instants_run += candidate.len();
        let Err(found) = self.bench.run(&candidate, &mut Coverage::default()) else { return false };
        candidate.truncate(found.instants);
        (self.log, self.difference) = (candidate, found.text);
        true
    }

    fn drop_instants(&mut self) {
        let mut stretch = self.log.len().next_power_of_two() / 2;
        while stretch > 0 {
            let mut start = 0;
            while start + stretch < self.log.len() {
                if !self.attempt(|log| _ = log.drain(start..start + stretch)) {
                    start += stretch;
                }
            }
            stretch /= 2;
        }
    }

    fn drop_events(&mut self, position: usize) {
        let mut event = 0;
        while self.log.get(position).is_some_and(|instant| event < instant.events.len()) {
            if !self.attempt(|log| _ = log[position].events.remove(event)) {
                event += 1;
            }
        }
    }

    /// Tries the time of the instant before, and zero for each member.
    fn zero_values(&mut self, position: usize) {
        let program = self.bench.program;
        let Some(instant) = self.log.get(position).cloned() else { return };
        let earlier = self.log[..position].last().map_or(program.time.zero(), |it| it.time.clone());
        self.attempt(|log| log[position].time = earlier);
        for (at, occurrence) in instant.events.iter().enumerate() {
            for (member, declared) in program.events[occurrence.event.0].members.iter().enumerate()
            {
                if position < self.log.len() {
                    self.attempt(|log| {
                        log[position].events[at].members[member] = declared.ty.zero()
                    });
                }
            }
        }
    }
}
