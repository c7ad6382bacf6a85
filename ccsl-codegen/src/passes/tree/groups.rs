//! Commands that can have one guard.

use super::Command;
use crate::{
    analysis::diagram::{Diagram, Forest},
    ir::Effect,
};

#[derive(Clone)]
pub(super) struct Group {
    pub(super) commands: Vec<Command>,
    /// Where one of them must run, and where one must not.
    pub(super) on: Diagram,
    pub(super) off: Diagram,
    /// Holds all of `on` and none of `off`.
    pub(super) guard: Diagram,
}

impl Group {
    pub(super) fn is_refusal(&self) -> bool {
        self.commands[0].effect.is_refusal()
    }

    /// The size of its code, where a comparison counts 1. Ticks are one operation together.
    pub(super) fn size(&self) -> f64 {
        let is_tick = |command: &&Command| matches!(command.effect, Effect::Tick(_));
        let ticks = self.commands.iter().filter(is_tick).count();
        0.7 * (self.commands.len() - ticks + ticks.min(1)) as f64
    }
}

/// Refusals matter within `care`, and other commands only within `accepted`.
pub(super) fn group(
    forest: &mut Forest,
    mut commands: Vec<Command>,
    care: Diagram,
    accepted: Diagram,
) -> Vec<Group> {
    // Those that have no choice come first, so that the others can join them.
    commands.sort_by_key(|command| command.must != command.may);
    let mut groups: Vec<Group> = Vec::new();
    for command in commands {
        let is_refusal = command.effect.is_refusal();
        let care = if is_refusal { care } else { accepted };
        let (on, off) = (forest.and(care, command.must), forest.without(care, command.may));
        if on == Diagram::FALSE {
            continue;
        }
        let host = groups.iter_mut().find(|group| {
            !(is_refusal
                || group.is_refusal()
                || forest.intersects(on, group.off)
                || forest.intersects(off, group.on))
        });
        match host {
            Some(group) => {
                (group.on, group.off) = (forest.or(group.on, on), forest.or(group.off, off));
                group.commands.push(command);
            }
            None => groups.push(Group { commands: vec![command], on, off, guard: Diagram::TRUE }),
        }
    }
    for group in &mut groups {
        let known = Vec::from_iter(group.commands.iter().map(|command| command.must));
        group.guard = forest.separator_or(group.on, group.off, &known);
    }
    groups
}
