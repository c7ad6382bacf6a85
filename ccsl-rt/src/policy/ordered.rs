use super::{Choice, Choices, Policy};
use crate::{Clock, ClockSet, Controller};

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
        eager_in_order(choices, self.order.as_ref().iter().copied())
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
    first: u16,
}

impl Fair {
    /// Starts with the first clock.
    pub const fn new() -> Self {
        Self { first: 0 }
    }

    /// The clocks from the one whose turn it is to the last.
    fn waiting<C: Clock>(&self) -> impl Iterator<Item = C> + use<C> {
        C::ALL.iter().copied().skip(usize::from(self.first))
    }
}

impl<C: Clock> Policy<C> for Fair {
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        eager_in_order(choices, self.waiting())
    }

    fn taken(&mut self, ticks: ClockSet<C>) {
        // The turn passes only clocks that ticked or could not, so it reaches every other in time.
        let served = self.waiting().find(|&clock| ticks.contains(clock));
        if let Some(clock) = served.or_else(|| ticks.iter().next()) {
            self.first = (clock.index() as u16).wrapping_add(1);
        }
    }
}

/// Ticks each clock of `order` that still can, then the rest in order of declaration.
fn eager_in_order<'a, M: Controller>(
    mut choices: Choices<'a, M>,
    order: impl Iterator<Item = M::Clock>,
) -> Option<Choice<'a, M>> {
    let mut best = choices.prefer(ClockSet::ALL)?;
    for clock in order {
        let narrowed = choices.require(clock);
        if !best.ticks().contains(clock) {
            let Some(choice) = narrowed.prefer(ClockSet::ALL) else { continue };
            best = choice;
        }
        choices = narrowed;
    }
    Some(best)
}
