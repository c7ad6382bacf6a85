use crate::{
    __private::{FAVOURS_SIZE, Hint},
    Clock, ClockSet,
};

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
    lone: Lone<C>,
}

/// The one clock or none that a request was made from, while it asks for nothing else. Unlike the
/// sets, it takes no work to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// A request that fits two registers is packed into them, and the optimiser loses sight of this value.
#[repr(align(8))]
struct Lone<C>(Hint<Option<Option<C>>>);

impl<C: Clock> Request<C> {
    /// Nothing must tick, and no input does.
    #[inline]
    pub const fn new() -> Self {
        Self {
            must: ClockSet::EMPTY,
            held_back: ClockSet::EMPTY,
            forbidden: ClockSet::INPUTS,
            is_contradictory: false,
            lone: Lone(Hint(Some(None))),
        }
    }

    /// Holds these clocks back. It outweighs [`allow`](Self::allow).
    #[inline]
    pub fn forbid(mut self, clocks: impl Into<ClockSet<C>>) -> Self {
        self.held_back |= clocks;
        self.forbidden |= self.held_back;
        self.is_contradictory = !self.must.is_disjoint(self.held_back);
        self.lone = Lone(Hint(None));
        self
    }

    /// Lets the policy choose these inputs too.
    #[inline]
    pub fn allow(mut self, inputs: impl Into<ClockSet<C>>) -> Self {
        self.forbidden -= inputs.into() - self.held_back;
        self.lone = Lone(Hint(None));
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

    #[inline]
    pub(crate) fn held_back(&self) -> ClockSet<C> {
        self.held_back
    }

    /// Does it both require and forbid a clock?
    #[inline]
    pub(crate) fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    /// The input or none for which a reaction gives the eager step, if it is that simple.
    #[inline(always)]
    pub(crate) fn lone_input(&self) -> Option<Option<C>> {
        let Lone(Hint(lone)) = self.lone;
        match lone {
            Some(Some(clock)) if !ClockSet::INPUTS.contains(clock) => None,
            Some(input) => Some(input),
            // The solver is linked anyway, and without inputs it has little to gain.
            None if FAVOURS_SIZE || !C::HAS_INPUTS => None,
            None => {
                let (must, inputs) = (self.must, ClockSet::INPUTS);
                let mut clocks = must.iter();
                let is_plain = must.is_subset(inputs) && self.forbidden == inputs - must;
                is_plain
                    .then(|| clocks.next())
                    .filter(|_| clocks.next().is_none() && self.held_back.is_empty())
            }
        }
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
        Self { must, forbidden, lone: Lone(Hint(None)), ..Self::new() }
    }
}

impl<C: Clock> From<C> for Request<C> {
    #[inline]
    fn from(clock: C) -> Self {
        Self { lone: Lone(Hint(Some(Some(clock)))), ..ClockSet::from(clock).into() }
    }
}

impl<C: Clock, const N: usize> From<[C; N]> for Request<C> {
    #[inline]
    fn from(clocks: [C; N]) -> Self {
        ClockSet::from(clocks).into()
    }
}
