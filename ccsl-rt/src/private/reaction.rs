//! What generated reactions give. They build the final value, since converting one costs a dozen instructions.

use super::{ConstraintIndex, NO_CONSTRAINT};
use crate::{Clock, ClockSet, Fault, Violation, ViolationKind};

pub type Reaction<C> = Result<ClockSet<C>, Violation<C>>;

#[inline(always)]
pub const fn refused<C: Clock>(constraint: ConstraintIndex) -> Violation<C> {
    Violation::new(ViolationKind::Refused, constraint)
}

#[inline(always)]
pub const fn at_limit<C: Clock>(constraint: ConstraintIndex) -> Violation<C> {
    Violation::new(ViolationKind::Limit, constraint)
}

#[inline(always)]
pub const fn not_an_input<C: Clock>() -> Violation<C> {
    Violation::new(ViolationKind::NotAnInput, NO_CONSTRAINT)
}

/// Blames `constraint` for the fault, if there is one.
#[inline(always)]
pub fn unless_faulty<C: Clock>(outcome: Result<(), Fault>, constraint: ConstraintIndex) -> Result<(), Violation<C>> {
    outcome.map_err(|fault| Violation::new(ViolationKind::Fault(fault), constraint))
}
