//! Ways to choose among the allowed steps.
//!
//! | Policy | Chooses | Calls to `solve` |
//! |---|---|---|
//! | [`Eager`] | as much as it can, earlier clocks first | 1 |
//! | [`Lazy`] | as little as it can, sparing earlier clocks first | 1 |
//! | [`Priority`] | as much as it can, in an order given at run time | up to 1 + the clocks listed |
//! | [`Fair`] | as much as it can, in an order that rotates | up to 1 + the clocks |
//! | [`Random`] | any allowed step, from a seed | 1 |

mod choices;
mod ordered;
mod random;

pub(crate) use choices::Finding;
pub use choices::{Choice, Choices};
pub use ordered::{Fair, Priority};
pub use random::Random;

use crate::{__private::choosing, Clock, ClockSet, Controller};

/// Chooses one of the allowed steps that meet a request.
///
/// A [`Choice`] comes only from [`Choices`], so no policy can make a controller take a step that its
/// spec or the request forbids.
///
/// ```
/// # ccsl_macros::ccsl! { struct Radio = clockrdl {
/// #     library l { relation r { clock[listen] clock[transmit] } } l.r
/// # } }
/// use ccsl_rt::policy::{Choice, Choices, Policy};
/// use ccsl_rt::{ClockSet, Controller, Request};
///
/// /// Eager, but transmits only when it has to.
/// struct SavePower;
///
/// impl Policy<RadioClock> for SavePower {
///     fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
///     where
///         M: Controller<Clock = RadioClock>,
///     {
///         let silent = choices.forbid(RadioClock::Transmit).prefer(ClockSet::ALL);
///         silent.or_else(|| choices.prefer(ClockSet::ALL))
///     }
/// }
///
/// let ticks = Radio::new().step(Request::new(), &mut SavePower);
/// assert_eq!(ticks, Ok(RadioClock::Listen.into()));
/// ```
pub trait Policy<C: Clock> {
    /// It always chooses as [`Eager`] does, and need not hear of it.
    #[doc(hidden)]
    const __IS_EAGER: bool = false;

    /// Picks a step, or `None` if there is none. The step may only be planned and never taken.
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>;

    /// Hears that the step it chose was taken.
    #[inline]
    fn taken(&mut self, ticks: ClockSet<C>) {
        let _ = ticks;
    }
}

impl<C: Clock, P: Policy<C>> Policy<C> for &mut P {
    const __IS_EAGER: bool = P::__IS_EAGER;

    #[inline]
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        P::choose(self, choices)
    }

    #[inline]
    fn taken(&mut self, ticks: ClockSet<C>) {
        P::taken(self, ticks);
    }
}

/// Ticks every clock that it can. Where two compete, the one declared first wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Eager;

impl<C: Clock> Policy<C> for Eager {
    const __IS_EAGER: bool = true;

    #[inline(always)]
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choosing::eager(&choices)
    }
}

/// Ticks only what the request and the constraints demand. Where one of two clocks has to tick, the
/// one declared first stays quiet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lazy;

impl<C: Clock> Policy<C> for Lazy {
    #[inline(always)]
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choosing::lazy(&choices)
    }
}
