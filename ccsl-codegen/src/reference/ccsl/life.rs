//! Births and deaths, and the change from one mode to another.

use super::{
    History, Outcome,
    model::{Contents, Form, Mode, Operand, Tie, parts},
};
use crate::reference::Clocks;

impl History {
    pub(super) fn begin(&mut self, contents: &Contents) {
        contents.expressions.iter().for_each(|&clock| self.bear(clock));
        self.relation_births.extend(contents.relations.iter().map(|&it| (it, self.now)));
    }

    pub(super) fn enter(&mut self, mode: &Mode) {
        self.begin(&mode.contents);
        self.clockrdl.bear(mode.member);
    }

    fn leave(&mut self, mode: &Mode) {
        mode.contents.expressions.iter().for_each(|&clock| self.end(clock));
        for relation in &mode.contents.relations {
            self.relation_births.remove(relation);
        }
        self.clockrdl.end(mode.member);
    }

    /// Takes the first `on` of each block that ticked in `step`. Was there any?
    pub(super) fn switch_modes(&mut self, step: &Clocks) -> bool {
        let mut switched = false;
        for (block, automaton) in self.model.clone().automata.iter().enumerate() {
            let present = &automaton.modes[self.modes[block]];
            if let Some(&(_, target)) = present.exits.iter().find(|exit| step.contains(&exit.0)) {
                self.leave(present);
                self.enter(&automaton.modes[target]);
                (self.modes[block], switched) = (target, true);
            }
        }
        switched
    }

    /// Only the actions of ClockRDL kill clocks, so nothing here depends on its deaths.
    pub(super) fn settle(&mut self) -> Outcome<()> {
        while self.settle_expressions() | self.pass_deaths_on() {}
        self.clockrdl.settle(&self.dead)
    }

    fn bear(&mut self, clock: usize) {
        self.births.insert(clock, self.now);
        let model = self.model.clone();
        let born_with_it = match &model.definitions[&clock].form {
            Form::Then(operands) => &operands[..1],
            other => other.operands(),
        };
        parts(born_with_it).for_each(|part| self.bear(part));
    }

    /// Makes it as if it had never been born.
    fn end(&mut self, clock: usize) {
        self.births.remove(&clock);
        self.dead.remove(&clock);
        self.end_parts(clock);
    }

    fn end_parts(&mut self, clock: usize) {
        parts(self.model.clone().definitions[&clock].form.operands()).for_each(|it| self.end(it));
    }

    /// Did anything change?
    fn settle_expressions(&mut self) -> bool {
        let mut changed = false;
        for (&clock, definition) in &self.model.clone().definitions {
            let birth = self.births.get(&clock).filter(|_| !self.dead.contains(&clock));
            let Some(&birth) = birth else { continue };
            match self.fate(&definition.form, birth) {
                Fate::Lives => continue,
                Fate::Bears(part) => {
                    self.end(part);
                    self.bear(part);
                }
                Fate::Dies => {
                    self.dead.insert(clock);
                    self.end_parts(clock);
                }
            }
            changed = true;
        }
        changed
    }

    fn fate(&self, form: &Form, birth: usize) -> Fate {
        let is_dead = |operand: &Operand| self.dead.contains(&operand.clock);
        let birth_of = |operand: &Operand| self.births.get(&operand.clock).copied();
        match form {
            Form::Alias(operand) if is_dead(operand) => Fate::Dies,
            Form::Operation(operation, operands)
                if operation.is_dead(self.pasts(operands, birth)) =>
            {
                Fate::Dies
            }
            Form::Then([first, next]) if is_dead(first) => match birth_of(next) {
                None if next.tie == Tie::Part => Fate::Bears(next.clock),
                _ if is_dead(next) => Fate::Dies,
                _ => Fate::Lives,
            },
            Form::Repeat(body) if is_dead(body) => {
                let has_lived = body.tie == Tie::Part && birth_of(body) != Some(self.now);
                if has_lived { Fate::Bears(body.clock) } else { Fate::Dies }
            }
            _ => Fate::Lives,
        }
    }

    /// Did anything die?
    fn pass_deaths_on(&mut self) -> bool {
        let mut changed = false;
        for (&position, &birth) in &self.relation_births {
            let relation = &self.model.relations[position];
            for (from, to) in &relation.kills {
                if self.dead.contains(from) && self.lead(relation, birth) == 0 {
                    changed |= self.dead.insert(*to);
                }
            }
        }
        changed
    }
}

/// What becomes of a living expression.
enum Fate {
    Lives,
    /// This part of it is born, or born afresh.
    Bears(usize),
    Dies,
}
