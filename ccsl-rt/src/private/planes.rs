//! The variables of like constraints, stored so that one operation reaches 32 of them.
//!
//! Each constraint has a *lane*. *Plane* `i` is a row that holds bit `i` of the variable in every lane.
//! Methods work on one word of each plane, and take and give the lanes of that word as a mask.

use super::{Bits, blend, unroll::for_few};

/// Up to this many planes, changing them all is cheaper than asking whether any lane changes.
const FEW_PLANES: usize = 3;

/// A constant for each lane: one number for all, or its planes.
pub trait Constant: Copy {
    fn plane(&self, index: usize) -> u32;
}

impl Constant for u32 {
    #[inline(always)]
    fn plane(&self, index: usize) -> u32 {
        self.spread(index)
    }
}

impl<B: Bits, const N: usize> Constant for &[B; N] {
    #[inline(always)]
    fn plane(&self, index: usize) -> u32 {
        self.get(index).map_or(0, |plane| plane.word(0))
    }
}

/// Gives the planes of a constant their type.
#[inline(always)]
pub fn by_lane<B: Bits, const N: usize>(planes: &[B; N]) -> &[B; N] {
    planes
}

/// An unsigned number of `N` bits in each lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Planes<B, const N: usize>(pub [B; N]);

impl<B: Bits, const N: usize> Planes<B, N> {
    #[inline(always)]
    fn fold(&self, word: usize, start: u32, next: impl Fn(u32, usize, u32) -> u32) -> u32 {
        let mut result = start;
        for_few!(index < N, {
            result = next(result, index, self.0.get(index).map_or(0, |plane| plane.word(word)));
        });
        result
    }

    #[inline(always)]
    fn change(&mut self, word: usize, lanes: u32, mut new: impl FnMut(usize, u32) -> u32) {
        if N <= FEW_PLANES || lanes != 0 {
            for_few!(index < N, {
                if let Some(plane) = self.0.get_mut(index) {
                    plane.set_word(word, new(index, plane.word(word)));
                }
            });
        }
    }

    #[inline(always)]
    pub fn nonzero(&self, word: usize) -> u32 {
        self.fold(word, 0, |any, _, plane| any | plane)
    }

    #[inline(always)]
    pub fn less(&self, word: usize, bound: impl Constant) -> u32 {
        self.fold(word, 0, |less, index, plane| {
            (!plane & bound.plane(index)) | ((!plane | bound.plane(index)) & less)
        })
    }

    #[inline(always)]
    pub fn equal(&self, word: usize, value: impl Constant) -> u32 {
        self.fold(word, u32::MAX, |equal, index, plane| equal & !(plane ^ value.plane(index)))
    }

    /// The lanes that have a bit in common with `bits`.
    #[inline(always)]
    pub fn overlap(&self, word: usize, bits: impl Constant) -> u32 {
        self.fold(word, 0, |any, index, plane| any | (plane & bits.plane(index)))
    }

    /// The lanes in which bit `index` is set.
    #[inline(always)]
    pub fn bit(&self, word: usize, index: usize) -> u32 {
        self.0.get(index).map_or(0, |plane| plane.word(word))
    }

    /// Takes 1 from those of `lanes` that are in `down`, and adds 1 to the others.
    #[inline(always)]
    pub fn count(&mut self, word: usize, lanes: u32, down: u32) {
        let mut carry = lanes;
        for plane in &mut self.0 {
            if N > FEW_PLANES && carry == 0 {
                return;
            }
            let old = plane.word(word);
            plane.set_word(word, old ^ carry);
            carry &= old ^ down;
        }
    }

    #[inline(always)]
    pub fn assign(&mut self, word: usize, lanes: u32, value: impl Constant) {
        self.change(word, lanes, |index, plane| blend(lanes, value.plane(index), plane));
    }

    /// Sets `bits`.
    #[inline(always)]
    pub fn include(&mut self, word: usize, lanes: u32, bits: impl Constant) {
        self.change(word, lanes, |index, plane| plane | (lanes & bits.plane(index)));
    }

    /// Drops bit 0, and moves the others down.
    #[inline(always)]
    pub fn shift(&mut self, word: usize, lanes: u32) {
        let mut above = 0;
        for plane in self.0.iter_mut().rev() {
            let old = plane.word(word);
            plane.set_word(word, blend(lanes, above, old));
            above = old;
        }
    }
}

const LOW_PLANES: usize = 3;
const HIGH_PLANES: usize = 28;

/// A counter of 31 bits in each lane. Most stay small, so the high planes are seldom looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counters<B> {
    pub low: Planes<B, LOW_PLANES>,
    pub high: Planes<B, HIGH_PLANES>,
    /// The lanes in which `high` is not zero.
    pub large: B,
}

/// The part of a constant that belongs to the high planes.
#[derive(Clone, Copy)]
struct High<C>(C);

impl<C: Constant> Constant for High<C> {
    #[inline(always)]
    fn plane(&self, index: usize) -> u32 {
        self.0.plane(index.wrapping_add(LOW_PLANES))
    }
}

