//! Gathers parts into members, and members into a network.

use std::sync::Arc;

use super::{
    Catalogue, Run,
    network::{Member, Network, Part, PartKind, WHOLE_SPEC},
    scope::{Limits, World},
    value::Value,
};
use crate::{
    Silent,
    frontend::clockrdl::LEXICON,
    options::Options,
    reference::{
        Undefined,
        inventory::{Inventory, Layout},
    },
    source::{FileId, Quote, Sources, Span},
};

pub(in crate::reference) struct Builder<'a> {
    pub(super) catalogue: &'a Catalogue,
    sources: &'a Sources,
    pub(super) options: &'a Options,
    pub(super) world: World,
    pub(super) parts: Vec<Part>,
    members: Vec<Member>,
    /// The members around the present instance, the innermost last.
    open: Vec<(usize, Enclosure)>,
}

/// What a member is, as far as the kills inside it go.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::reference) enum Enclosure {
    Mode,
    /// A member of a loop, or of a sequence with more to come.
    Succeeded,
    LastOfSequence,
    Slot,
}

impl<'a> Builder<'a> {
    pub(in crate::reference) fn new(
        catalogue: &'a Catalogue,
        sources: &'a Sources,
        options: &'a Options,
    ) -> Self {
        let (world, members) = (World::default(), vec![Member::default()]);
        Self { catalogue, sources, options, world, parts: Vec::new(), members, open: Vec::new() }
    }

    pub(in crate::reference) fn inventory(&mut self) -> &mut Inventory {
        &mut self.world.inventory
    }

    /// Starts a member, which gets all that is added until it is closed.
    pub(in crate::reference) fn open(&mut self, enclosure: Enclosure) -> usize {
        let (member, first_clock) = (self.members.len(), self.inventory().clock_count());
        self.members.push(Member { clocks: first_clock..usize::MAX, ..Member::default() });
        self.open.push((member, enclosure));
        member
    }

    pub(in crate::reference) fn close(&mut self) {
        self.innermost().clocks.end = self.inventory().clock_count();
        self.open.pop();
    }

    /// The initial state, in which deaths are still to be settled.
    pub(in crate::reference) fn finish(mut self) -> Result<(Run, Layout), Undefined> {
        let has_silent_clock =
            |part: &Part| matches!(&part.kind, PartKind::Primitive(it) if it.silent.is_some());
        let interleaves =
            self.options.silent == Silent::Interleaved && self.parts.iter().any(has_silent_clock);
        let interleaving = interleaves.then(|| {
            let file = self.sources.file(FileId::ROOT).portable_name.clone();
            let quote = Quote { text: "interleaved".into(), file, line: 1 };
            self.inventory().cite("silent".into(), quote)
        });
        let limits = self.limits();
        let World { inventory, variables, always, .. } = self.world;
        let (parts, members) = (self.parts, self.members);
        let network = Network { parts, members, variables, always, interleaving, limits };
        Ok((Run::new(network), inventory.finish(self.options)?))
    }

    pub(super) fn limits(&self) -> Limits {
        Limits { queue_capacity: self.options.queue_capacity, loop_rounds: self.options.loop_limit }
    }

    pub(super) fn quote(&self, span: Span) -> Quote {
        self.sources.quote(span, &LEXICON)
    }

    pub(super) fn add_part(&mut self, label: String, quote: Quote, kind: PartKind) -> usize {
        let (part, constraint) = (self.parts.len(), self.inventory().cite(label, quote));
        let in_group = self.open.iter().any(|&(_, enclosure)| enclosure != Enclosure::Mode);
        self.parts.push(Part { constraint, in_group, kind });
        self.innermost().parts.push(part);
        part
    }

    /// A variable of a composite, which `ref`s can share.
    pub(super) fn add_variable(&mut self, first_value: Value) -> usize {
        let variable = self.world.variables.len();
        Arc::make_mut(&mut self.world.variables).push(first_value);
        self.innermost().variables.push(variable);
        variable
    }

    /// The member until whose end a kill of `clock` by the present instance stands.
    pub(super) fn lifetime_of_kill(&self, clock: usize) -> usize {
        let ends_kill = |&&(member, enclosure): &&(usize, Enclosure)| match enclosure {
            Enclosure::Mode | Enclosure::Succeeded => true,
            Enclosure::LastOfSequence => false,
            Enclosure::Slot => self.members[member].clocks.contains(&clock),
        };
        self.open.iter().rfind(ends_kill).map_or(WHOLE_SPEC, |open| open.0)
    }

    fn innermost(&mut self) -> &mut Member {
        &mut self.members[self.open.last().map_or(WHOLE_SPEC, |open| open.0)]
    }
}
