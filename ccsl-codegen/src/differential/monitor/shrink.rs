//! Makes the log that shows a difference shorter and plainer.

use crate::{
    differential::sequence::Shrinker, frontend::rules::tree::Program, reference::rules::Instant,
};

pub(super) fn shrink(shrinker: &mut Shrinker<Instant>, program: &Program) {
    let size = |log: &[Instant]| log.iter().map(|instant| 1 + instant.events.len()).sum::<usize>();
    loop {
        let before = size(&shrinker.instants);
        shrinker.drop_instants();
        (0..shrinker.instants.len()).rev().for_each(|position| drop_events(shrinker, position));
        if size(&shrinker.instants) == before {
            break;
        }
    }
    (0..shrinker.instants.len()).for_each(|position| zero_values(shrinker, position, program));
}

fn drop_events(shrinker: &mut Shrinker<Instant>, position: usize) {
    let mut event = 0;
    while shrinker.instants.get(position).is_some_and(|instant| event < instant.events.len()) {
        if !shrinker.attempt(|log| _ = log[position].events.remove(event)) {
            event += 1;
        }
    }
}

/// Tries the time of the instant before, and zero for each member.
fn zero_values(shrinker: &mut Shrinker<Instant>, position: usize, program: &Program) {
    let Some(instant) = shrinker.instants.get(position).cloned() else { return };
    let earlier =
        shrinker.instants[..position].last().map_or(program.time.zero(), |it| it.time.clone());
    shrinker.attempt(|log| log[position].time = earlier);
    for (at, occurrence) in instant.events.iter().enumerate() {
        for (member, declared) in program.events[occurrence.event.0].members.iter().enumerate() {
            if position < shrinker.instants.len() {
                shrinker
                    .attempt(|log| log[position].events[at].members[member] = declared.ty.zero());
            }
        }
    }
}
