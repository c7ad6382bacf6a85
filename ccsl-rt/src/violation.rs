use core::{error::Error, fmt, marker::PhantomData};

use crate::{
    __private::{ConstraintIndex, FAVOURS_SIZE, NO_CONSTRAINT},
    Clock, Constraint,
};

/// Why a step was not taken. The controller's state is as it was.
///
/// It is four bytes. The texts behind [`constraint`](Self::constraint), `Display` and `Debug` take
/// flash only in firmware that uses them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Violation<C: Clock> {
    kind: ViolationKind,
    constraint: ConstraintIndex,
    spec: PhantomData<C>,
}

/// What kind of [`Violation`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The constraints do not allow the step, or any step that meets the request.
    Refused,
    /// The step would overflow a counter or a buffer of the constraint, which is why it is not allowed.
    Limit,
    /// The step is allowed, but an action faulted.
    Fault(Fault),
    /// The request both requires and forbids a clock.
    Contradiction,
    /// A step was possible, but the policy chose none. The built-in policies always choose.
    Declined,
    /// [`react`](crate::Controller::react) was given a clock that is not an input.
    NotAnInput,
}

/// What went wrong in an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// A result does not fit in its type, which in a controller is `i32`.
    Overflow,
    /// The right side of `/` or `%` is zero.
    DivisionByZero,
    /// An index is negative or past the last element.
    IndexOutOfRange,
    /// An element was wanted from an empty queue.
    EmptyQueue,
    /// An element was added to a full queue.
    FullQueue,
    /// The two sides of an `assert` differ.
    AssertionFailed,
    /// The loops of one action went round more often than the loop limit allows.
    LoopLimit,
}

impl<C: Clock> Violation<C> {
    pub(crate) const DECLINED: Self = Self::new(ViolationKind::Declined, NO_CONSTRAINT);
    /// Every reaction holds it, and a zero takes less flash than `NO_CONSTRAINT`. But a value
    /// that short gets loaded ahead of time, on the common path.
    pub(crate) const NOT_AN_INPUT: Self =
        Self::new(ViolationKind::NotAnInput, if FAVOURS_SIZE { 0 } else { NO_CONSTRAINT });

    #[inline]
    pub(crate) const fn new(kind: ViolationKind, constraint: ConstraintIndex) -> Self {
        Self { kind, constraint, spec: PhantomData }
    }

    #[inline]
    pub(crate) const fn failed(check: ConstraintIndex) -> Self {
        let each = C::CHECKS_EACH as ConstraintIndex;
        Self::new(
            if check.is_multiple_of(each) { ViolationKind::Refused } else { ViolationKind::Limit },
            check / each,
        )
    }

    /// The kind of violation.
    #[inline]
    pub const fn kind(&self) -> ViolationKind {
        self.kind
    }

    /// The constraint to blame; `None` if the request or the policy is at fault.
    ///
    /// For a refusal it is the first constraint that, with those before it, leaves no way to tick. For
    /// a fault it is the first whose action faults.
    pub fn constraint(&self) -> Option<&'static Constraint> {
        C::CONSTRAINTS.get(self.constraint_index()?)
    }

    /// Its position among the [`CONSTRAINTS`](crate::Controller::CONSTRAINTS). It is what to log where
    /// there is no flash to spare for texts.
    #[inline]
    pub const fn constraint_index(&self) -> Option<usize> {
        let is_blameless =
            self.constraint == NO_CONSTRAINT || matches!(self.kind, ViolationKind::NotAnInput);
        if is_blameless { None } else { Some(self.constraint as usize) }
    }
}

impl<C: Clock> fmt::Display for Violation<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, self.constraint()) {
            (ViolationKind::Refused, Some(constraint)) => write!(f, "refused by {constraint}"),
            (ViolationKind::Limit, Some(constraint)) => write!(f, "{} in {constraint}", self.kind),
            (ViolationKind::Fault(fault), Some(constraint)) => write!(f, "{fault} in {constraint}"),
            (kind, _) => kind.fmt(f),
        }
    }
}

impl<C: Clock> fmt::Debug for Violation<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Violation")
            .field("kind", &self.kind)
            .field("constraint", &self.constraint())
            .finish()
    }
}

impl<C: Clock> Error for Violation<C> {}

impl fmt::Display for ViolationKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused => f.write_str("refused"),
            Self::Limit => f.write_str("a counter or buffer is at its limit"),
            Self::Fault(fault) => fault.fmt(f),
            Self::Contradiction => f.write_str("the request both requires and forbids a clock"),
            Self::Declined => f.write_str("the policy chose no step"),
            Self::NotAnInput => f.write_str("the clock is not an input"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overflow => "integer overflow",
            Self::DivisionByZero => "division by zero",
            Self::IndexOutOfRange => "index out of range",
            Self::EmptyQueue => "empty queue",
            Self::FullQueue => "full queue",
            Self::AssertionFailed => "failed assertion",
            Self::LoopLimit => "loop past its limit",
        })
    }
}

impl Error for Fault {}
