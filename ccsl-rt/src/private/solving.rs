//! The parts of a solver that are the same for every spec.

use super::{Bits, ConstraintIndex, NO_CONSTRAINT, lanes};

/// Is each clock left with something that it may do?
#[inline(always)]
pub fn all_possible<B: Bits>(may_rest: B, may_tick: B) -> bool {
    may_rest.zip(may_tick, |rest, tick| !(rest | tick)).is_zero()
}

/// The clocks that may tick, and either prefer to or may not rest.
#[inline(always)]
pub fn wish<B: Bits>(may_rest: B, may_tick: B, prefer: B) -> B {
    B::from_words(|index| may_tick.word(index) & (prefer.word(index) | !may_rest.word(index)))
}

/// Leaves each of `clocks` in turn only what it prefers, or else only the opposite. `has_step` is
/// asked once at the start, and at most once for each clock. False if there is no step at all.
#[inline]
pub fn probe<B: Bits>(
    may_rest: &mut B,
    may_tick: &mut B,
    prefer: B,
    mut clocks: B,
    has_step: impl Fn(B, B) -> bool,
) -> bool {
    if !has_step(*may_rest, *may_tick) {
        return false;
    }
    while let Some(clock) = clocks.take_first() {
        if may_rest.bit(clock) && may_tick.bit(clock) {
            let mut ticks = prefer.bit(clock);
            may_rest.put(clock, !ticks);
            may_tick.put(clock, ticks);
            ticks ^= !has_step(*may_rest, *may_tick);
            may_rest.put(clock, !ticks);
            may_tick.put(clock, ticks);
        }
    }
    true
}

/// The best step, from a solver that needs to be told whether `hub` ticks.
#[inline(always)]
pub fn best_either_way<B: Bits, S: Bits>(
    hub: usize,
    [mut must, mut forbid, prefer]: [B; 3],
    solve: impl Fn(B, B) -> Option<S>,
) -> Option<S> {
    let is_open = !must.bit(hub) && !forbid.bit(hub);
    let mut best: Option<S> = None;
    for ticks in [true, false] {
        if is_open {
            must.put(hub, ticks);
            forbid.put(hub, !ticks);
        }
        let found = solve(must, forbid);
        if !is_open {
            return found;
        }
        best = match (best, found) {
            (Some(one), Some(other)) => {
                let clock = one.zip(other, |one, other| one ^ other).take_first().unwrap_or(hub);
                Some(if one.bit(clock) == prefer.bit(clock) { one } else { other })
            }
            _ => best.or(found),
        };
    }
    best
}

/// Is there a step? `has_step` needs to be told whether `hub` ticks.
#[inline(always)]
pub fn feasible_either_way<B: Bits>(
    hub: usize,
    [mut must, mut forbid]: [B; 2],
    has_step: impl Fn(B, B) -> bool,
) -> bool {
    let mut is_open = !must.bit(hub) && !forbid.bit(hub);
    must.put(hub, must.bit(hub) | is_open);
    while !has_step(must, forbid) {
        if !is_open {
            return false;
        }
        is_open = false;
        must.put(hub, false);
        forbid.put(hub, true);
    }
    true
}

/// Gives `code` a copy for each value, in which that is a constant.
#[inline(always)]
pub fn specialise<R>(value: bool, code: impl FnOnce(bool) -> R) -> R {
    if value { code(true) } else { code(false) }
}

/// Every lane, or none.
#[inline(always)]
pub fn lanes_if(condition: bool) -> u32 {
    u32::from(condition).wrapping_neg()
}

/// `if` for 32 lanes at once.
#[inline(always)]
pub fn blend(condition: u32, then: u32, otherwise: u32) -> u32 {
    otherwise ^ (condition & (then ^ otherwise))
}

/// Of `count` constraints at `first`, `first + stride` and so on, the first whose bit is clear in the
/// words that `allows` gives.
#[inline(always)]
pub fn first_refusing(
    first: usize,
    stride: usize,
    count: usize,
    allows: impl Fn(usize) -> u32,
) -> ConstraintIndex {
    for word in 0..count.div_ceil(32) {
        let refusing = !allows(word) & lanes(word, 0, count);
        if refusing != 0 {
            let lane = word * 32 + refusing.trailing_zeros() as usize;
            return (first + lane * stride) as ConstraintIndex;
        }
    }
    NO_CONSTRAINT
}

/// `constraint`, unless it allows the step.
#[inline(always)]
pub fn refusing(constraint: ConstraintIndex, allows: bool) -> ConstraintIndex {
    if allows { NO_CONSTRAINT } else { constraint }
}

/// Passes on the earliest of the results of [`first_refusing`] and [`refusing`].
#[inline(always)]
pub fn blame<const N: usize>(
    refusers: [ConstraintIndex; N],
) -> Result<(), Option<ConstraintIndex>> {
    let constraint = refusers.iter().copied().fold(NO_CONSTRAINT, ConstraintIndex::min);
    if constraint == NO_CONSTRAINT { Ok(()) } else { Err(Some(constraint)) }
}

/// Calls `visit` with the lane and the mask of each bit that is set in `bits`, which are word `word`.
#[inline(always)]
pub fn each_lane(word: usize, mut bits: u32, mut visit: impl FnMut(usize, u32)) {
    while bits != 0 {
        let mask = bits & bits.wrapping_neg();
        visit(word * 32 + bits.trailing_zeros() as usize, mask);
        bits ^= mask;
    }
}

/// Is at most one of `clocks` in `step`?
#[inline(always)]
pub fn at_most_one<B: Bits>(step: B, clocks: B) -> bool {
    let ticking = step.zip(clocks, |step, clocks| step & clocks);
    without_first(ticking).is_zero()
}

/// `wish` with at most one of `clocks`: the one that may not rest, or else the first. `None` if two
/// may not rest.
#[inline(always)]
pub fn only_one<B: Bits>(wish: B, may_rest: B, clocks: B) -> Option<B> {
    let forced = may_rest.zip(clocks, |rest, clocks| !rest & clocks);
    if !at_most_one(forced, clocks) {
        return None;
    }
    let wishing = wish.zip(clocks, |wish, clocks| wish & clocks);
    let losers = if forced.is_zero() {
        without_first(wishing)
    } else {
        wishing.zip(forced, |all, winner| all & !winner)
    };
    Some(wish.zip(losers, |wish, losers| wish & !losers))
}

#[inline(always)]
fn without_first<B: Bits>(bits: B) -> B {
    let mut borrow = true;
    B::from_words(|index| {
        let word = bits.word(index);
        let rest = word & word.wrapping_sub(u32::from(borrow));
        borrow &= word == 0;
        rest
    })
}

/// The first of `bits` is the lowest.
#[inline(always)]
pub fn pack<const N: usize>(bits: [bool; N]) -> u32 {
    bits.iter().rev().fold(0, |word, &bit| word << 1 | u32::from(bit))
}

/// Runs one part of a long function as a function of its own.
#[inline(never)]
pub fn apart<S, R>(state: S, part: impl FnOnce(S) -> R) -> R {
    part(state)
}
