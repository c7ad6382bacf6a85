//! What a history asks of the next step.

use std::hash::{Hash, Hasher};

use super::{
    History,
    expression::{COUNTER_LIMIT, Past},
    model::{Definition, Form, Law, Operand, Relation},
};
use crate::reference::{Conditions, conditions::Role};

impl History {
    pub(super) fn judge(&self, conditions: &mut Conditions) {
        for (&clock, definition) in &self.model.definitions {
            self.define(clock, definition, conditions);
        }
        for (position, relation) in self.model.relations.iter().enumerate() {
            if let Some(&birth) = self.relation_births.get(&position) {
                self.enforce(relation, birth, conditions);
            }
            for (_, victim) in relation.kills.iter().filter(|kill| self.dead.contains(&kill.1)) {
                conditions.quiet(Role::Rule(relation.constraint), *victim);
            }
        }
        for automaton in &self.model.automata {
            for mode in &automaton.modes {
                self.clockrdl.silence_if_absent(mode.member, automaton.constraint, conditions);
            }
        }
    }

    pub(super) fn hash_outlook(&self, hasher: &mut impl Hasher) {
        for (&clock, &birth) in &self.births {
            if let Form::Operation(operation, operands) = &self.model.definitions[&clock].form {
                let pasts = self.pasts(operands, birth);
                let cases = [[false, true], [true, false], [true, true]];
                (clock, cases.map(|now| operation.ticks(pasts, now))).hash(hasher);
            }
        }
        for (&position, &birth) in &self.relation_births {
            self.lead(&self.model.relations[position], birth).hash(hasher);
        }
    }

    pub(super) fn pasts(&self, operands: &[Operand; 2], birth: usize) -> [Past<'_>; 2] {
        operands.map(|Operand { clock, .. }| Past {
            ticks: self.ticks_since(clock, birth),
            is_dead: self.dead.contains(&clock),
        })
    }

    /// How far the left side of a precedence is ahead of the right. It is 0 for any other law.
    pub(super) fn lead(&self, relation: &Relation, birth: usize) -> i64 {
        let Law::Precedence { ahead, .. } = relation.law else { return 0 };
        let count = |side: usize| self.ticks_since(relation.sides[side].clock, birth).len() as i64;
        ahead + count(0) - count(1)
    }

    fn ticks_since(&self, clock: usize, birth: usize) -> &[usize] {
        let ticks = &self.ticks[clock];
        &ticks[ticks.partition_point(|&tick| tick < birth)..]
    }

    fn define(&self, clock: usize, definition: &Definition, conditions: &mut Conditions) {
        let role = Role::Definition;
        let Some(&birth) = self.births.get(&clock) else { return conditions.quiet(role, clock) };
        let mut follow = |other: &Operand| {
            conditions.table(role, [clock, other.clock], |[it, other]| it == other)
        };
        match &definition.form {
            Form::Alias(operand) => follow(operand),
            _ if self.dead.contains(&clock) => conditions.quiet(role, clock),
            Form::Repeat(body) => follow(body),
            Form::Then([first, next]) => {
                follow(if self.dead.contains(&first.clock) { next } else { first });
            }
            &Form::Constant(ticks) => conditions.table(role, [clock], |[it]| it == ticks),
            Form::Operation(operation, operands) => {
                let (pasts, [a, b]) = (self.pasts(operands, birth), operands.map(|it| it.clock));
                conditions
                    .table(role, [clock, a, b], |[it, a, b]| it == operation.ticks(pasts, [a, b]));
                conditions.table(Role::Limit(definition.constraint), [a, b], |now| {
                    operation.fits(pasts, now, self.queue_capacity)
                });
            }
        }
    }

    fn enforce(&self, relation: &Relation, birth: usize, conditions: &mut Conditions) {
        let role = Role::Rule(relation.constraint);
        let sides: Vec<usize> = relation.sides.iter().map(|side| side.clock).collect();
        let pair = || [sides[0], sides[1]];
        match relation.law {
            Law::Subclock => conditions.table(role, pair(), |[a, b]| !a || b),
            Law::Equality => conditions.table(role, pair(), |[a, b]| a == b),
            Law::Exclusion => conditions.at_most_one(role, &sides),
            Law::Precedence { strict, max, .. } => {
                let lead = self.lead(relation, birth);
                // A tick needs its counterpart in an earlier instant, or if not strict, by this one.
                let excess = |ticks: bool, counterpart: bool| {
                    i64::from(ticks) - i64::from(counterpart && !strict)
                };
                conditions.table(role, pair(), |[a, b]| excess(b, a) <= lead);
                let (role, max) = match max {
                    Some(max) => (role, max),
                    None => (Role::Limit(relation.constraint), COUNTER_LIMIT),
                };
                conditions.table(role, pair(), |[a, b]| lead + excess(a, b) <= max);
            }
        }
    }
}
