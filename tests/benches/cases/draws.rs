//! Seeded random numbers.

pub(crate) struct Draws(pub(crate) u64);

impl Draws {
    /// Knuth's 64-bit linear congruential generator; only its high bits are good.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }
}
