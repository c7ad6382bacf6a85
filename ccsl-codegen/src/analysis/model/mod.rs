//! A controller as decision diagrams: which steps it allows, and the next value of each variable.
//!
//! Flags, integers and short rows of bits are *stored* variables, whose meaning the diagrams hold in
//! full. Other state, and what code with long loops or with faults changes, is *opaque*: its tests are
//! unknown flags, and the diagrams only tell which of its actions runs.

mod build;
mod evaluate;
mod execute;
mod faults;
mod lifecycle;
mod order;

pub(crate) use evaluate::row_bit;

use std::fmt;

use super::diagram::{Diagram, Forest, Term, TooLarge, Var, VarSet};
use crate::ir::{Check, StateId, Value};

pub(crate) struct Model {
    pub(crate) forest: Forest,
    /// Stands for [`Subject::Input`](crate::ir::Subject::Input). No diagram here has it.
    pub(crate) input: Var,
    /// The same for [`Subject::Awake`](crate::ir::Subject::Awake).
    pub(crate) awake: Var,
    /// The clocks that are not defined by others, which come first.
    pub(crate) free_clocks: Vec<Var>,
    /// By clock: where it ticks.
    pub(crate) ticks: Vec<Diagram>,
    /// In an order that owes nothing to that of the constraints.
    pub(crate) stored: Vec<Stored>,
    /// The variables that are not.
    pub(crate) opaque_state: Vec<StateId>,
    /// By constraint, where each test holds.
    pub(crate) tests: Vec<Vec<Diagram>>,
    pub(crate) opaque_tests: Vec<OpaqueTest>,
    /// In the order in which they act.
    pub(crate) opaque_constraints: Vec<OpaqueConstraint>,
    /// The lifecycle's values for opaque variables, each with the steps that end with it.
    pub(crate) resets: Vec<(StateId, Value, Diagram)>,
    /// In order of blame, each with the steps that pass it.
    pub(crate) checks: Vec<(Check, Diagram)>,
    /// The steps that pass all checks.
    pub(crate) allowed: Diagram,
    /// Steps that a pass hopes never to see. The first are by constraint: those in which its
    /// action would fault, or one of its `Ensure`s fail.
    pub(crate) unwanted: Vec<Diagram>,
    /// Holds every state that a run can reach. Outside it, the other diagrams mean nothing.
    pub(crate) reachable: Diagram,
}

#[derive(Clone)]
pub(crate) struct Stored {
    pub(crate) variable: Var,
    /// For a row, a variable for each bit.
    pub(crate) bits: Vec<Var>,
    pub(crate) next: Diagram,
    pub(crate) initial: i64,
    /// The variable of the spec that it is, if it is one.
    pub(crate) source: Option<StateId>,
    pub(crate) name: Name,
    /// Code outside the diagrams reads it, so it has to stay as it is.
    pub(crate) is_pinned: bool,
}

impl Stored {
    /// A flag or an integer that a pass has made.
    pub(crate) fn new(variable: Var, next: Diagram, initial: i64, name: Name) -> Self {
        Self { variable, bits: Vec::new(), next, initial, source: None, name, is_pinned: false }
    }
}

