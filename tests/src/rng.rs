//! Random choices that a seed fixes on every platform and with every version of the dependencies.

use std::{cell::Cell, ops::RangeInclusive};

/// SplitMix64. It draws through a shared reference, so that draws can nest in one expression.
#[derive(Debug)]
pub struct Rng(Cell<u64>);

impl Rng {
    /// Any seed will do.
    pub fn new(seed: u64) -> Self {
        Self(Cell::new(seed))
    }

    fn draw(&self) -> u64 {
        self.0.set(self.0.get().wrapping_add(0x9e37_79b9_7f4a_7c15));
        let mut mixed = self.0.get();
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number from 0 to `end - 1`.
    pub fn below(&self, end: usize) -> usize {
        (self.draw() % end as u64) as usize
    }

    /// A count in `range`.
    pub fn count(&self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    /// An integer in `range`.
    pub fn int(&self, range: RangeInclusive<i64>) -> i64 {
        range.start() + (self.draw() % (range.end().abs_diff(*range.start()) + 1)) as i64
    }

    /// True `percent` times in a hundred.
    pub fn chance(&self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `items`, which may not be empty.
    pub fn pick<T: Clone>(&self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of `items`, if there is any.
    pub fn choose<T>(&self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        (!items.is_empty()).then(|| items.swap_remove(self.below(items.len())))
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
