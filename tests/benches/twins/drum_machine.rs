use super::{Refusal, Twin};

const PULSES_PER_STEP: u8 = 6;
const TRIGGER_MS: u8 = 5;
const SILENCE_MS: u16 = 300;
const PHRASE: u8 = 64;

const STEP: u16 = 1 << 4;
const CRASH: u16 = 1 << 8;
const RELEASE: u16 = 1 << 9;
const NO_CLOCK: u16 = 1 << 10;

const K: u8 = 1 << 5;
const S: u8 = 1 << 6;
const H: u8 = 1 << 7;
/// The bits of the kick, the snare and the hat for each step.
const BAR: [u8; 16] = [K | H, 0, H, H, S | H, 0, K | H, H, H, 0, K | H, H, S | H, 0, H, H];

const TRANSPORT: Refusal = Refusal::Refused(7);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ms = 1 << 0,
    Pulse = 1 << 1,
    Start = 1 << 2,
    Stop = 1 << 3,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DrumMachine {
    silence_left: u16,
    /// The lowest bit is for the next millisecond.
    releases: u8,
    /// 0 while it is stopped.
    pulses_left: u8,
    step: u8,
}

impl Default for DrumMachine {
    fn default() -> Self {
        Self { silence_left: SILENCE_MS, releases: 0, pulses_left: 0, step: 0 }
    }
}

impl Twin for DrumMachine {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Ms, Input::Pulse, Input::Start, Input::Stop];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let mut ticks = input as u16;
        match input {
            Input::Ms => {
                ticks |= u16::from(self.releases & 1) * RELEASE;
                self.releases >>= 1;
                self.silence_left -= 1;
                if self.silence_left == 0 {
                    self.silence_left = SILENCE_MS;
                    ticks |= NO_CLOCK;
                }
            }
            Input::Pulse => {
                self.silence_left = SILENCE_MS;
                if self.pulses_left > 1 {
                    self.pulses_left -= 1;
                } else if self.pulses_left == 1 {
                    let step = self.step;
                    (self.pulses_left, self.step) = (PULSES_PER_STEP, (step + 1) % PHRASE);
                    let drums = BAR.get(usize::from(step) % BAR.len()).copied().unwrap_or(0);
                    // Every other drum falls on a hat.
                    self.releases |= (drums / H) << (TRIGGER_MS - 1);
                    ticks |= STEP | u16::from(drums) | if step == 0 { CRASH } else { 0 };
                }
            }
            Input::Start if self.pulses_left == 0 => self.pulses_left = 1,
            Input::Stop if self.pulses_left != 0 => (self.pulses_left, self.step) = (0, 0),
            Input::Start | Input::Stop => return Err(TRANSPORT),
        }
        Ok(ticks)
    }
}
