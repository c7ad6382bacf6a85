use super::{Refusal, Twin};

const BUFFER: u8 = 8;
const WINDOW: u8 = 4;
const LIMIT: u8 = 25;
const COST: u8 = 5;
const DEPTH: u8 = 20;

const TIMEOUT: u8 = 1 << 3;
const SEND: u8 = 1 << 4;

const FRAMES: Refusal = Refusal::Refused(0);
const FLIGHT: Refusal = Refusal::Refused(1);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Submit = 1 << 1,
    Ack = 1 << 2,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct GoBackN {
    /// In the buffer, sent or not.
    frames: u8,
    in_flight: u8,
    age: u8,
    /// The tokens that the bucket lacks.
    spent: u8,
}

impl Twin for GoBackN {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Tick, Input::Submit, Input::Ack];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let Self { frames, in_flight, age, spent } = *self;
        let can_send = || in_flight != frames && in_flight != WINDOW && spent <= DEPTH - COST;
        match input {
            None if age == LIMIT => {
                (self.in_flight, self.age) = (0, 0);
                Ok(TIMEOUT)
            }
            None if can_send() => {
                (self.in_flight, self.spent) = (in_flight + 1, spent + COST);
                Ok(SEND)
            }
            None => Ok(0),
            Some(Input::Tick) => {
                if in_flight != 0 && age != LIMIT {
                    self.age = age + 1;
                }
                if can_send() {
                    (self.in_flight, self.spent) = (in_flight + 1, spent + COST - 1);
                    return Ok(Input::Tick as u8 | SEND);
                }
                self.spent = spent.saturating_sub(1);
                Ok(Input::Tick as u8)
            }
            Some(Input::Submit) if frames == BUFFER => Err(FRAMES),
            Some(Input::Submit) => {
                self.frames = frames + 1;
                Ok(Input::Submit as u8)
            }
            Some(Input::Ack) if in_flight == 0 => Err(if frames == 0 { FRAMES } else { FLIGHT }),
            Some(Input::Ack) => {
                (self.frames, self.in_flight, self.age) = (frames - 1, in_flight - 1, 0);
                Ok(Input::Ack as u8)
            }
        }
    }
}
