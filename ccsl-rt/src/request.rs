use crate::{Clock, ClockSet};

/// What must tick in the next step, and what must not.
///
/// Made from a clock or a set, which must tick. Input clocks that it does not name stay quiet.
///
/// ```
/// # ccsl_macros::ccsl! { #[ccsl(inputs = "irq")] struct Free = clockrdl {
/// #     library l { relation r { clock[irq] clock[poll] clock[log] } } l.r
/// # } }
/// use FreeClock::{Irq, Log, Poll};
/// use ccsl_rt::{Controller, Request, policy::Eager};
///
/// let free = Free::new(); // three unconstrained clocks; `irq` is an input
/// assert_eq!(free.plan(Request::new(), &mut Eager), Ok(Poll | Log));
/// assert_eq!(free.plan(Request::from(Irq).forbid(Log), &mut Eager), Ok(Irq | Poll));
/// assert_eq!(free.plan(Request::new().allow(Irq), &mut Eager), Ok(Irq | Poll | Log));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Request<C: Clock> {
    must: ClockSet<C>,
    held_back: ClockSet<C>,
    /// Those held back, and the inputs left unnamed.
    forbidden: ClockSet<C>,
    /// Kept, so that it is a constant wherever no clock is held back.
    is_contradictory: bool,
}

impl<C: Clock> Request<C> {
    /// Nothing must tick, and no input does.
    #[inline]
    pub const fn new() -> Self {
        Self {
            must: ClockSet::EMPTY,
            held_back: ClockSet::EMPTY,
            forbidden: ClockSet::INPUTS,
            is_contradictory: false,
        }
    }

    /// Holds these clocks back. It outweighs [`allow`](Self::allow).
    #[inline]
    pub fn forbid(mut self, clocks: impl Into<ClockSet<C>>) -> Self {
        self.held_back |= clocks;
        self.forbidden |= self.held_back;
        self.is_contradictory = !self.must.is_disjoint(self.held_back);
        self
    }

    /// Lets the policy choose these inputs too.
    #[inline]
    pub fn allow(mut self, inputs: impl Into<ClockSet<C>>) -> Self {
        self.forbidden -= inputs.into() - self.held_back;
        self
    }

    /// The clocks that must tick.
    #[inline]
    pub fn required(&self) -> ClockSet<C> {
        self.must
    }

    /// The clocks that must not tick: those held back, and the inputs left unnamed.
    #[inline]
    pub fn forbidden(&self) -> ClockSet<C> {
        self.forbidden
    }

    /// Does it both require and forbid a clock?
    #[inline]
    pub(crate) fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    /// The request for the steps that follow this one: no inputs, the same clocks held back.
    #[inline]
    pub(crate) fn follow_up(&self) -> Self {
        Self::new().forbid(self.held_back)
    }
}

impl<C: Clock> Default for Request<C> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Clock> From<ClockSet<C>> for Request<C> {
    #[inline]
    fn from(must: ClockSet<C>) -> Self {
        let forbidden = if C::HAS_INPUTS { ClockSet::INPUTS - must } else { ClockSet::EMPTY };
        Self { must, forbidden, ..Self::new() }
    }
}

impl<C: Clock> From<C> for Request<C> {
    #[inline]
    fn from(clock: C) -> Self {
        ClockSet::from(clock).into()
    }
}

impl<C: Clock, const N: usize> From<[C; N]> for Request<C> {
    #[inline]
    fn from(clocks: [C; N]) -> Self {
        ClockSet::from(clocks).into()
    }
}
