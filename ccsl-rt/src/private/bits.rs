use core::{array, fmt::Debug, hash::Hash};

use super::{View, Words};

/// A fixed row of bits, handled 32 at a time. Words outside it read as zero and ignore writes.
///
/// Most calls have constant arguments and shrink to an instruction or two, but only once inlined,
/// which `opt-level = "z"` does not do unasked.
pub trait Bits: Copy + Debug + Ord + Hash + Send + Sync + 'static {
    const ZERO: Self;
    const WORDS: usize;

    fn word(&self, index: usize) -> u32;
    fn set_word(&mut self, index: usize, word: u32);

    fn from_words(word: impl FnMut(usize) -> u32) -> Self;

    /// Would [`from_words`](Self::from_words) give zero?
    fn none(word: impl Fn(usize) -> u32) -> bool;

    /// The row whose first `count` bits are set.
    #[inline(always)]
    fn first(count: usize) -> Self {
        Self::from_words(|index| lanes(index, 0, count))
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        Self::from_words(|index| combine(self.word(index), other.word(index)))
    }

    #[inline(always)]
    fn inverted(self) -> Self {
        Self::from_words(|index| !self.word(index))
    }

    /// The same bits in a row of another length, cut or padded with zeros.
    #[inline(always)]
    fn resize<B: Bits>(self) -> B {
        B::from_words(|index| self.word(index))
    }

    #[inline(always)]
    fn bit(&self, index: usize) -> bool {
        self.word(index / 32) & (1 << (index % 32)) != 0
    }

    #[inline(always)]
    fn put(&mut self, index: usize, value: bool) {
        let others = self.word(index / 32) & !(1 << (index % 32));
        self.set_word(index / 32, others | u32::from(value) << (index % 32));
    }

    /// Clears the bit unless `value` holds.
    #[inline(always)]
    fn keep_if(&mut self, index: usize, value: bool) {
        self.set_word(index / 32, self.word(index / 32) & !(u32::from(!value) << (index % 32)));
    }

    /// Keeps of the 32 bits from `start` only those of `kept`.
    #[inline(always)]
    fn keep_from(&mut self, start: usize, kept: u32) {
        self.keep_window(0, start, kept);
    }

    /// The same, from `offset` bits after the start of word `index`. It must keep all past the end.
    #[inline(always)]
    fn keep_window(&mut self, index: usize, offset: usize, kept: u32) {
        let (low, shift) = (index.wrapping_add(offset / 32), offset % 32);
        self.set_word(low, self.word(low) & !(!kept << shift));
        if shift != 0 {
            let high = Self::within(low.wrapping_add(1));
            self.set_word(high, self.word(high) & !(!kept >> (32 - shift)));
        }
    }

    /// Keeps in word `index` only the bits of `table[entry]`. The table's length is a power of two.
    #[inline(always)]
    fn keep_listed<B: Bits>(&mut self, index: usize, table: &[B], entry: usize) {
        if let Some(kept) = table.get(entry & table.len().wrapping_sub(1)) {
            self.set_word(index, self.word(index) & kept.word(0));
        }
    }

    /// Copies the `lanes` of `value` into word `index`, and tells whether that changed it.
    #[inline(always)]
    fn merge(&mut self, index: usize, lanes: u32, value: u32) -> bool {
        let changes = (self.word(index) ^ value) & lanes;
        self.set_word(index, self.word(index) ^ changes);
        changes != 0
    }

    /// A word's index if there is such a word, and otherwise perhaps that of another. For bits that
    /// are masked anyway, this is shorter than a test.
    #[inline(always)]
    fn within(index: usize) -> usize {
        match Self::WORDS {
            0..=2 => index,
            words if words.is_power_of_two() => index % words,
            words => index.min(words - 1),
        }
    }

    /// The 32 bits that start `offset` bits after the start of word `index`. Those outside the row
    /// are arbitrary.
    #[inline(always)]
    fn window(&self, index: usize, offset: isize) -> u32 {
        window(
            &View(
                #[inline(always)]
                |index| self.word(Self::within(index)),
            ),
            index,
            offset,
        )
    }

    /// The same, for an offset that is the position of a clock.
    #[inline(always)]
    fn window_at(&self, index: usize, start: usize) -> u32 {
        self.window(index, start as isize)
    }

    /// Drops bit 0, and moves the others down.
    #[inline(always)]
    fn shift_down(&mut self) {
        let old = *self;
        *self = Self::from_words(|index| window(&old, index, 1));
    }

    /// A word of copies of one bit.
    #[inline(always)]
    fn spread(&self, index: usize) -> u32 {
        u32::from(self.bit(index)).wrapping_neg()
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        Self::none(|index| self.word(index))
    }

    #[inline]
    fn count(&self) -> usize {
        (0..Self::WORDS).map(|index| self.word(index).count_ones() as usize).sum()
    }

    /// Clears the lowest set bit and gives its index.
    #[inline]
    fn take_first(&mut self) -> Option<usize> {
        let index = (0..Self::WORDS).find(|&index| self.word(index) != 0)?;
        let word = self.word(index);
        self.set_word(index, word & word.wrapping_sub(1));
        Some(index * 32 + word.trailing_zeros() as usize)
    }
}

