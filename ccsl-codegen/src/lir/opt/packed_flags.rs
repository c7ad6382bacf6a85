//! Keeps the flags of a controller as bits of one word, so that a tree tests and sets several at once.

use std::collections::{BTreeMap, BTreeSet};

use super::Log;
use crate::{
    ir::{self, Comparison, Controller, StateId, Value},
    lir::{
        Expr, Literal, Name, THIS, Table, Type,
        build::{bits, number},
        lower::{controller::Lowering, layout::Layout},
        quoted,
    },
};

#[derive(Default)]
pub(crate) struct Flags {
    /// Each with the number of its flags.
    pub(crate) words: Vec<(Name, usize)>,
    /// A constant for each flag.
    pub(crate) masks: Vec<Table>,
    /// The position of a flag's word, and of its mask.
    places: BTreeMap<StateId, (usize, usize)>,
}

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    log.counted(lowering.layout.flags.masks.len(), "flags");
    log.otherwise("no tree changes two flags");
}

impl Flags {
    /// The position of the word that holds this variable.
    pub(crate) fn word_of(&self, variable: StateId) -> Option<usize> {
        Some(self.places.get(&variable)?.0)
    }

    pub(crate) fn word(&self, position: usize) -> Expr {
        THIS.get().field(&self.words[position].0)
    }

    /// The bits of these flags, which are in one word.
    pub(crate) fn mask(&self, flags: &[StateId]) -> Expr {
        let each = flags.iter().map(|flag| self.masks[self.places[flag].1].name.clone());
        each.map(|name| Expr::Literal(Literal::Table(name)))
            .reduce(Expr::bit_or)
            .unwrap_or(number(0))
    }

    /// Zero unless the flag is set.
    pub(crate) fn masked(&self, flag: StateId) -> Option<Expr> {
        Some(self.word(self.word_of(flag)?).bit_and(self.mask(&[flag])))
    }

    pub(crate) fn read(&self, flag: StateId) -> Option<Expr> {
        Some(self.masked(flag)?.compare(Comparison::NotEqual, number(0)))
    }
}

impl Layout {
    /// Only trees can change a bit, so the variables of constraints that have actions stay apart.
    pub(crate) fn pack_flags(&mut self, controller: &Controller) {
        let acting =
            controller.constraints.iter().filter(|it| !controller.rule_of(it).cases.is_empty());
        let apart = BTreeSet::from_iter(acting.flat_map(|constraint| &constraint.state));
        let is_flag = |id: &StateId| {
            controller.state[id.0].variable.ty == ir::Type::Bool && !apart.contains(id)
        };
        let flags = Vec::from_iter((0..controller.state.len()).map(StateId).filter(is_flag));
        for flags in flags.chunks(32).filter(|_| controller.update.is_some()) {
            let (ty, mut initial, mut described) = (Type::Row(flags.len()), 0, Vec::new());
            for (index, &flag) in flags.iter().enumerate() {
                let state = &controller.state[flag.0];
                let (owner, mut variable) = (&state.owner, &state.variable.name);
                if let Some(set) = controller.mode_sets.iter().find(|set| set.present == flag) {
                    variable = &set.modes[1].0;
                }
                initial |= u32::from(state.initial == Value::Bool(true)) << index;
                described.push(format!("{} of {}", quoted(variable), quoted(owner)));
                self.flags.places.insert(flag, (self.flags.words.len(), self.flags.masks.len()));
                let name = Name::fresh(format!("{owner} {variable}"));
                self.flags.masks.push(Table { name, ty: ty.clone(), value: bits(1 << index) });
            }
            let doc = format!("From the lowest bit: {}.", described.join(", "));
            let word = self.add(doc, "flags", ty, bits(initial));
            self.flags.words.push((word, flags.len()));
        }
    }
}
