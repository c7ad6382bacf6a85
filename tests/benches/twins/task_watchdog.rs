use super::{Refusal, Twin};

const CLOSED: u16 = 50;
const LIMIT: u16 = 500;

const MS: u8 = 1 << 0;
const EVERY_TASK: u8 = 0b1111 << 1;
const FEED: u8 = 1 << 5;
const STARVED: u8 = 1 << 6;

/// The value is the bit of the clock.
#[derive(Clone, Copy)]
pub enum Input {
    Ms = 1 << 0,
    NetOk = 1 << 1,
    MotorOk = 1 << 2,
    UiOk = 1 << 3,
    LogOk = 1 << 4,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TaskWatchdog {
    /// Since the last feed. It stays at the limit.
    ms: u16,
    checked_in: u8,
}

impl Twin for TaskWatchdog {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Ms, Input::NetOk, Input::MotorOk, Input::UiOk, Input::LogOk];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let ticks = input.map_or(0, |input| input as u8);
        if self.checked_in == EVERY_TASK && (CLOSED..LIMIT).contains(&self.ms) {
            *self = Self::default();
            return Ok(ticks | FEED);
        }
        if ticks != MS {
            self.checked_in |= ticks;
        } else if self.ms != LIMIT {
            self.ms += 1;
            if self.ms == LIMIT {
                return Ok(MS | STARVED);
            }
        }
        Ok(ticks)
    }

    fn is_stuck(&self) -> bool {
        self.ms == LIMIT
    }
}
