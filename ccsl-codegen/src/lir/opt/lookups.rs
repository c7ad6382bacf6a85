//! The unary constraints of a constraint with few states are a table of masks, indexed by the state.

use std::{collections::BTreeMap, iter};

use super::Log;
use crate::{
    lir::{
        Block, Intrinsic, Name, Operator, Statement, Type,
        build::{array, bits, number, parts, when},
        lower::{controller::Lowering, plan::is_active},
    },
    solver::{Lookup, Plan, Row},
};

const STATE: Name = Name::Fixed("state");

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let plans = [&lowering.solution.best].into_iter().chain(&lowering.solution.feasible);
    let lookups = plans.flat_map(|plan| &plan.lookups).map(|it| (it.constraint, it.may_tick.len()));
    for (constraint, states) in BTreeMap::from_iter(lookups) {
        log.applied(format!("{} has {states} states", lowering.label(constraint)));
    }
    log.otherwise("no single constraint with few states has unary constraints on several clocks");
}

/// The tables of a lookup that ever forbid anything.
pub(crate) fn tables(lookup: &Lookup) -> impl Iterator<Item = (Row, &[u32])> {
    let tables = [(Row::MayRest, lookup.may_rest.as_slice()), (Row::MayTick, &lookup.may_tick)];
    tables.into_iter().filter(|(_, table)| table.iter().any(|&entry| entry != u32::MAX))
}

impl Lowering<'_> {
    pub(crate) fn lookups(&self, plan: &Plan) -> Statement {
        let each = plan.lookups.iter().map(|lookup| {
            let state = self.layout.places[lookup.constraint][0].clone();
            let mut keeps = vec![STATE.bind(Operator::Widen(Type::Index).of([state]))];
            keeps.extend(tables(lookup).map(|(row, table)| self.lookup(lookup, row, table)));
            let label = self.label(lookup.constraint);
            let comment = Statement::Comment(format!(
                "What {label} allows of each clock, as a mask for each of its states."
            ));
            let block = match lookup.check {
                Some(check) => Block::from([when(is_active(check), keeps)]),
                None => keeps.into(),
            };
            block.after([comment])
        });
        parts(each.collect(), false, None)
    }

    fn lookup(&self, lookup: &Lookup, row: Row, table: &[u32]) -> Statement {
        let width = self.controller.clocks.len().next_power_of_two().clamp(8, 32);
        // A power of two needs no bounds check.
        let padded = table
            .iter()
            .copied()
            .chain(iter::repeat(u32::MAX))
            .take(table.len().next_power_of_two());
        let mut entries =
            Vec::from_iter(padded.map(|entry| bits(entry & u32::MAX >> (32 - width))));
        entries[0] = Intrinsic::Typed(Type::Row(width)).of([entries[0].take()]);
        Intrinsic::KeepListed
            .of([self.row(row), number(lookup.word), array(entries).borrow(false), STATE.get()])
            .run()
    }
}
