use super::{Refusal, Twin};

const PERIOD: u8 = 4;

const TICK: u8 = 1 << 0;
const DMA_DONE: u8 = 1 << 1;
const START: u8 = 1 << 2;
const FILTER: u8 = 1 << 3;

const ONE_CONVERSION: Refusal = Refusal::Refused(1);

#[derive(Clone, Copy)]
pub enum Input {
    Tick,
    DmaDone,
}

/// Only a block in memory has the bit of `filter`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
enum Block {
    #[default]
    Absent = 0,
    Converting = 1,
    InMemory = FILTER,
}

/// A block is filtered no later than the next one starts, so neither the buffer nor the deadline refuses.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Sampler {
    /// The ticks of the timer since the last start, its own included.
    time: u8,
    block: Block,
}

impl Twin for Sampler {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Tick, Input::DmaDone];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let is_converting = self.block == Block::Converting;
        let mut ticks = self.block as u8 & FILTER;
        match input {
            None => {}
            Some(Input::Tick) if self.time.is_multiple_of(PERIOD) => {
                if is_converting {
                    return Err(ONE_CONVERSION);
                }
                *self = Self { time: 1, block: Block::Converting };
                return Ok(ticks | TICK | START);
            }
            Some(Input::Tick) => {
                self.time += 1;
                ticks |= TICK;
            }
            Some(Input::DmaDone) if is_converting => {
                self.block = Block::InMemory;
                return Ok(DMA_DONE);
            }
            Some(Input::DmaDone) => return Err(ONE_CONVERSION),
        }
        if !is_converting {
            self.block = Block::Absent;
        }
        Ok(ticks)
    }
}
