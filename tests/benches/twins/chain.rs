//! What the pipeline and the chain of `precedes` have in common.

/// The levels, 0 to 4, of 32 links: a word for each binary digit. Clock `i` writes to link `i`, and
/// clock `i + 1` reads from it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Links {
    ones: u32,
    twos: u32,
    fours: u32,
}

impl Links {
    pub const EMPTY: Self = Self { ones: 0, twos: 0, fours: 0 };
    pub const HALF_FULL: Self = Self { twos: u32::MAX, ..Self::EMPTY };

    #[inline]
    pub fn filled(&self) -> u32 {
        self.ones | self.twos | self.fours
    }

    /// The clocks that can tick, given a 1 if the first has something to read.
    #[inline]
    pub fn ready(&self, first_is_fed: u32) -> u32 {
        (self.filled() << 1 | first_is_fed) & !self.fours
    }

    #[inline]
    pub fn advance(&mut self, written: u32, read: u32) {
        let changed = written ^ read;
        let into_twos = changed & (self.ones ^ read);
        self.fours ^= into_twos & (self.twos ^ read);
        self.twos ^= into_twos;
        self.ones ^= changed;
    }
}

/// The last clock has no link. It reads what it writes, so that the level stays.
pub const LAST: u32 = 1 << 31;
