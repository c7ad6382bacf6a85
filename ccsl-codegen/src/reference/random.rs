//! Random choices that are the same on every platform.

use super::Clocks;

/// SplitMix64.
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// `bound` is not 0.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == 0
    }

    /// Up to `most` of the first `count` clocks.
    pub(crate) fn few(&mut self, count: usize, most: usize) -> Clocks {
        (0..self.below(most.min(count) + 1)).map(|_| self.below(count)).collect()
    }

    /// Some of the first `count` clocks. Nearly none and nearly all are as likely as half.
    pub(crate) fn subset(&mut self, count: usize) -> Clocks {
        let eighths = self.below(9);
        (0..count).filter(|_| self.below(8) < eighths).collect()
    }

    /// `most` of the `items` in a random order, or all of them if there are no more.
    pub(crate) fn sample<T>(&mut self, mut items: Vec<T>, most: usize) -> Vec<T> {
        (0..most.min(items.len())).map(|_| items.swap_remove(self.below(items.len()))).collect()
    }
}
