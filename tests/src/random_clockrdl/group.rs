//! Sequences, loops and spawns.

use std::mem;

use super::{Construct, caller::Caller, composite::Tree};
use crate::text::braces;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Sequence,
    Loop,
    Spawn,
}

/// By the inner group, then by the outer one.
const NESTINGS: [[Construct; 3]; 3] = [
    [Construct::SequenceInSequence, Construct::SequenceInLoop, Construct::SequenceInSpawn],
    [Construct::LoopInSequence, Construct::LoopInLoop, Construct::LoopInSpawn],
    [Construct::SpawnInSequence, Construct::SpawnInLoop, Construct::SpawnInSpawn],
];

impl Tree<'_> {
    /// A group of about `room` primitive instances, and its weight.
    pub(super) fn group(
        &mut self,
        caller: &mut Caller,
        room: usize,
        depth: usize,
    ) -> (String, usize) {
        let draft = self.draft;
        // A spawn takes only a name, and not `pair[0]`.
        let trigger = draft.choose(caller.clocks.iter().filter(|it| !it.contains('[')).cloned());
        let kinds = [
            (Group::Sequence, Construct::Sequence),
            (Group::Loop, Construct::Loop),
            (Group::Spawn, Construct::Spawn),
        ];
        let kind = draft.one_of(if trigger.is_some() { &kinds } else { &kinds[..2] });
        if let Some(outer) = self.setting.group {
            draft.note(NESTINGS[kind as usize][outer as usize]);
            draft.note_if(self.setting.group_is_outside, Construct::GroupInCompositeInGroup);
        }
        let outer = self.setting.clone();
        (self.setting.group, self.setting.group_is_outside) = (Some(kind), false);
        let was_in_group = mem::replace(&mut caller.in_group, true);

        let (text, weight) = match trigger {
            Some(clock) if kind == Group::Spawn => {
                let slots = draft.count(1..=room.clamp(2, 3));
                let (member, weight) = self.member(caller, room.div_ceil(slots).min(2), depth);
                (format!("spawn {slots} on {clock} {member}"), slots * weight)
            }
            _ => {
                let count = draft.count(1..=room.clamp(2, 3)).max(draft.count(1..=2));
                let members = (0..count).map(|_| self.member(caller, room.div_ceil(count), depth));
                let (members, weights): (Vec<String>, Vec<usize>) = members.unzip();
                let keyword = if kind == Group::Loop { "loop" } else { "sequence" };
                (format!("{keyword} {}", braces(&members)), weights.iter().sum())
            }
        };
        (self.setting, caller.in_group) = (outer, was_in_group);
        (caller.labelled(text), weight)
    }
}
