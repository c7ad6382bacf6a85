//! The variables of diagrams, and sets of them.

use super::{Diagram, Forest, TooLarge};
use crate::ir::{Interval, ValueSet};

/// Each comes with a *primed* twin, for its value after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(super) u16);

impl Var {
    pub(super) const NONE: Self = Self(u16::MAX);

    pub(crate) fn primed(self) -> Self {
        Self(self.0 | 1)
    }

    pub(super) fn is_primed(self) -> bool {
        self.0 & 1 == 1
    }

    /// Twins have the same.
    pub(crate) fn index(self) -> usize {
        usize::from(self.0 >> 1)
    }
}

/// It does not tell a variable from its primed twin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct VarSet(u128, u128);

impl VarSet {
    pub(crate) const EMPTY: Self = Self(0, 0);
    const CAPACITY: usize = 256;

    pub(crate) fn with(self, variable: Var) -> Self {
        match variable.0 >> 1 {
            index @ ..128 => Self(self.0 | 1 << index, self.1),
            index => Self(self.0, self.1 | 1 << (index - 128)),
        }
    }

    pub(crate) fn contains(self, variable: Var) -> bool {
        match variable.0 >> 1 {
            index @ ..128 => self.0 >> index & 1 == 1,
            index => self.1 >> (index - 128) & 1 == 1,
        }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0, self.1 & !other.1)
    }

    pub(crate) fn is_disjoint(self, other: Self) -> bool {
        self.0 & other.0 == 0 && self.1 & other.1 == 0
    }

    pub(crate) fn len(self) -> usize {
        (self.0.count_ones() + self.1.count_ones()) as usize
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = Var> {
        std::iter::from_fn(move || {
            let (word, first) = if self.0 != 0 { (&mut self.0, 0) } else { (&mut self.1, 128) };
            let index = word.trailing_zeros() as u16 + first;
            *word &= word.checked_sub(1)?;
            Some(Var(index << 1))
        })
    }
}

impl From<Var> for VarSet {
    fn from(variable: Var) -> Self {
        Self::EMPTY.with(variable)
    }
}

impl FromIterator<Var> for VarSet {
    fn from_iter<I: IntoIterator<Item = Var>>(variables: I) -> Self {
        variables.into_iter().fold(Self::EMPTY, Self::with)
    }
}

/// A rank is the position of an original variable, and beneath it the number of the variable itself.
const RANK_SHIFT: u32 = 10;

impl Forest {
    /// A variable that comes last in the order.
    pub(crate) fn add_variable(&mut self, range: Interval) -> Result<Var, TooLarge> {
        self.add_at(self.variables.len() as u32, range)
    }

    /// A variable that comes just after `neighbour`, which it is to replace.
    pub(crate) fn add_variable_beside(
        &mut self,
        neighbour: Var,
        range: Interval,
    ) -> Result<Var, TooLarge> {
        self.add_at(self.rank(neighbour) >> RANK_SHIFT, range)
    }

    fn add_at(&mut self, position: u32, range: Interval) -> Result<Var, TooLarge> {
        if self.variables.len() == VarSet::CAPACITY {
            return Err(TooLarge);
        }
        let variable = Var((self.variables.len() as u16) << 1);
        self.variables.push((position << RANK_SHIFT | u32::from(variable.0), range));
        Ok(variable)
    }

    /// Every index is below it.
    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Lower ranks are nearer the root.
    pub(crate) fn rank(&self, variable: Var) -> u32 {
        self.variables[variable.index()].0 + u32::from(variable.is_primed())
    }

    pub(crate) fn range(&self, variable: Var) -> Interval {
        self.variables[variable.index()].1
    }

    pub(crate) fn is_below(&mut self, variable: Var, bound: i64) -> Diagram {
        self.split(variable, bound, [Diagram::TRUE, Diagram::FALSE])
    }

    /// For a variable that is 0 or 1.
    pub(crate) fn is_set(&mut self, variable: Var) -> Diagram {
        self.split(variable, 1, [Diagram::FALSE, Diagram::TRUE])
    }

    pub(crate) fn is_within(&mut self, variable: Var, values: Interval) -> Diagram {
        let rest = self.is_below(variable, values.high + 1);
        self.split(variable, values.low, [Diagram::FALSE, rest])
    }

    pub(crate) fn is_among(&mut self, variable: Var, values: &ValueSet) -> Diagram {
        values.intervals().iter().rev().fold(Diagram::FALSE, |later, values| {
            let rest = self.split(variable, values.high + 1, [Diagram::TRUE, later]);
            self.split(variable, values.low, [Diagram::FALSE, rest])
        })
    }

    /// A node, unless the variable's range leaves one side. Both must come later in the order.
    pub(super) fn split(&mut self, variable: Var, bound: i64, sides: [Diagram; 2]) -> Diagram {
        let range = self.range(variable);
        if bound <= range.low || bound > range.high {
            return sides[usize::from(bound <= range.low)];
        }
        let order = u64::from(self.rank(variable)) << 32 | (bound - i64::from(i32::MIN)) as u64;
        self.node(order, variable, bound, sides)
    }
}
