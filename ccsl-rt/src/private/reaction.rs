//! What generated reactions give. They build the final value, since converting one costs a dozen instructions.

use core::{
    hash::{Hash, Hasher},
    hint,
    sync::atomic::{Ordering, compiler_fence},
};

use super::{ConstraintIndex, FAVOURS_SIZE};
use crate::{Clock, ClockSet, Fault, Violation, ViolationKind};

pub type Reaction<C> = Result<ClockSet<C>, Violation<C>>;

#[inline(always)]
pub fn refused<C: Clock>(constraint: ConstraintIndex) -> Reaction<C> {
    Err(Violation::new(ViolationKind::Refused, constraint))
}

#[inline(always)]
pub fn at_limit<C: Clock>(constraint: ConstraintIndex) -> Reaction<C> {
    Err(Violation::new(ViolationKind::Limit, constraint))
}

#[inline(always)]
pub fn not_an_input<C: Clock>() -> Reaction<C> {
    Err(Violation::NOT_AN_INPUT)
}

/// Marks a block as seldom run.
#[inline(always)]
pub fn cold_path() {
    hint::cold_path();
    // It emits nothing, but keeps the tests before it out of a jump table for those after it.
    // `Acquire` also keeps the block's loads off the common path, for the bytes of loading again.
    compiler_fence(if FAVOURS_SIZE { Ordering::Release } else { Ordering::Acquire });
}

/// A value that only saves time, and so plays no part in comparisons.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Hint<T = bool>(pub T);

impl<T> PartialEq for Hint<T> {
    #[inline]
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Hash for Hint<T> {
    #[inline]
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Blames `constraint` for the fault, if there is one.
#[inline(always)]
pub fn unless_faulty<C: Clock>(
    outcome: Result<(), Fault>,
    constraint: ConstraintIndex,
) -> Result<(), Violation<C>> {
    outcome.map_err(|fault| Violation::new(ViolationKind::Fault(fault), constraint))
}
