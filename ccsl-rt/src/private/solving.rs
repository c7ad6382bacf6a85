//! The parts of a solver that are the same for every spec.

use super::{Bits, ConstraintIndex, Verdict, Words, find_member, lanes_of};

/// The clocks that may tick, and either prefer to or may not rest.
#[inline(always)]
pub fn wish<B: Bits>(may_rest: &impl Words, may_tick: &impl Words, prefer: &impl Words) -> B {
    B::from_words(|index| wished(may_rest, may_tick, prefer, index))
}

/// One word of [`wish`].
#[inline(always)]
pub fn wished(
    may_rest: &impl Words,
    may_tick: &impl Words,
    prefer: &impl Words,
    index: usize,
) -> u32 {
    may_tick.at(index) & (prefer.at(index) | !may_rest.at(index))
}

/// A copy that can be changed.
#[inline(always)]
pub fn stored<B: Bits>(row: &impl Words) -> B {
    B::from_words(|index| row.at(index))
}

/// The window at `offset` from the word `now`, where `past` is the word beside it on that side.
#[inline(always)]
pub fn beside(now: u32, past: u32, offset: isize) -> u32 {
    let shift = offset.unsigned_abs();
    if offset < 0 {
        now << shift | past >> (32 - shift)
    } else {
        now >> shift | past << (32 - shift)
    }
}

/// The word in which each bit follows from the one at `offset` from it, as `next` says for all at
/// once. `past` is the word beside it on that side, and no more than `span` bits depend on each other.
#[inline(always)]
pub fn chain(offset: isize, span: usize, past: u32, next: impl Fn(u32) -> u32) -> u32 {
    // Each bit is `value`, flipped by the bit at `distance` where it `follows` that.
    let mut follows = next(0) ^ next(u32::MAX);
    let (mut value, mut distance) =
        (next(0) ^ (follows & beside(0, past, offset)), offset.unsigned_abs());
    let shifted =
        |word: u32, distance: usize| if offset < 0 { word << distance } else { word >> distance };
    // The last of `span` bits follows one outside them.
    while distance <= span && distance < 32 {
        value ^= follows & shifted(value, distance);
        follows &= shifted(follows, distance);
        distance *= 2;
    }
    value
}

/// Takes the 32 `blocked` clocks from `start` out of `ready`. False if one of them is in `step`.
#[inline(always)]
pub fn sift<B: Bits>(step: &B, ready: &mut B, start: usize, blocked: u32) -> bool {
    ready.keep_from(start, !blocked);
    step.window(0, start as isize) & blocked == 0
}

/// `&&` that needs no brackets.
#[inline(always)]
pub fn both(one: bool, other: bool) -> bool {
    one && other
}

/// [`sift`] for clocks that lie far apart. `blocked` has a bit for each.
#[inline(always)]
pub fn sift_scattered<B: Bits, const N: usize>(
    step: &B,
    ready: &mut B,
    clocks: [usize; N],
    blocked: u32,
) -> bool {
    let mut allows = true;
    for (port, clock) in clocks.into_iter().enumerate() {
        if blocked.bit(port) {
            ready.put(clock, false);
            allows &= !step.bit(clock);
        }
    }
    allows
}

/// Leaves each of `clocks` in turn only what it prefers, or else only the opposite. `has_step` is
/// asked once at the start, and at most once for each clock. False if there is no step at all.
#[inline]
pub fn probe<B: Bits>(
    may_rest: &mut B,
    may_tick: &mut B,
    prefer: &impl Words,
    mut clocks: B,
    has_step: impl Fn(B, B) -> bool,
) -> bool {
    if !has_step(*may_rest, *may_tick) {
        return false;
    }
    while let Some(clock) = clocks.take_first() {
        if may_rest.bit(clock) && may_tick.bit(clock) {
            let mut ticks = prefer.at(clock / 32).bit(clock % 32);
            may_rest.put(clock, !ticks);
            may_tick.put(clock, ticks);
            ticks ^= !has_step(*may_rest, *may_tick);
            may_rest.put(clock, !ticks);
            may_tick.put(clock, ticks);
        }
    }
    true
}

/// In this form, it folds to false for an input that the request leaves to itself.
#[inline(always)]
fn is_open<B: Bits>(clock: usize, must: &B, forbid: &B) -> bool {
    !(must.word(clock / 32) | forbid.word(clock / 32)).bit(clock % 32)
}

