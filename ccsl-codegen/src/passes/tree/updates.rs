//! The effects of a step as guarded commands.

use super::{Command, Subjects};
use crate::{
    analysis::{
        diagram::{Diagram, Forest, Term, Var},
        model::Model,
    },
    ir::{Controller, Effect, Interval, StateId, Update, Usage},
};

/// The stages of a step, in order.
pub(in crate::passes) struct Updates {
    /// For each constraint that may fault.
    pub(in crate::passes) prechecks: Vec<Vec<Command>>,
    pub(in crate::passes) changes: Vec<Command>,
    pub(in crate::passes) resets: Vec<Command>,
}

impl Updates {
    /// For the steps in `care`, with `clocks` in place of those variables.
    pub(in crate::passes) fn new(
        model: &mut Model,
        subjects: &Subjects,
        controller: &Controller,
        clocks: &[(Var, Diagram)],
        care: Diagram,
    ) -> Self {
        let mut updates = Self { prechecks: Vec::new(), changes: Vec::new(), resets: Vec::new() };
        let forest = &mut model.forest;
        let given = |forest: &mut Forest, diagram| {
            let diagram = forest.substitute(diagram, clocks);
            forest.restrict(diagram, care)
        };
        let ticks = Vec::from_iter(model.ticks.iter().map(|&ticks| given(forest, ticks)));
        for stored in &model.stored {
            let Some(state) = subjects.state(stored.variable) else { continue };
            let next = given(forest, stored.next);
            let next = without_copies_of_flags(forest, subjects, state, next);
            let mut change = Change { forest, variable: stored.variable, state, next, care };
            let terms = change.terms();
            updates.changes.extend(match stored.bits.is_empty() {
                true => change
                    .by_clock(&terms, &ticks)
                    .unwrap_or_else(|| change.by_value(&terms, subjects)),
                false => change.of_row(&terms),
            });
        }
        for opaque in &model.opaque_constraints {
            let (constraint, mut prechecks) = (opaque.constraint, Vec::new());
            let rule = controller.rule_of(&controller.constraints[constraint]);
            let functions = Usage::of_functions(&rule.functions);
            for (case, (&acts, code)) in opaque.cases.iter().zip(&rule.cases).enumerate() {
                let acts = given(forest, acts);
                if Usage::of(&code.action.block, &functions).may_fault {
                    prechecks.push(Command::exactly(Effect::Precheck { constraint, case }, acts));
                }
                if !code.action.block.is_empty() {
                    updates.changes.push(Command::exactly(Effect::Act { constraint, case }, acts));
                }
            }
            updates.prechecks.extend((!prechecks.is_empty()).then_some(prechecks));
        }
        for (state, value, steps) in &model.resets {
            updates.resets.push(Command::exactly(
                Effect::Reset(*state, value.clone()),
                given(forest, *steps),
            ));
        }
        updates
    }
}

/// A flag is only set and cleared, and only asked. So a copy from or to one becomes a choice of constants.
fn without_copies_of_flags(
    forest: &mut Forest,
    subjects: &Subjects,
    target: StateId,
    next: Diagram,
) -> Diagram {
    forest.terms_of(next).into_iter().fold(next, |next, term| {
        let Term::Offset(source, offset) = term else { return next };
        let value = if subjects.is_flag(target) {
            forest.is_within(source, Interval::only(1 - offset))
        } else if subjects.state(source).is_some_and(|source| subjects.is_flag(source)) {
            let is_set = forest.is_set(source);
            forest.plus(is_set, offset)
        } else {
            return next;
        };
        let region = forest.region_of(next, term);
        forest.select(region, value, next)
    })
}

/// The next value of one variable.
struct Change<'a> {
    forest: &'a mut Forest,
    variable: Var,
    state: StateId,
    next: Diagram,
    care: Diagram,
}

