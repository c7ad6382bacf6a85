//! How the built-in policies choose, over any solver. Generated controllers and the command's
//! simulation both run this code, so they take the same steps.

use crate::policy::{Fair, Random};

/// The allowed steps that meet a request. Each `prefer` method gives the one that agrees best with a
/// preference, earlier clocks first, or `None` if there is none.
pub trait Candidates: Sized {
    type Clock: Copy;
    type Step;

    fn ticks(step: &Self::Step, clock: Self::Clock) -> bool;

    /// Only the steps in which `clock` ticks.
    #[must_use]
    fn with_tick(&self, clock: Self::Clock) -> Self;

    /// Calls `next_word` once for each 32 clocks, and prefers those whose bits are set.
    fn prefer_words(&self, next_word: impl FnMut() -> u32) -> Option<Self::Step>;

    /// Prefers every clock, for callers that ask several times. Where size counts, they share a solver.
    #[inline]
    fn prefer_all(&self) -> Option<Self::Step> {
        self.prefer_words(|| u32::MAX)
    }

    /// Prefers every clock or none, in a solver that is specialised for that if it can be.
    #[inline]
    fn prefer_uniformly<const TICKS: bool>(&self) -> Option<Self::Step> {
        self.prefer_words(|| if TICKS { u32::MAX } else { 0 })
    }
}

#[inline(always)]
pub fn eager<S: Candidates>(steps: &S) -> Option<S::Step> {
    steps.prefer_uniformly::<true>()
}

#[inline(always)]
pub fn lazy<S: Candidates>(steps: &S) -> Option<S::Step> {
    steps.prefer_uniformly::<false>()
}

#[inline(always)]
pub fn random<S: Candidates>(steps: &S, random: &mut Random) -> Option<S::Step> {
    steps.prefer_words(|| random.draw())
}

/// Ticks each clock of `order` that still can, then the rest in order of declaration.
pub fn in_order<S: Candidates>(
    mut steps: S,
    order: impl Iterator<Item = S::Clock>,
) -> Option<S::Step> {
    let mut best = steps.prefer_all()?;
    for clock in order {
        let narrowed = steps.with_tick(clock);
        if !S::ticks(&best, clock) {
            let Some(step) = narrowed.prefer_all() else { continue };
            best = step;
        }
        steps = narrowed;
    }
    Some(best)
}

/// `clocks` are all of them, in order of declaration.
#[inline(always)]
pub fn fair<S: Candidates>(
    steps: S,
    fair: &Fair,
    clocks: impl Iterator<Item = S::Clock>,
) -> Option<S::Step> {
    in_order(steps, clocks.skip(usize::from(fair.first)))
}

/// Moves the turn on after a step. `ticks` tells whether one of the `count` clocks ticked in it, and
/// `first_tick` finds the first that did.
#[inline(always)]
pub fn pass_turn(
    fair: &mut Fair,
    count: usize,
    ticks: impl Fn(usize) -> bool,
    first_tick: impl FnOnce() -> Option<usize>,
) {
    // The turn passes only clocks that ticked or could not, so it reaches every other in time.
    let served = (usize::from(fair.first)..count).find(|&clock| ticks(clock));
    if let Some(clock) = served.or_else(first_tick) {
        fair.first = (clock as u16).wrapping_add(1);
    }
}
