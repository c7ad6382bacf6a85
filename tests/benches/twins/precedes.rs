use super::{
    Refusal, Twin,
    chain::{LAST, Links},
};

#[derive(Clone, Copy)]
pub enum Input {}

/// The lowest word first.
pub struct Ticks([u32; 4]);

impl From<Ticks> for u128 {
    fn from(Ticks(words): Ticks) -> Self {
        words.iter().rfold(0, |high, &word| high << 32 | Self::from(word))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Precedes128([Links; 4]);

impl Default for Precedes128 {
    fn default() -> Self {
        Self([Links::HALF_FULL; 4])
    }
}

impl Twin for Precedes128 {
    type Input = Input;
    type Ticks = Ticks;

    const INPUTS: &[Input] = &[];

    #[inline]
    fn react(&mut self, _: Option<Input>) -> Result<Ticks, Refusal> {
        let (mut ticks, mut is_fed) = ([0; 4], 1);
        for (word, links) in ticks.iter_mut().zip(&self.0) {
            *word = links.ready(is_fed);
            is_fed = links.filled() >> 31;
        }
        let mut last_is_read = ticks[3] & LAST;
        for (&word, links) in ticks.iter().zip(&mut self.0).rev() {
            links.advance(word, word >> 1 | last_is_read);
            last_is_read = word << 31;
        }
        Ok(Ticks(ticks))
    }
}