/// In the spec's words.
#[derive(Clone)]
pub(crate) struct Name {
    /// The label of a constraint, or the name of a clock or of a block of modes.
    pub(crate) owner: String,
    pub(crate) variable: String,
    /// What it holds, where that is not plain from the rest.
    pub(crate) note: String,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` of `{}`", self.variable, self.owner)
    }
}

pub(crate) struct OpaqueTest {
    pub(crate) variable: Var,
    pub(crate) constraint: usize,
    pub(crate) test: usize,
}

pub(crate) struct OpaqueConstraint {
    pub(crate) constraint: usize,
    /// By case: the steps in which it acts.
    pub(crate) cases: Vec<Diagram>,
}

/// Why a controller has no model.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle {
    TooLarge,
    /// Several constraints act on this opaque variable, or births and deaths depend on it.
    Entangled(StateId),
}

impl From<TooLarge> for Obstacle {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

pub(crate) struct Checkpoint {
    stored: Vec<Stored>,
    observations: Vec<Diagram>,
    reachable: Diagram,
}

/// A variable that takes the place of others.
pub(crate) struct Replacement {
    pub(crate) variable: Var,
    /// Its value, from theirs.
    pub(crate) value: Diagram,
    pub(crate) name: Name,
}

impl Model {
    pub(crate) fn stored(&self, variable: Var) -> Option<&Stored> {
        self.stored.iter().find(|stored| stored.variable == variable)
    }

    /// The flags and integers that a pass may replace.
    pub(crate) fn replaceable(&self) -> Vec<Stored> {
        self.stored
            .iter()
            .filter(|stored| !stored.is_pinned && stored.bits.is_empty())
            .cloned()
            .collect()
    }

    pub(crate) fn is_flag(&self, variable: Var) -> bool {
        let range = self.forest.range(variable);
        (range.low, range.high) == (0, 1)
    }

    /// Does a step take 1 from it, and none add to it?
    pub(crate) fn counts_down(&mut self, stored: &Stored) -> bool {
        let terms = self.forest.terms_of(stored.next);
        let adds = |term: &Term| matches!(term, Term::Offset(_, 1..));
        terms.contains(&Term::Offset(stored.variable, -1)) && !terms.iter().any(adds)
    }

    /// Is an action or a test of this constraint opaque?
    pub(crate) fn has_code(&self, constraint: usize) -> bool {
        self.opaque_constraints.iter().any(|opaque| opaque.constraint == constraint)
            || self.opaque_tests.iter().any(|opaque| opaque.constraint == constraint)
    }

    /// All that [`remove`](Self::remove) and [`simplify`](Self::simplify) change.
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        let observations = self.observations().into_iter().map(|it| *it).collect();
        Checkpoint { stored: self.stored.clone(), observations, reachable: self.reachable }
    }

    pub(crate) fn restore(&mut self, Checkpoint { stored, observations, reachable }: Checkpoint) {
        self.observations().into_iter().zip(observations).for_each(|(own, old)| *own = old);
        (self.stored, self.reachable) = (stored, reachable);
    }

    pub(crate) fn clock_set(&self) -> VarSet {
        self.free_clocks.iter().copied().collect()
    }

    /// All that decides a step and its effects, apart from the next values.
    pub(crate) fn observations(&mut self) -> Vec<&mut Diagram> {
        self.parts().1
    }

    fn parts(&mut self) -> (&mut Forest, Vec<&mut Diagram>, Vec<&mut Diagram>) {
        let cases = self.opaque_constraints.iter_mut().flat_map(|opaque| &mut opaque.cases);
        let observations = (self.ticks.iter_mut().chain(self.tests.iter_mut().flatten()))
            .chain(cases)
            .chain(self.resets.iter_mut().map(|reset| &mut reset.2))
            .chain(self.checks.iter_mut().map(|check| &mut check.1))
            .chain(&mut self.unwanted)
            .chain([&mut self.allowed]);
        let next = self.stored.iter_mut().map(|stored| &mut stored.next);
        (&mut self.forest, observations.collect(), next.collect())
    }

    /// The value of `diagram` after a step.
    pub(crate) fn after_step(&mut self, diagram: Diagram) -> Diagram {
        let next = Vec::from_iter(self.stored.iter().map(|stored| (stored.variable, stored.next)));
        self.forest.substitute(diagram, &next)
    }

    pub(crate) fn at_start(&self, diagram: Diagram) -> i64 {
        self.forest.evaluate(diagram, &|variable| self.stored(variable).map_or(0, |it| it.initial))
    }

    pub(crate) fn insert_beside(&mut self, neighbour: Var, stored: Stored) {
        let position = self.stored.iter().position(|it| it.variable == neighbour).unwrap_or(0);
        self.stored.insert(position, stored);
    }

    /// Drops stored variables, given their values in all reachable states.
    pub(crate) fn remove(&mut self, values: &[(Var, Diagram)]) {
        self.stored.retain(|stored| values.iter().all(|value| value.0 != stored.variable));
        let mut reachable = self.reachable;
        let (forest, mut diagrams, next) = self.parts();
        diagrams.extend(next);
        diagrams.push(&mut reachable);
        forest.substitute_all(&mut diagrams, values);
        self.reachable = reachable;
    }

    /// [`remove`](Self::remove), for values that are read from a new variable.
    pub(crate) fn replace(&mut self, values: &[(Var, Diagram)], new: Replacement) {
        let Replacement { variable, value, name } = new;
        let (next, initial) = (self.after_step(value), self.at_start(value));
        let is_replaced = |stored: &Stored| values.iter().any(|value| value.0 == stored.variable);
        let position = self.stored.iter().position(is_replaced).unwrap_or(0);
        self.stored.insert(position, Stored::new(variable, next, initial, name));
        self.remove(values);

        // Of the new values that decode to a reachable state, only those that it encodes to are.
        let (own, encoded) =
            (self.forest.value_of(variable), self.forest.substitute(value, values));
        let is_encoding = self.forest.surely_equal(own, encoded);
        self.reachable = self.forest.and(self.reachable, is_encoding);
        for &(old, value) in values {
            let fits = self.forest.lies_in(value, self.forest.range(old));
            self.reachable = self.forest.and(self.reachable, fits);
        }
    }

    /// Drops from every diagram what matters only in states or steps that cannot occur.
    pub(crate) fn simplify(&mut self) {
        let reachable = self.reachable;
        let taken = self.forest.and(reachable, self.allowed);
        let (forest, observations, next) = self.parts();
        observations.into_iter().for_each(|it| *it = forest.restrict(*it, reachable));
        next.into_iter().for_each(|it| *it = forest.restrict(*it, taken));
    }
}
