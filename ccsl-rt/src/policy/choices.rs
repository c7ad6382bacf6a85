use core::{cell::Cell, fmt, marker::PhantomData};

use crate::{
    __private::{
        Bits, ConstraintIndex, FAVOURS_SIZE, View, Vocabulary, Words, choosing::Candidates, lanes,
    },
    ClockSet, Controller,
};

/// The allowed steps that meet a request, for a [`Policy`](super::Policy) to narrow and pick from.
#[derive(Debug)]
pub struct Choices<'a, M: Controller> {
    controller: &'a M,
    /// What must tick and what must not, by the request. The two are disjoint.
    asked: [&'a ClockSet<M::Clock>; 2],
    /// The same, once the policy has added to it.
    narrowed: Option<[ClockSet<M::Clock>; 2]>,
    /// Set if the solver finds that the request itself, before any narrowing, has no step.
    finding: &'a Cell<Finding>,
}

/// What the solver has found out about a request.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding {
    Nothing,
    Refused,
    RefusedBy(ConstraintIndex),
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
        asked: [&'a ClockSet<M::Clock>; 2],
        finding: &'a Cell<Finding>,
    ) -> Self {
        Self { controller, asked, narrowed: None, finding }
    }

    #[inline]
    fn narrowed(&self, more: [ClockSet<M::Clock>; 2]) -> Self {
        let ([must, forbid], [more_must, more_forbid]) =
            (self.narrowed.unwrap_or(self.asked.map(|set| *set)), more);
        Self { narrowed: Some([must | more_must, forbid | more_forbid]), ..*self }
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
        self.narrowed([clocks.into(), ClockSet::EMPTY])
    }

    /// Only the steps in which none of `clocks` ticks.
    #[inline]
    #[must_use]
    pub fn forbid(&self, clocks: impl Into<ClockSet<M::Clock>>) -> Self {
        self.narrowed([ClockSet::EMPTY, clocks.into()])
    }

    /// The step that [`Controller::solve`] gives for this preference, or `None` if none is left.
    #[inline]
    pub fn prefer(&self, clocks: impl Into<ClockSet<M::Clock>>) -> Option<Choice<'a, M>> {
        self.prefer_constant(&clocks.into().bits)
    }

    /// Gives its caller a solver of its own, in which a constant preference folds away.
    #[inline(always)]
    fn prefer_constant(&self, clocks: &impl Words) -> Option<Choice<'a, M>> {
        let [must, forbid] = match &self.narrowed {
            Some([must, forbid]) if !must.is_disjoint(*forbid) => return None,
            Some([must, forbid]) => [must, forbid],
            None => self.asked,
        };
        let mut blamed = None;
        let Some(step) = M::best(self.controller, &must.bits, &forbid.bits, clocks, &mut blamed)
        else {
            if self.narrowed.is_none() {
                self.finding.set(blamed.map_or(Finding::Refused, Finding::RefusedBy));
            }
            return None;
        };
        Some(Choice { step, instant: PhantomData })
    }
}

impl<'a, M: Controller> Candidates for Choices<'a, M> {
    type Clock = M::Clock;
    type Step = Choice<'a, M>;

    #[inline(always)]
    fn ticks(step: &Self::Step, clock: M::Clock) -> bool {
        step.ticks().contains(clock)
    }

    #[inline(always)]
    fn with_tick(&self, clock: M::Clock) -> Self {
        self.require(clock)
    }

    #[inline(always)]
    fn prefer_words(&self, mut next_word: impl FnMut() -> u32) -> Option<Self::Step> {
        let bits = Bits::from_words(|index| next_word() & M::Clock::EVERY_BIT.word(index));
        self.prefer(ClockSet { bits })
    }

    #[inline(always)]
    fn prefer_all(&self) -> Option<Self::Step> {
        if FAVOURS_SIZE {
            self.prefer(ClockSet::ALL)
        } else {
            self.prefer_constant(&M::Clock::EVERY_BIT)
        }
    }

    #[inline(always)]
    fn prefer_uniformly<const TICKS: bool>(&self) -> Option<Self::Step> {
        self.prefer_constant(&View(
            #[inline(always)]
            |index| if TICKS { lanes(index, 0, M::Clock::CLOCK_COUNT) } else { 0 },
        ))
    }
}

impl<M: Controller> Choice<'_, M> {
    /// The clocks that tick in this step.
    #[inline]
    pub fn ticks(&self) -> ClockSet<M::Clock> {
        ClockSet { bits: M::visible(self.step) }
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
