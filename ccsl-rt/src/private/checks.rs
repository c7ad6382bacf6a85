//! The sets of checks under which a request is tried, to find out which are to blame.

use super::{Bits, ConstraintIndex, View};

pub trait Checks: Copy {
    fn has(&self, check: usize) -> bool;

    #[inline(always)]
    fn counts(&self, check: ConstraintIndex) -> bool {
        self.has(check as usize)
    }

    /// A bit for each of the `count` checks at `first`, `first + stride` and so on. Any further bits
    /// are arbitrary.
    fn gather(
        self,
        first: usize,
        stride: usize,
        count: usize,
    ) -> View<impl Fn(usize) -> u32 + Copy>;
}

impl<R: Bits> Checks for &R {
    #[inline(always)]
    fn has(&self, check: usize) -> bool {
        self.bit(check)
    }

    #[inline(always)]
    fn gather(self, first: usize, stride: usize, _: usize) -> View<impl Fn(usize) -> u32 + Copy> {
        View(move |index: usize| {
            if stride == 1 {
                return self.window(index, first as isize);
            }
            let check = |lane: usize| {
                (index.wrapping_mul(32) | lane).wrapping_mul(stride).wrapping_add(first)
            };
            (0..32).fold(0, |word, lane| word | u32::from(self.bit(check(lane))) << lane)
        })
    }
}

/// So many checks from the start.
#[derive(Clone, Copy)]
pub struct FirstChecks(pub(super) usize);

pub const EVERY_CHECK: FirstChecks = FirstChecks(1 << 16);

impl Checks for FirstChecks {
    #[inline(always)]
    fn has(&self, check: usize) -> bool {
        check < self.0
    }

    #[inline(always)]
    fn gather(
        self,
        first: usize,
        stride: usize,
        count: usize,
    ) -> View<impl Fn(usize) -> u32 + Copy> {
        let members = match stride {
            0 if self.has(first) => count as isize,
            0 => 0,
            _ => (self.0 as isize + stride as isize - 1 - first as isize) / stride as isize,
        };
        // With few lanes there is no need to tell a full word from a part.
        View(
            #[inline(always)]
            move |index: usize| {
                let members = members.wrapping_sub(index.wrapping_mul(32) as isize);
                if count >= 32 && members >= 32 {
                    u32::MAX
                } else {
                    !(u32::MAX << members.clamp(0, 31))
                }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_of_set_gather_the_checks_that_they_have() {
        for length in 0..=160 {
            for (first, stride) in [(0, 1), (37, 1), (5, 2), (4, 3), (9, 0)] {
                let row = <[u32; 5]>::first(length);
                let (counted, listed) =
                    (FirstChecks(length).gather(first, stride, 40), row.gather(first, stride, 40));
                for lane in 0..40 {
                    let expected = first + lane * stride < length;
                    assert_eq!([counted.bit(lane), listed.bit(lane)], [expected; 2]);
                }
            }
        }
    }
}
