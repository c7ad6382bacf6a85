use super::{Choice, Choices, Policy};
use crate::{
    __private::{Bits, choosing},
    Clock, ClockSet, Controller,
};

/// Like [`Eager`](super::Eager), but the clocks that it lists come first, in its order.
///
/// The order is an array, a slice or a `heapless::Vec` of clocks.
///
/// ```
/// # ccsl_macros::ccsl! { struct Bus = clockrdl {
/// #     library l { relation r clock a b; { {a}; {b}; } } l.r(clock[log] clock[brake])
/// # } }
/// use BusClock::{Brake, Log};
/// use ccsl_rt::{Controller, Request, policy::Priority};
///
/// let mut urgent = Priority::new([Brake, Log]); // the two exclude each other
/// assert_eq!(Bus::new().step(Request::new(), &mut urgent), Ok(Brake.into()));
/// urgent.order_mut().reverse();
/// assert_eq!(Bus::new().step(Request::new(), &mut urgent), Ok(Log.into()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Priority<O> {
    order: O,
}

impl<O> Priority<O> {
    /// Puts the most urgent clock first.
    pub const fn new(order: O) -> Self {
        Self { order }
    }

    /// The order, to change it.
    pub const fn order_mut(&mut self) -> &mut O {
        &mut self.order
    }
}

impl<C: Clock, O: AsRef<[C]>> Policy<C> for Priority<O> {
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choosing::in_order(choices, self.order.as_ref().iter().copied())
    }
}

/// Like [`Eager`](super::Eager), but the clocks take turns at being first.
///
/// A clock that stays possible under the requests waits no more steps than there are clocks.
///
/// ```
/// # ccsl_macros::ccsl! { struct Bus = clockrdl {
/// #     library l { relation r clock a b; { {a}; {b}; } } l.r(clock[log] clock[brake])
/// # } }
/// use BusClock::{Brake, Log};
/// use ccsl_rt::{Controller, Request, policy::Fair};
///
/// let (mut bus, mut fair) = (Bus::new(), Fair::new()); // the two exclude each other
/// for expected in [Log, Brake, Log] {
///     assert_eq!(bus.step(Request::new(), &mut fair), Ok(expected.into()));
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fair {
    /// The position of the clock whose turn it is.
    pub(crate) first: u16,
}

impl Fair {
    /// Starts with the first clock.
    pub const fn new() -> Self {
        Self { first: 0 }
    }
}

impl<C: Clock> Policy<C> for Fair {
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choosing::fair(choices, self, C::ALL.iter().copied())
    }

    fn taken(&mut self, ticks: ClockSet<C>) {
        let first_tick = || ticks.iter().next().map(C::index);
        choosing::pass_turn(self, C::CLOCK_COUNT, |clock| ticks.bits.bit(clock), first_tick);
    }
}
