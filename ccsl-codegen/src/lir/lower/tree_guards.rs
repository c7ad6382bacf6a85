//! The guards of a tree, and how it reads the state as that was before the step.

use std::collections::BTreeMap;

use super::{controller::Lowering, tree::INPUT};
use crate::{
    ir::{self, Comparison, Guard, Interval, StateId, Subject, ValueSet},
    lir::{
        Constant, Expr, Literal, Name, Pattern, STEP, Table, Type,
        build::{arm, boolean, clock, integer, number},
    },
};

/// What is read or written as one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    Variable(StateId),
    /// A word of packed flags.
    Flags(usize),
    Test {
        constraint: usize,
        test: usize,
    },
}

/// The variables that hold cells from before they were changed.
pub(super) type Saved = BTreeMap<Cell, Name>;

/// More values in a row are given as a range, even if they have names.
const MOST_NAMED: i64 = 12;

impl Lowering<'_> {
    pub(super) fn cell(&self, variable: StateId) -> Cell {
        self.layout.flags.word_of(variable).map_or(Cell::Variable(variable), Cell::Flags)
    }

    pub(super) fn cell_of(&self, subject: Subject) -> Option<Cell> {
        match subject {
            Subject::Input | Subject::Awake | Subject::Clock(_) => None,
            Subject::State(variable) | Subject::Bit { row: variable, .. } => {
                Some(self.cell(variable))
            }
            Subject::Test { constraint, test } => Some(Cell::Test { constraint, test }),
        }
    }

    pub(super) fn read(&self, cell: Cell, saved: &Saved) -> Expr {
        saved.get(&cell).map(Name::get).unwrap_or_else(|| match cell {
            Cell::Variable(variable) => self.layout.state[variable.0].clone(),
            Cell::Flags(word) => self.layout.flags.word(word),
            Cell::Test { constraint, test } => {
                let rule = self.controller.constraints[constraint].rule;
                self.rules[rule.0].tests[test].ask(&self.layout.places[constraint])
            }
        })
    }

    pub(super) fn subject(&self, subject: Subject, saved: &Saved) -> Expr {
        match (subject, self.cell_of(subject).map(|cell| self.read(cell, saved))) {
            (Subject::Awake, _) => self.layout.awake.clone().unwrap_or(boolean(true)),
            (Subject::Clock(ticking), _) => STEP.get().bit(clock(ticking.0)),
            (Subject::Bit { index, .. }, Some(row)) => row.bit(number(index as usize)),
            (_, value) => value.unwrap_or(INPUT.get()),
        }
    }

    /// By the name of its clock or mode, if it has one.
    pub(super) fn value(&mut self, subject: Subject, value: i64) -> Literal {
        let controller = self.controller;
        let (key, name, ty) = match subject {
            Subject::Input if value < controller.visible as i64 => {
                return Literal::Constant(Constant::Clock(value as usize));
            }
            Subject::Input => (None, "no input".to_owned(), Type::Index),
            Subject::State(id) => match controller.mode_sets.iter().find(|set| set.present == id) {
                Some(set) => {
                    let name = format!("{} {}", set.name, set.modes[value as usize].0);
                    (Some((id, value)), name, Type::Stored(controller.state[id.0].variable.clone()))
                }
                None => return Literal::Integer(value),
            },
            _ => return Literal::Integer(value),
        };
        let constant = || Table { name: Name::fresh(name), ty, value: integer(value) };
        Literal::Table(self.constants.entry(key).or_insert_with(constant).name.clone())
    }

    fn has_names(&self, subject: Subject) -> bool {
        let mut modes = self.controller.mode_sets.iter();
        subject == Subject::Input || modes.any(|set| Subject::State(set.present) == subject)
    }

    pub(super) fn pattern(&mut self, subject: Subject, values: &ValueSet) -> Pattern {
        let mut choices = Vec::new();
        for &Interval { low, high } in values.intervals() {
            if low == high || self.has_names(subject) && high - low < MOST_NAMED {
                choices
                    .extend((low..=high).map(|value| Pattern::Literal(self.value(subject, value))));
            } else {
                choices.push(Pattern::Range(low..=high));
            }
        }
        if choices.len() == 1 { choices.remove(0) } else { Pattern::OneOf(choices) }
    }

    pub(super) fn condition(&mut self, guard: &Guard, saved: &Saved) -> Expr {
        let (parts, is_all) = match guard {
            Guard::Among { subject, .. }
                if matches!(self.cell_of(*subject), Some(Cell::Flags(_))) =>
            {
                (std::slice::from_ref(guard), true)
            }
            Guard::Among { subject, values, range } => {
                return self.among(*subject, values, *range, saved);
            }
            Guard::All(parts) => (parts.as_slice(), true),
            Guard::Any(parts) => (parts.as_slice(), false),
        };
        let (mut tested, mut conditions) = (Vec::new(), Vec::new());
        for part in parts {
            match self.flag(part) {
                Some((word, ..)) if tested.contains(&word) => {}
                Some((word, ..)) => {
                    tested.push(word);
                    conditions.push(self.test_flags(word, parts, is_all, saved));
                }
                None => conditions.push(self.condition(part, saved)),
            }
        }
        conditions
            .into_iter()
            .reduce(if is_all { Expr::and } else { Expr::or })
            .unwrap_or(boolean(is_all))
    }

    /// For a test of a packed flag: its word, the flag, and the value that it wants.
    fn flag(&self, guard: &Guard) -> Option<(usize, StateId, bool)> {
        let Guard::Among { subject: Subject::State(flag), values, .. } = guard else { return None };
        Some((self.layout.flags.word_of(*flag)?, *flag, values.contains(1)))
    }

    /// One test for all of `parts` that are about this word.
    fn test_flags(&self, word: usize, parts: &[Guard], is_all: bool, saved: &Saved) -> Expr {
        let tests =
            Vec::from_iter(parts.iter().filter_map(|it| self.flag(it)).filter(|it| it.0 == word));
        let all = Vec::from_iter(tests.iter().map(|test| test.1));
        let set = Vec::from_iter(tests.iter().filter(|test| test.2 == is_all).map(|test| test.1));
        let comparison = if is_all { Comparison::Equal } else { Comparison::NotEqual };
        let masked = self.read(Cell::Flags(word), saved).bit_and(self.layout.flags.mask(&all));
        match (all.as_slice(), set.as_slice()) {
            ([_], [_]) => masked.compare(comparison.negated(), number(0)),
            _ => masked.compare(comparison, self.layout.flags.mask(&set)),
        }
    }

    fn among(
        &mut self,
        subject: Subject,
        values: &ValueSet,
        range: Interval,
        saved: &Saved,
    ) -> Expr {
        let (actual, others) =
            (self.subject(subject, saved), ValueSet::from(range).without(values));
        let is_number = match subject {
            Subject::State(id) => self.controller.state[id.0].variable.ty == ir::Type::Int,
            _ => subject == Subject::Input,
        };
        let (comparison, value) = match (values.intervals(), others.intervals()) {
            _ if !is_number => return if values.contains(1) { actual } else { !actual },
            ([only], _) if only.low == only.high => (Comparison::Equal, only.low),
            (_, [only]) if only.low == only.high => (Comparison::NotEqual, only.low),
            ([only], [_]) if !self.has_names(subject) && only.low == range.low => {
                (Comparison::LessOrEqual, only.high)
            }
            ([only], [_]) if !self.has_names(subject) => (Comparison::GreaterOrEqual, only.low),
            (own, other) => {
                let is_negated = (other.len(), others.len()) < (own.len(), values.len());
                let pattern = self.pattern(subject, if is_negated { &others } else { values });
                let arms = vec![arm(pattern, boolean(true)), arm(Pattern::Any, boolean(false))];
                let fits = Expr::Match(Box::new(actual), arms);
                return if is_negated { !fits } else { fits };
            }
        };
        actual.compare(comparison, Expr::Literal(self.value(subject, value)))
    }
}