impl Change<'_> {
    /// Its terms that occur, each with where it does. Constants come last.
    fn terms(&mut self) -> Vec<(Term, Diagram)> {
        let forest = &mut *self.forest;
        let terms =
            forest.terms_of(self.next).into_iter().map(|it| (it, forest.region_of(self.next, it)));
        let mut terms = Vec::from_iter(terms);
        terms.retain(|term| forest.intersects(term.1, self.care));
        terms.sort_by_key(
            |term| if let Term::Constant(value) = term.0 { Some(value) } else { None },
        );
        terms
    }

    fn command(&self, update: Update, must: Diagram, may: Diagram) -> Command {
        Command { effect: Effect::Assign(self.state, update), must, may }
    }

    /// A command for each new value. One may run wherever it gives the right result.
    fn by_value(&mut self, terms: &[(Term, Diagram)], subjects: &Subjects) -> Vec<Command> {
        let old = self.forest.value_of(self.variable);
        let unchanged = self.forest.surely_equal(self.next, old);
        let mut commands: Vec<Command> = Vec::new();
        for &(term, region) in terms {
            let (value, must) = (self.forest.of_term(term), self.forest.without(region, unchanged));
            let (may, needed) =
                (self.forest.surely_equal(self.next, value), self.forest.and(must, self.care));
            // The last step of a countdown is often spelt as a constant.
            if let Some(wider) = commands.iter_mut().find(|it| self.forest.implies(needed, it.may))
            {
                wider.must = self.forest.or(wider.must, needed);
                continue;
            }
            let update = match term {
                _ if needed == Diagram::FALSE => None,
                // Range analysis sees through some opaque tests, so a step that leaves the range never comes.
                Term::Constant(value) => {
                    let is_possible = self.forest.range(self.variable).contains(value);
                    is_possible.then_some(Update::Constant(value))
                }
                Term::Offset(source, offset) => {
                    subjects.state(source).map(|it| Update::Copy(it, offset))
                }
                Term::Shifted { .. } => None,
            };
            commands.extend(update.map(|update| self.command(update, must, may)));
        }
        commands
    }

    /// For a counter that one clock raises and another lowers: a command for each, which then shares its
    /// guard with all else that the clock does.
    fn by_clock(&mut self, terms: &[(Term, Diagram)], ticks: &[Diagram]) -> Option<Vec<Command>> {
        let offsets = terms.iter().map(|&(term, region)| match term {
            Term::Offset(source, offset) if source == self.variable => Some((offset, region)),
            _ => None,
        });
        let offsets: Vec<(i64, Diagram)> = offsets.collect::<Option<_>>()?;
        let (down, up) = (*offsets.iter().min()?, *offsets.iter().max()?);
        (down.0 < 0 && up.0 > 0).then_some(())?;
        let forest = &mut *self.forest;
        let [raising, lowering] = [(up.1, down.1), (down.1, up.1)].map(|(own, other)| {
            let (own, other) = (forest.and(own, self.care), forest.and(other, self.care));
            let fits =
                |&ticks: &Diagram| forest.implies(own, ticks) && !forest.intersects(other, ticks);
            Vec::from_iter(ticks.iter().copied().filter(fits))
        });
        let old = forest.value_of(self.variable);
        let mut pairs =
            raising.iter().flat_map(|&one| lowering.iter().map(move |&other| (one, other)));
        let (raises, lowers) = pairs.find(|&(raises, lowers)| {
            let sum =
                [(raises, up.0), (lowers, down.0)].into_iter().fold(old, |sum, (ticks, change)| {
                    let changed = forest.plus(sum, change);
                    forest.select(ticks, changed, sum)
                });
            let agrees = forest.surely_equal(sum, self.next);
            forest.implies(self.care, agrees)
        })?;
        Some(
            [(up.0, raises), (down.0, lowers)]
                .map(|(by, when)| self.command(Update::Add(by), when, when))
                .into(),
        )
    }

    fn of_row(&self, terms: &[(Term, Diagram)]) -> Vec<Command> {
        let commands = terms.iter().filter_map(|&(term, region)| {
            let update = match term {
                Term::Shifted { shift: 0, set: 0, .. } | Term::Offset(..) => return None,
                Term::Shifted { shift, set, .. } => Update::Shift { shift, set },
                Term::Constant(value) => Update::Constant(value),
            };
            Some(self.command(update, region, region))
        });
        commands.collect()
    }
}
