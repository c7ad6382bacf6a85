//! Rows that are worked out word by word as they are read, and so take no pass and no stack.

use super::{Bits, bits::window};

/// A row that can be read.
pub trait Words {
    fn at(&self, index: usize) -> u32;
}

impl<B: Bits> Words for B {
    #[inline(always)]
    fn at(&self, index: usize) -> u32 {
        self.word(index)
    }
}

/// Its methods are those of [`Bits`].
#[derive(Clone, Copy)]
pub struct View<F>(pub F);

impl<F: Fn(usize) -> u32> Words for View<F> {
    #[inline(always)]
    fn at(&self, index: usize) -> u32 {
        self.0(index)
    }
}

impl<F: Fn(usize) -> u32> View<F> {
    #[inline(always)]
    pub fn word(&self, index: usize) -> u32 {
        self.0(index)
    }

    #[inline(always)]
    pub fn bit(&self, index: usize) -> bool {
        self.0(index / 32).bit(index % 32)
    }

    #[inline(always)]
    pub fn window(&self, index: usize, offset: isize) -> u32 {
        window(self, index, offset)
    }

    #[inline(always)]
    pub fn window_at(&self, index: usize, start: usize) -> u32 {
        self.window(index, start as isize)
    }

    #[inline(always)]
    pub fn spread(&self, index: usize) -> u32 {
        self.0(index / 32).spread(index % 32)
    }
}

/// Every bit that `row` does not have, however far past its end.
#[inline(always)]
pub fn outside(row: &impl Words) -> View<impl Fn(usize) -> u32 + Copy> {
    View(
        #[inline(always)]
        move |index| !row.at(index),
    )
}

/// What [`wish`](super::wish) gives, without storing it.
#[inline(always)]
pub fn preferred<'a>(
    may_rest: &'a impl Words,
    may_tick: &'a impl Words,
    prefer: &'a impl Words,
) -> View<impl Fn(usize) -> u32 + Copy + 'a> {
    View(move |index| super::wished(may_rest, may_tick, prefer, index))
}
