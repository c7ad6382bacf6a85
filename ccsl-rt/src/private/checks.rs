//! The sets of checks under which a request is tried, to find out which are to blame.

use super::Bits;

pub trait Checks: Copy {
    fn has(&self, check: usize) -> bool;

    /// A bit for each of the `count` checks at `first`, `first + stride` and so on. Any further bits
    /// are arbitrary.
    fn gather<B: Bits>(&self, first: usize, stride: usize, count: usize) -> B;
}

impl<R: Bits> Checks for R {
    #[inline(always)]
    fn has(&self, check: usize) -> bool {
        self.bit(check)
    }

    #[inline]
    fn gather<B: Bits>(&self, first: usize, stride: usize, count: usize) -> B {
        if stride == 1 {
            return B::from_words(|index| self.window(index, first as isize));
        }
        let mut gathered = B::ZERO;
        for lane in 0..count {
            gathered.put(lane, self.bit(first.wrapping_add(lane.wrapping_mul(stride))));
        }
        gathered
    }
}

/// So many checks from the start.
#[derive(Clone, Copy)]
pub(super) struct FirstChecks(pub(super) usize);

impl Checks for FirstChecks {
    #[inline(always)]
    fn has(&self, check: usize) -> bool {
        check < self.0
    }

    #[inline(always)]
    fn gather<B: Bits>(&self, first: usize, stride: usize, count: usize) -> B {
        let members = match stride {
            0 if self.has(first) => count,
            0 => 0,
            _ => self.0.wrapping_add(stride - 1).saturating_sub(first) / stride,
        };
        if count < 32 {
            // One shift, since there is no need to tell a full word from a part.
            return B::from_words(|_| !(u32::MAX << members.min(count)));
        }
        B::first(members)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_of_set_gather_the_checks_that_they_have() {
        for length in 0..=160 {
            for (first, stride) in [(0, 1), (37, 1), (5, 2), (4, 3), (9, 0)] {
                let rows: [[u32; 2]; 2] = [
                    FirstChecks(length).gather(first, stride, 40),
                    <[u32; 5]>::first(length).gather(first, stride, 40),
                ];
                for lane in 0..40 {
                    let expected = first + lane * stride < length;
                    assert_eq!(rows.map(|row| row.bit(lane)), [expected; 2]);
                }
            }
        }
    }
}
