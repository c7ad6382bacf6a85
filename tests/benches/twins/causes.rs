use super::{Refusal, Twin};

const INPUTS: u32 = Input::First as u32 | Input::Middle as u32;
const LINKS: u32 = 0x7f;
const EACH_BYTE: u32 = 0x0101_0101;

/// The link before the middle input closes the only stretch that can hold an input back.
const LAST_OF_FRONT: Refusal = Refusal::Refused(3);

/// The value is the bit of the clock.
#[derive(Clone, Copy)]
pub enum Input {
    First = 1 << 0,
    Middle = 1 << 4,
}

/// Clock `i` writes to link `i`, and clock `i + 1` reads from it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Causes8 {
    /// Byte `n` has a bit for each link that holds more than `n` items.
    levels: u32,
}

impl Default for Causes8 {
    fn default() -> Self {
        Self { levels: LINKS << 8 | LINKS }
    }
}

impl Twin for Causes8 {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::First, Input::Middle];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let (levels, input) = (self.levels, input.map_or(0, |input| input as u32));
        let (quiet, empty) = (INPUTS ^ input, !levels & LINKS);
        // A quiet input stops the clocks after it along empty links, as a carry would run,
        let mut stopped = (empty + (quiet & empty)) ^ empty | quiet;
        // and those before it along full ones.
        if input != Input::Middle as u32 {
            let full = levels >> 24;
            let pairs = full & (full >> 1 | 0b1000);
            stopped |= pairs & (pairs >> 2 | 0b1100) & 0b1111;
        }
        if stopped & input != 0 {
            return Err(LAST_OF_FRONT);
        }
        let (written, read) = (!stopped & LINKS, !stopped >> 1 & LINKS);
        let (rising, falling) = ((written & !read) * EACH_BYTE, (read & !written) * EACH_BYTE);
        self.levels = (levels | (levels << 8 | LINKS) & rising) & (levels >> 8 | !falling);
        Ok(!stopped as u8)
    }
}
