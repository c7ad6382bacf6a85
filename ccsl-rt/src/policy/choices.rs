use core::{fmt, marker::PhantomData};

use crate::{__private::Bits, ClockSet, Controller};

/// The allowed steps that meet a request, for a [`Policy`](super::Policy) to narrow and pick from.
#[derive(Debug)]
pub struct Choices<'a, M: Controller> {
    controller: &'a M,
    must: ClockSet<M::Clock>,
    forbid: ClockSet<M::Clock>,
}

/// One of the [`Choices`].
pub struct Choice<'a, M: Controller> {
    /// With the hidden clocks, so that taking it needs no second look at the constraints.
    pub(crate) step: M::Step,
    /// Invariant, so that a choice cannot be carried over to another controller or instant.
    instant: PhantomData<fn(&'a M) -> &'a M>,
}

impl<'a, M: Controller> Choices<'a, M> {
    #[inline]
    pub(crate) fn new(
        controller: &'a M,
        must: ClockSet<M::Clock>,
        forbid: ClockSet<M::Clock>,
    ) -> Self {
        Self { controller, must, forbid }
    }

    /// The controller, in the state before the step.
    #[inline]
    pub fn controller(&self) -> &'a M {
        self.controller
    }

    /// Only the steps in which all of `clocks` tick.
    #[inline]
    #[must_use]
    pub fn require(&self, clocks: impl Into<ClockSet<M::Clock>>) -> Self {
        Self { must: self.must | clocks, ..*self }
    }

    /// Only the steps in which none of `clocks` ticks.
    #[inline]
    #[must_use]
    pub fn forbid(&self, clocks: impl Into<ClockSet<M::Clock>>) -> Self {
        Self { forbid: self.forbid | clocks, ..*self }
    }

    /// The step that [`Controller::solve`] gives for this preference, or `None` if none is left.
    #[inline]
    pub fn prefer(&self, clocks: impl Into<ClockSet<M::Clock>>) -> Option<Choice<'a, M>> {
        self.prefer_constant(clocks.into())
    }

    /// Gives its caller a solver of its own, in which a constant preference folds away.
    #[inline(always)]
    pub(super) fn prefer_constant(&self, clocks: ClockSet<M::Clock>) -> Option<Choice<'a, M>> {
        let step = M::best(self.controller, self.must.bits, self.forbid.bits, clocks.bits)?;
        Some(Choice { step, instant: PhantomData })
    }
}

impl<M: Controller> Choice<'_, M> {
    /// The clocks that tick in this step.
    #[inline]
    pub fn ticks(&self) -> ClockSet<M::Clock> {
        ClockSet { bits: self.step.resize() } & ClockSet::ALL
    }
}

impl<M: Controller> Clone for Choices<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Controller> Copy for Choices<'_, M> {}

impl<M: Controller> Clone for Choice<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Controller> Copy for Choice<'_, M> {}

impl<M: Controller> fmt::Debug for Choice<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Choice").field(&self.ticks()).finish()
    }
}
