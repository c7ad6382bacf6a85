use super::{Refusal, Twin};

const BURN_TICKS: u8 = 4;
const STEP_TICKS: u8 = 2;
const HOLD_TICKS: u8 = 40;
const DEPTH: u8 = 8;
const BATCH: u8 = 4;

// What the timer shows after each event of a line.
const BURNT: u8 = HOLD_TICKS - BURN_TICKS;
const HALF_FED: u8 = BURNT - STEP_TICKS;
const FED: u8 = HALF_FED - STEP_TICKS;

const SHIFT: u16 = 1 << 3;
const LATCH: u16 = 1 << 4;
const HEAT_OFF: u16 = 1 << 5;
const STEP: u16 = 1 << 6;
const RELEASE: u16 = 1 << 7;
const CREDIT: u16 = 1 << 8;

const BUFFER: Refusal = Refusal::Refused(6);
const DMA: Refusal = Refusal::Refused(7);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Line = 1 << 1,
    Shifted = 1 << 2,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Register {
    #[default]
    Empty,
    Shifting,
    Loaded,
}

/// Everything that is timed counts from the last latch, so one timer serves.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ReceiptPrinter {
    register: Register,
    queued: u8,
    hold_left: u8,
    shifts: u8,
}

impl Twin for ReceiptPrinter {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Tick, Input::Line, Input::Shifted];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Self { register, queued, hold_left, .. } = *self;
        let mut ticks = input.map_or(0, |input| input as u16);
        match input {
            Some(Input::Tick) if hold_left != 0 => {
                self.hold_left = hold_left - 1;
                ticks |= match self.hold_left {
                    BURNT => HEAT_OFF,
                    HALF_FED | FED => STEP,
                    0 if register != Register::Loaded => RELEASE,
                    _ => 0,
                };
            }
            None | Some(Input::Tick) => {}
            Some(Input::Line) if queued == DEPTH => return Err(BUFFER),
            Some(Input::Line) => self.queued = queued + 1,
            Some(Input::Shifted) if register == Register::Shifting => {
                self.register = Register::Loaded;
                return Ok(ticks);
            }
            Some(Input::Shifted) => return Err(DMA),
        }
        match register {
            Register::Empty if queued != 0 => {
                self.register = Register::Shifting;
                self.queued -= 1;
                self.shifts = (self.shifts + 1) % BATCH;
                Ok(ticks | if self.shifts == 0 { SHIFT | CREDIT } else { SHIFT })
            }
            Register::Loaded if hold_left <= FED => {
                (self.register, self.hold_left) = (Register::Empty, HOLD_TICKS);
                Ok(ticks | LATCH)
            }
            _ => Ok(ticks),
        }
    }
}