#[inline(always)]
pub(crate) fn window(row: &impl Words, index: usize, offset: isize) -> u32 {
    let (low, shift) = (index.wrapping_add_signed(offset >> 5), offset & 31);
    if shift == 0 {
        row.at(low)
    } else {
        row.at(low) >> shift | row.at(low.wrapping_add(1)) << (32 - shift)
    }
}

/// The bits of word `index` that lie in `start..end`.
#[inline(always)]
pub const fn lanes(index: usize, start: usize, end: usize) -> u32 {
    #[inline(always)]
    const fn below(index: usize, end: usize) -> u32 {
        if index < end / 32 {
            u32::MAX
        } else if index == end / 32 {
            (1 << (end % 32)) - 1
        } else {
            0
        }
    }
    below(index, end) & !below(index, start)
}

/// The same, and shorter, for a word that is known to have some.
#[inline(always)]
pub const fn lanes_of(index: usize, start: usize, end: usize) -> u32 {
    let from_start = if index == start / 32 { u32::MAX << (start % 32) } else { u32::MAX };
    from_start & if index == end / 32 { !(u32::MAX << (end % 32)) } else { u32::MAX }
}

macro_rules! short_row {
    ($($Row:ty),*) => {$(
        impl Bits for $Row {
            const ZERO: Self = 0;
            const WORDS: usize = 1;

            #[inline(always)]
            fn from_words(mut word: impl FnMut(usize) -> u32) -> Self {
                word(0) as Self
            }

            #[inline(always)]
            fn none(word: impl Fn(usize) -> u32) -> bool {
                word(0) as Self == 0
            }

            #[inline(always)]
            fn word(&self, index: usize) -> u32 {
                if index == 0 { u32::from(*self) } else { 0 }
            }

            #[inline(always)]
            fn set_word(&mut self, index: usize, word: u32) {
                if index == 0 {
                    *self = word as Self;
                }
            }
        }
    )*};
}

short_row!(u8, u16, u32);

impl<const N: usize> Bits for [u32; N] {
    const ZERO: Self = [0; N];
    const WORDS: usize = N;

    #[inline(always)]
    fn from_words(mut word: impl FnMut(usize) -> u32) -> Self {
        if const { N > 2 } {
            return array::from_fn(word);
        }
        // Written out, two words stay in registers.
        let mut words = Self::ZERO;
        words.set_word(0, word(0));
        words.set_word(1, if N == 2 { word(1) } else { 0 });
        words
    }

    #[inline(always)]
    fn none(word: impl Fn(usize) -> u32) -> bool {
        if const { N == 2 } {
            return word(0) | word(1) == 0;
        }
        let mut any = 0;
        for index in 0..N {
            any |= word(index);
        }
        any == 0
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u32 {
        match self.get(index) {
            Some(word) => *word,
            None => 0,
        }
    }

    #[inline(always)]
    fn set_word(&mut self, index: usize, word: u32) {
        if let Some(slot) = self.get_mut(index) {
            *slot = word;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROW: [u32; 3] = [0x8421_f00d, 0xdead_beef, 0x1357_9bdf];

    #[test]
    fn a_window_shows_the_bits_at_its_offset() {
        for index in 0..4 {
            for offset in -130..130 {
                for lane in 0..32 {
                    if let Ok(position @ 0..96) =
                        usize::try_from(index as isize * 32 + offset + lane)
                    {
                        assert_eq!(ROW.window(index, offset) >> lane & 1 == 1, ROW.bit(position));
                    }
                }
            }
        }
    }

    #[test]
    fn lanes_are_the_bits_of_a_range() {
        for (start, end) in [(0, 0), (0, 32), (5, 6), (31, 33), (32, 64), (7, 95), (64, 96)] {
            let row = <[u32; 3]>::from_words(|index| lanes(index, start, end));
            assert!((0..96).all(|bit| row.bit(bit) == (start..end).contains(&bit)));
        }
    }

    #[test]
    fn take_first_visits_each_set_bit_in_order() {
        let mut rest = ROW;
        let taken = core::iter::from_fn(|| rest.take_first());
        assert!(taken.eq((0..96).filter(|&bit| ROW.bit(bit))));
    }
}
