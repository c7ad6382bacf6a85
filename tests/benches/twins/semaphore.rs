use super::{Refusal, Twin};

// The releases come first. Each kind of clock has a bit for each task.
const FIRST_GRANT: u32 = 4;
const FIRST_ASK: u32 = 8;

#[derive(Clone, Copy)]
pub enum Input {}

/// The semaphore does one thing at a time, so an eager step is the earliest clock that can tick.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Semaphore {
    /// A bit for each task that holds a permit.
    holding: u8,
    /// The queue: four bits for each place, with that of the task set. The front is lowest.
    waiting: u16,
}

impl Twin for Semaphore {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[];

    #[inline]
    fn react(&mut self, _: Option<Input>) -> Result<u16, Refusal> {
        Ok(if self.holding != 0 {
            let task = self.holding & self.holding.wrapping_neg();
            self.holding ^= task;
            task.into()
        } else if self.waiting != 0 {
            let task = self.waiting & 0xf;
            self.waiting >>= 4;
            self.holding = task as u8;
            task << FIRST_GRANT
        } else {
            self.waiting = 1;
            1 << FIRST_ASK
        })
    }
}
