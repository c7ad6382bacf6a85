//! The births and deaths of members.

use std::sync::Arc;

use super::{
    Run,
    network::{PartKind, Primitive, transitions},
};
use crate::reference::{Clocks, Undefined};

impl Run {
    pub(in crate::reference) fn bear(&mut self, member: usize) {
        let network = self.network.clone();
        self.present.insert(member);
        self.newborn.insert(member);
        for &part in &network.members[member].parts {
            self.living[part] = Some(match &network.parts[part].kind {
                PartKind::Primitive(primitive) => primitive.first_slots.clone(),
                _ => Arc::default(),
            });
            if let PartKind::Sequence { members, .. } = &network.parts[part].kind
                && let Some(&first) = members.first()
            {
                self.bear(first);
            }
        }
    }

    /// Makes it as if it had never been born, but for its kills that outlast it.
    pub(in crate::reference) fn end(&mut self, member: usize) {
        let network = self.network.clone();
        self.present.remove(&member);
        self.kills.remove(&member);
        for &variable in &network.members[member].variables {
            Arc::make_mut(&mut self.variables)[variable] = network.variables[variable].clone();
        }
        for &part in &network.members[member].parts {
            self.living[part] = None;
            network.parts[part].members().iter().for_each(|&inner| self.end(inner));
        }
    }

    pub(in crate::reference) fn settle(&mut self, dead_for_good: &Clocks) -> Result<(), Undefined> {
        let network = self.network.clone();
        let mut settling = Settling { run: self, dead_for_good, changed: true };
        while settling.changed {
            settling.changed = false;
            for (position, _) in network.parts.iter().enumerate().filter(|it| !it.1.in_group) {
                settling.part(position)?;
            }
        }
        Ok(())
    }
}

struct Settling<'a> {
    run: &'a mut Run,
    dead_for_good: &'a Clocks,
    changed: bool,
}

impl Settling<'_> {
    fn part(&mut self, position: usize) -> Result<(), Undefined> {
        if self.run.living[position].is_none() {
            return Ok(());
        }
        let network = self.run.network.clone();
        let part = &network.parts[position];
        let dies = match &part.kind {
            PartKind::Primitive(primitive) => {
                part.in_group && !primitive.has_refs() && self.is_spent(position, primitive)?
            }
            PartKind::Sequence { members, repeats } => self.sequence(members, *repeats)?,
            PartKind::Spawn { slots, .. } => {
                for &slot in slots {
                    if self.run.present.contains(&slot) {
                        self.member(slot)?;
                    }
                }
                false
            }
        };
        if dies {
            (self.run.living[position], self.changed) = (None, true);
        }
        Ok(())
    }

    /// Does none of its guards hold?
    fn is_spent(&self, position: usize, primitive: &Primitive) -> Result<bool, Undefined> {
        let dead = self.run.with_standing_kills(self.dead_for_good);
        let Some(slots) = &self.run.living[position] else { return Ok(true) };
        for transition in transitions(&primitive.relation) {
            if self.run.guard_holds(primitive, slots, transition, &dead)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Ends the member if all its parts are dead. Are they?
    fn member(&mut self, member: usize) -> Result<bool, Undefined> {
        let network = self.run.network.clone();
        let parts = &network.members[member].parts;
        parts.iter().try_for_each(|&part| self.part(part))?;
        let is_dead = parts.iter().all(|&part| self.run.living[part].is_none());
        if is_dead {
            self.run.end(member);
            self.changed = true;
        }
        Ok(is_dead)
    }

    /// Goes on to the first member that lives. Is there none?
    fn sequence(&mut self, members: &[usize], repeats: bool) -> Result<bool, Undefined> {
        let present = members.iter().position(|member| self.run.present.contains(member));
        let Some(mut position) = present else { return Ok(true) };
        while self.member(members[position])? {
            position = (position + 1) % members.len();
            let round_was_dead_at_birth = self.run.newborn.contains(&members[0]);
            if position == 0 && (!repeats || round_was_dead_at_birth) {
                return Ok(true);
            }
            self.run.bear(members[position]);
        }
        Ok(false)
    }
}
