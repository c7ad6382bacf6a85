//! What generated reactions are made of.

use super::{Bits, ConstraintIndex, NO_CONSTRAINT};
use crate::{Fault, ViolationKind};

/// A [`Violation`](crate::Violation) without its clock type.
#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    pub(crate) kind: ViolationKind,
    pub(crate) constraint: ConstraintIndex,
}

impl From<(ConstraintIndex, Fault)> for Refusal {
    #[inline(always)]
    fn from((constraint, fault): (ConstraintIndex, Fault)) -> Self {
        Self { kind: ViolationKind::Fault(fault), constraint }
    }
}

#[inline(always)]
pub const fn refused(constraint: ConstraintIndex) -> Refusal {
    Refusal { kind: ViolationKind::Refused, constraint }
}

#[inline(always)]
pub const fn at_limit(constraint: ConstraintIndex) -> Refusal {
    Refusal { kind: ViolationKind::Limit, constraint }
}

#[inline(always)]
pub const fn not_an_input() -> Refusal {
    Refusal { kind: ViolationKind::NotAnInput, constraint: NO_CONSTRAINT }
}

/// `ticks` and the clock at the position `input`, unless that is `none`, which comes after the last.
#[inline(always)]
pub fn with_input<B: Bits>(mut ticks: B, input: usize, none: usize) -> B {
    if none < 32 {
        ticks.set_word(0, ticks.word(0) | 1 << (input % 32) & !(u32::MAX << none));
    } else if input < none {
        ticks.put(input, true);
    }
    ticks
}
