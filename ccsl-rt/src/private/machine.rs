use super::{Bits, Checks, FAVOURS_SIZE, Reaction, Words, checks::FirstChecks};
use crate::{Clock, Constraint, Fault};

/// The position of a check. Each constraint has [`Vocabulary::CHECKS_EACH`] of them in a row.
pub type ConstraintIndex = u16;

/// Past every real constraint, so that `min` finds the first of several.
pub const NO_CONSTRAINT: ConstraintIndex = ConstraintIndex::MAX;

/// A refusal carries the first check that fails.
pub type Verdict = Result<(), ConstraintIndex>;

/// What the runtime knows of a spec apart from its state. The clock enum implements it.
pub trait Vocabulary {
    /// A bit for each visible clock.
    type Bits: Bits;
    /// A bit for each check.
    type ConstraintBits: Bits;

    const EVERY_BIT: Self::Bits;
    const INPUT_BITS: Self::Bits;
    /// Spares a pass over the words where it is false.
    const HAS_INPUTS: bool;
    /// The number of visible clocks.
    const CLOCK_COUNT: usize;
    /// A hash of their names, by which a monitor knows the spec that it imports.
    const FINGERPRINT: u64;
    /// Apart from the table, so that counting does not link the texts.
    const CONSTRAINT_COUNT: usize;
    const CONSTRAINTS: &'static [Constraint];
    /// 2 if each constraint has a check of its limits after the check of what it allows, else 1.
    const CHECKS_EACH: usize = 1;
}

/// The generated half of a controller. Nothing here takes `self`, so none of it shows among the
/// methods of the user's type. `must` and `forbid` are always disjoint.
pub trait Machine<C: Vocabulary>: Sized {
    /// A bit for each visible clock, then for each hidden one.
    type Step: Bits;

    /// From this check on, a refusal by `complete` may be due to the hidden clocks, which are arbitrary if
    /// none fit. The one to blame then has to be searched for.
    const FIRST_DOUBTFUL: ConstraintIndex = NO_CONSTRAINT;

    /// It has [`reaction`](Self::reaction) and [`is_settled`](Self::is_settled).
    const HAS_REACTIONS: bool = false;

    /// The step of these clocks, in which no hidden one ticks.
    fn widen(ticks: C::Bits) -> Self::Step;

    /// The visible clocks of a step.
    fn visible(step: Self::Step) -> C::Bits;

    /// Adds the hidden clocks to an allowed step.
    fn complete(this: &Self, step: &mut Self::Step) -> Verdict;

    /// [`Controller::solve`](crate::Controller::solve), with the hidden clocks. Where there is no step,
    /// it sets `blamed` if that takes no further work.
    fn best(
        this: &Self,
        must: &C::Bits,
        forbid: &C::Bits,
        prefer: &impl Words,
        blamed: &mut Option<ConstraintIndex>,
    ) -> Option<Self::Step>;

    /// Would some step hold `must` and avoid `forbid`, were `active` the only checks?
    fn feasible(this: &Self, must: &C::Bits, forbid: &C::Bits, active: impl Checks) -> bool;

    /// Takes an allowed step, or changes nothing and gives the first fault with its constraint's position.
    fn advance(this: &mut Self, step: &Self::Step) -> Result<(), (ConstraintIndex, Fault)>;

    /// Takes the eager step for the clock at the position `input`, or for none if that is the number of clocks.
    #[inline]
    fn reaction(_this: &mut Self, _input: usize) -> Reaction<C>
    where
        C: Clock,
    {
        super::not_an_input()
    }

    /// Would the eager step without an input be empty, or refused?
    #[inline]
    fn is_settled(_this: &mut Self) -> bool {
        true
    }

    #[inline]
    fn dead_bits(_this: &Self) -> C::Bits {
        C::Bits::ZERO
    }

    /// The first check that, with those before it, leaves no step, or else the number of checks.
    #[cfg_attr(not(favours_size), cold, inline(never))]
    fn first_refusal(this: &Self, must: &C::Bits, forbid: &C::Bits) -> usize {
        let checks = C::CONSTRAINT_COUNT * C::CHECKS_EACH;
        // The first `passing` checks leave a step. The first `refusing` do not, if there are so many.
        let (mut passing, mut refusing) = (0, checks + 1);
        let mut middle = refusing / 2;
        // What allows `must` as it stands is not to blame, and the first check that does not mostly is.
        if !FAVOURS_SIZE
            && let Err(check) = Self::complete(this, &mut Self::widen(*must))
            && check < Self::FIRST_DOUBTFUL
        {
            passing = usize::from(check);
            middle = passing + 1;
        }
        while passing + 1 < refusing {
            if Self::feasible(this, must, forbid, FirstChecks(middle)) {
                passing = middle;
            } else {
                refusing = middle;
            }
            middle = (passing + refusing) / 2;
        }
        passing
    }
}
