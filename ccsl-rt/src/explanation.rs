use core::fmt;

use crate::{__private::Bits, Clock, ClockSet, Constraint, Controller};

/// A minimal set of constraints that together refuse a request: without any one of them, the rest
/// would let it through. Made by [`Controller::explain`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Explanation<C: Clock> {
    /// The checks of those constraints.
    members: C::ConstraintBits,
}

impl<C: Clock> Explanation<C> {
    pub(crate) fn find<M>(controller: &M, must: ClockSet<C>, forbid: ClockSet<C>) -> Self
    where
        M: Controller<Clock = C>,
    {
        let refuses = |members: C::ConstraintBits| {
            !M::feasible(controller, &must.bits, &forbid.bits, &members)
        };
        let mut members = C::ConstraintBits::first(C::CONSTRAINT_COUNT * C::CHECKS_EACH);
        if !must.is_disjoint(forbid) || !refuses(members) {
            return Self { members: C::ConstraintBits::ZERO };
        }
        // Dropping from the back keeps the constraint that the violation names.
        for index in (0..C::CONSTRAINT_COUNT).rev() {
            let mut others = members;
            (0..C::CHECKS_EACH).for_each(|check| others.put(index * C::CHECKS_EACH + check, false));
            if refuses(others) {
                members = others;
            }
        }
        Self { members }
    }

    /// The number of constraints.
    pub fn len(&self) -> usize {
        self.members.count() / C::CHECKS_EACH
    }

    /// True if no constraint is to blame: the request can be met, or it contradicts itself.
    pub fn is_empty(&self) -> bool {
        self.members.is_zero()
    }

    /// The constraints, in the order of the spec.
    pub fn iter(&self) -> impl Iterator<Item = &'static Constraint> + use<C> {
        self.indices().filter_map(|index| C::CONSTRAINTS.get(index))
    }

    /// Their positions in the spec, as [`Violation::constraint_index`](crate::Violation::constraint_index)
    /// counts them.
    pub fn indices(&self) -> impl Iterator<Item = usize> + use<C> {
        let mut rest = self.members;
        core::iter::from_fn(move || rest.take_first())
            .step_by(C::CHECKS_EACH)
            .map(|check| check / C::CHECKS_EACH)
    }
}

/// Shows one constraint on each line.
impl<C: Clock> fmt::Display for Explanation<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, constraint) in self.iter().enumerate() {
            if position > 0 {
                f.write_str("\n")?;
            }
            constraint.fmt(f)?;
        }
        Ok(())
    }
}

impl<C: Clock> fmt::Debug for Explanation<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
