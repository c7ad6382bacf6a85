//! Sets as guards, in the words of the IR.

use crate::{
    analysis::{
        diagram::{Diagram, Forest, TooLarge, Var, VarSet, widen},
        model::Model,
    },
    ir::{ClockId, Guard, StateId, Subject, ValueSet},
};

/// The comparisons in one guard.
const LONGEST_GUARD: usize = 256;
/// One with no more is written in the order of its diagram.
const SHORT_GUARD: usize = 6;

/// What each variable of a model stands for.
pub(in crate::passes) struct Subjects {
    subjects: Vec<(Var, Subject)>,
    flags: Vec<StateId>,
}

impl Subjects {
    /// `state` has the number of each stored variable.
    pub(in crate::passes) fn new(model: &Model, state: &[StateId]) -> Self {
        let mut subjects = vec![(model.input, Subject::Input), (model.awake, Subject::Awake)];
        let clocks = model.free_clocks.iter().enumerate();
        subjects
            .extend(clocks.map(|(clock, &variable)| (variable, Subject::Clock(ClockId(clock)))));
        for (stored, &row) in model.stored.iter().zip(state) {
            subjects.push((stored.variable, Subject::State(row)));
            subjects.extend(
                (0..).zip(&stored.bits).map(|(index, &bit)| (bit, Subject::Bit { row, index })),
            );
        }
        let flags = model
            .stored
            .iter()
            .zip(state)
            .filter(|it| model.is_flag(it.0.variable) && it.0.bits.is_empty());
        Self { subjects, flags: flags.map(|it| *it.1).collect() }
    }

    pub(in crate::passes) fn add_tests(&mut self, model: &Model) {
        self.subjects.extend(model.opaque_tests.iter().map(|opaque| {
            (opaque.variable, Subject::Test { constraint: opaque.constraint, test: opaque.test })
        }));
    }

    fn of(&self, variable: Var) -> Result<Subject, TooLarge> {
        self.subjects.iter().find(|known| known.0 == variable).map(|known| known.1).ok_or(TooLarge)
    }

    pub(super) fn variable(&self, subject: Subject) -> Var {
        self.subjects.iter().find(|known| known.1 == subject).unwrap_or(&self.subjects[0]).0
    }

    pub(super) fn is_flag(&self, variable: StateId) -> bool {
        self.flags.contains(&variable)
    }

    pub(super) fn state(&self, variable: Var) -> Option<StateId> {
        if let Ok(Subject::State(state)) = self.of(variable) { Some(state) } else { None }
    }

    /// Where `guard` holds.
    pub(super) fn set(&self, forest: &mut Forest, guard: &Guard) -> Diagram {
        let (parts, is_all) = match guard {
            Guard::Among { subject, values, .. } => {
                return forest.is_among(self.variable(*subject), values);
            }
            Guard::All(parts) => (parts, true),
            Guard::Any(parts) => (parts, false),
        };
        let parts = Vec::from_iter(parts.iter().map(|part| self.set(forest, part)));
        if is_all { forest.all(parts) } else { forest.any(parts) }
    }

    pub(in crate::passes) fn guard(
        &self,
        forest: &mut Forest,
        set: Diagram,
    ) -> Result<Guard, TooLarge> {
        Factoring { subjects: self, forest, length: 0 }.guard(set)
    }
}

struct Factoring<'a> {
    subjects: &'a Subjects,
    forest: &'a mut Forest,
    length: usize,
}

impl Factoring<'_> {
    fn guard(&mut self, set: Diagram) -> Result<Guard, TooLarge> {
        self.forest.check()?;
        let Some((variable, cases)) = self.forest.cases(set) else {
            return Ok(if set == Diagram::TRUE { Guard::TRUE } else { Guard::FALSE });
        };
        if self.forest.support(set).len() == 1 {
            let values = self.forest.values(set, variable);
            return self.among(variable, values);
        }
        if let Some(guard) = self.conjunction(set)? {
            return Ok(guard);
        }
        let complement = self.forest.not(set);
        if let Some(guard) = self.conjunction(complement)? {
            return Ok(guard.negated());
        }
        let (variable, cases) = self.best_expansion(set).unwrap_or((variable, cases));
        let mut any = Guard::FALSE;
        for (values, rest) in cases.iter().filter(|case| case.1 != Diagram::FALSE) {
            let stricter = cases.iter().filter(|other| !self.forest.implies(*rest, other.1));
            let unwanted = stricter.fold(ValueSet::default(), |all, other| all.union(&other.0));
            let values = widen(values, &unwanted, self.forest.range(variable));
            let literal =
                if unwanted.is_empty() { Guard::TRUE } else { self.among(variable, values)? };
            any = any.or(literal.and(self.guard(*rest)?));
        }
        Ok(any)
    }

    /// The variable to ask first in a long guard, and where its values lead. The diagram of `calls[at]`
    /// doubles with each item that comes before `at`.
    fn best_expansion(&mut self, set: Diagram) -> Option<(Var, Vec<(ValueSet, Diagram)>)> {
        let forest = &mut *self.forest;
        (forest.comparisons(set) > SHORT_GUARD).then_some(())?;
        let expansions = forest.support(set).iter().map(|variable| {
            let cases = forest.cases_of(set, variable);
            let length: usize = cases.iter().map(|case| 1 + forest.comparisons(case.1)).sum();
            (length, (variable, cases))
        });
        expansions.min_by_key(|expansion| expansion.0).map(|expansion| expansion.1)
    }

    /// `set` as two guards, if it falls apart so. The one that is likelier to fail comes first.
    fn conjunction(&mut self, set: Diagram) -> Result<Option<Guard>, TooLarge> {
        let forest = &mut *self.forest;
        let mut variables = Vec::from_iter(forest.support(set).iter());
        variables.sort_by_key(|&variable| forest.rank(variable));
        let mut factors = Vec::new();
        for &variable in &variables {
            let literal = forest.project_on(set, variable);
            let rest = forest.restrict(set, literal);
            factors.extend(
                (forest.comparisons(rest) < forest.comparisons(set)).then_some([literal, rest]),
            );
        }
        let rarest = factors
            .into_iter()
            .min_by(|one, other| forest.density(one[0]).total_cmp(&forest.density(other[0])));
        let parts = rarest.or_else(|| {
            (1..variables.len()).find_map(|count| {
                let first = VarSet::from_iter(variables[..count].iter().copied());
                let parts = [forest.project(set, first), forest.exists(set, first)];
                (forest.all(parts) == set).then_some(parts)
            })
        });
        let Some([first, second]) = parts else { return Ok(None) };
        Ok(Some(self.guard(first)?.and(self.guard(second)?)))
    }

    fn among(&mut self, variable: Var, values: ValueSet) -> Result<Guard, TooLarge> {
        self.length += 1;
        (self.length <= LONGEST_GUARD).then_some(()).ok_or(TooLarge)?;
        Ok(Guard::Among {
            subject: self.subjects.of(variable)?,
            values,
            range: self.forest.range(variable),
        })
    }
}