/// The best step, from a solver that needs to be told whether `hub` ticks.
#[inline(always)]
pub fn best_either_way<B: Bits, S: Bits>(
    hub: usize,
    [mut must, mut forbid]: [B; 2],
    prefer: &impl Words,
    solve: impl Fn(&B, &B) -> Option<S>,
) -> Option<S> {
    let is_open = is_open(hub, &must, &forbid);
    let mut best: Option<S> = None;
    for ticks in [true, false] {
        if is_open {
            must.put(hub, ticks);
            forbid.put(hub, !ticks);
        }
        let found = solve(&must, &forbid);
        if !is_open {
            return found;
        }
        best = match (best, found) {
            (Some(one), Some(other)) => {
                let clock = one.zip(other, |one, other| one ^ other).take_first().unwrap_or(hub);
                Some(if one.bit(clock) == prefer.at(clock / 32).bit(clock % 32) {
                    one
                } else {
                    other
                })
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
    has_step: impl Fn(&B, &B) -> bool,
) -> bool {
    let mut is_open = is_open(hub, &must, &forbid);
    must.put(hub, must.bit(hub) | is_open);
    while !has_step(&must, &forbid) {
        if !is_open {
            return false;
        }
        is_open = false;
        must.put(hub, false);
        forbid.put(hub, true);
    }
    true
}

/// Gives `code` a copy for each value, in which that is a constant, unless size matters more.
#[inline(always)]
pub fn specialise<R>(value: bool, code: impl FnOnce(bool) -> R) -> R {
    if super::FAVOURS_SIZE {
        code(value)
    } else if value {
        code(true)
    } else {
        code(false)
    }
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
    mut allows: impl FnMut(usize) -> u32,
) -> Verdict {
    for word in 0..count.div_ceil(32) {
        let refusing = !allows(word) & lanes_of(word, 0, count);
        if refusing != 0 {
            let lane = word * 32 + refusing.trailing_zeros() as usize;
            return Err((first + lane * stride) as ConstraintIndex);
        }
    }
    Ok(())
}

/// The same for the `N` members of a table.
#[inline(always)]
pub fn first_refusing_member<const N: usize>(
    first: usize,
    stride: usize,
    mut allows: impl FnMut(usize) -> Option<bool>,
) -> Verdict {
    let refusing = find_member::<N, _>(
        #[inline(always)]
        |member| (!allows(member)?).then_some(member),
    );
    refusing.map_or(Ok(()), |member| Err((first + member * stride) as ConstraintIndex))
}

/// Visits the `N` members of a table. `visit` fails only for a member that is not there.
#[inline(always)]
pub fn each_member<const N: usize>(mut visit: impl FnMut(usize) -> Option<()>) {
    find_member::<N, ()>(
        #[inline(always)]
        |member| visit(member).and(None),
    );
}

/// `constraint`, unless it allows the step.
#[inline(always)]
pub fn refusing(constraint: ConstraintIndex, allows: bool) -> Verdict {
    if allows { Ok(()) } else { Err(constraint) }
}

/// Passes on the earliest of the results of [`first_refusing`] and [`refusing`].
#[inline(always)]
pub fn blame<const N: usize>(verdicts: [Verdict; N]) -> Verdict {
    verdicts.iter().filter_map(|verdict| verdict.err()).min().map_or(Ok(()), Err)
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
pub fn at_most_one<B: Bits>(step: &impl Words, clocks: B) -> bool {
    let ticking = B::from_words(|index| step.at(index) & clocks.word(index));
    without_first(ticking).is_zero()
}

/// `wish` with at most one of `clocks`: the one that may not rest, or else the first.
#[inline(always)]
pub fn only_one<B: Bits>(wish: B, may_rest: &impl Words, clocks: B) -> B {
    let forced = B::from_words(|index| !may_rest.at(index) & clocks.word(index));
    let wishing = wish.zip(clocks, |wish, clocks| wish & clocks);
    let losers = if forced.is_zero() {
        without_first(wishing)
    } else {
        wishing.zip(forced, |all, winner| all & !winner)
    };
    wish.zip(losers, |wish, losers| wish & !losers)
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