impl<B: Bits> Counters<B> {
    #[inline(always)]
    pub fn nonzero(&self, word: usize) -> u32 {
        self.low.nonzero(word) | self.large.word(word)
    }

    #[inline(always)]
    pub fn less(&self, word: usize, bound: impl Constant) -> u32 {
        if self.large.word(word) != 0 {
            return self.less_if_large(word, bound);
        }
        Planes([0_u32; HIGH_PLANES]).less(0, High(bound)) | self.low.less(word, bound)
    }

    #[cold]
    #[inline(never)]
    fn less_if_large(&self, word: usize, bound: impl Constant) -> u32 {
        let is_tie = self.high.equal(word, High(bound));
        self.high.less(word, High(bound)) | (is_tie & self.low.less(word, bound))
    }

    #[inline(always)]
    pub fn equal(&self, word: usize, value: impl Constant) -> u32 {
        self.low.equal(word, value) & self.high.equal(word, High(value))
    }

    #[inline(always)]
    pub fn count(&mut self, word: usize, lanes: u32, down: u32) {
        let mut carry = lanes;
        for plane in &mut self.low.0 {
            let old = plane.word(word);
            plane.set_word(word, old ^ carry);
            carry &= old ^ down;
            if carry == 0 {
                return;
            }
        }
        self.carry_on(word, carry, down);
    }

    #[cold]
    #[inline(never)]
    fn carry_on(&mut self, word: usize, carry: u32, down: u32) {
        self.high.count(word, carry, down);
        self.large.set_word(word, self.high.nonzero(word));
    }

    #[inline]
    pub fn assign(&mut self, word: usize, lanes: u32, value: impl Constant) {
        if lanes != 0 {
            self.low.assign(word, lanes, value);
            self.high.assign(word, lanes, High(value));
            self.large.set_word(word, self.high.nonzero(word));
        }
    }
}

#[cfg(test)]
mod tests {
    use core::array;

    use super::*;

    const VALUES: [u32; 12] =
        [0, 1, 2, 7, 8, 9, 15, 16, 0xffff, 0x4000_0000, 0x7fff_fffe, 0x7fff_ffff];

    fn lanes_where(values: &[u32], holds: impl Fn(u32) -> bool) -> u32 {
        values.iter().rev().fold(0, |lanes, &value| lanes << 1 | u32::from(holds(value)))
    }

    fn planes<const N: usize>(values: &[u32], first: usize) -> Planes<u32, N> {
        Planes(array::from_fn(|index| lanes_where(values, |value| value.bit(first + index))))
    }

    fn counters(values: &[u32]) -> Counters<u32> {
        let large = lanes_where(values, |value| value >> LOW_PLANES != 0);
        Counters { low: planes(values, 0), high: planes(values, LOW_PLANES), large }
    }

    #[test]
    fn questions_are_answered_as_for_numbers() {
        // The short list leaves the high planes empty.
        for values in [VALUES.split_at(4).0, &VALUES] {
            let (counters, all) = (counters(values), lanes_where(values, |_| true));
            assert_eq!(counters.nonzero(0), lanes_where(values, |value| value != 0));
            for other in VALUES {
                let expected = lanes_where(values, |value| value < other);
                assert_eq!(counters.less(0, other) & all, expected);
                let expected = lanes_where(values, |value| value == other);
                assert_eq!(counters.equal(0, other) & all, expected);
                let expected = lanes_where(values, |value| value & other != 0);
                assert_eq!(planes::<31>(values, 0).overlap(0, other), expected);
            }
        }
    }

    #[test]
    fn counting_carries_and_borrows_through_every_plane() {
        for (lanes, down) in [(0x7ff, 0), (0xffe, 0xffe), (0x7f6, 0x2a4), (0, 0xfff)] {
            let expected: [u32; 12] = array::from_fn(|lane| match lanes.bit(lane) {
                true if down.bit(lane) => VALUES.word(lane) - 1,
                true => VALUES.word(lane) + 1,
                false => VALUES.word(lane),
            });
            let mut counted = counters(&VALUES);
            counted.count(0, lanes, down);
            assert_eq!(counted, counters(&expected));
        }
    }

    #[test]
    fn changes_reach_only_their_lanes() {
        let lanes = 0xa5c_u32;
        let expected = |change: fn(u32) -> u32| -> [u32; 12] {
            array::from_fn(|lane| {
                if lanes.bit(lane) { change(VALUES.word(lane)) } else { VALUES.word(lane) }
            })
        };
        let mut changed = counters(&VALUES);
        changed.assign(0, lanes, 5);
        assert_eq!(changed, counters(&expected(|_| 5)));

        let mut changed = planes::<31>(&VALUES, 0);
        changed.shift(0, lanes);
        changed.include(0, lanes, &planes::<31>(&VALUES, 0).0);
        assert_eq!(changed, planes(&expected(|value| value >> 1 | value), 0));
    }
}
