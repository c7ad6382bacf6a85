use super::{Refusal, Twin};

const DELAY: u8 = 40;
const RATE: u8 = 6;
const IDLE: u8 = 100;
const DEPTH: u8 = 3;

const STROKE: u8 = 1 << 4;
const KEEP_ALIVE: u8 = 1 << 5;
const SEND: u8 = 1 << 6;

const CONTACT: Refusal = Refusal::Refused(2);
const REPORTS: Refusal = Refusal::Refused(3);
const RADIO: Refusal = Refusal::Refused(4);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Scan = 1 << 0,
    Down = 1 << 1,
    Up = 1 << 2,
    Sent = 1 << 3,
}

/// A held key repeats before the link is idle, so one timer serves both.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RemoteKey {
    scans_left: u8,
    is_held: bool,
    queued: u8,
    is_sending: bool,
}

impl Default for RemoteKey {
    fn default() -> Self {
        Self { scans_left: IDLE, is_held: false, queued: 0, is_sending: false }
    }
}

impl Twin for RemoteKey {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Scan, Input::Down, Input::Up, Input::Sent];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let queued = self.queued;
        let mut ticks = input.map_or(0, |input| input as u8);
        match input {
            None => {}
            Some(Input::Scan) if self.scans_left != 1 => self.scans_left -= 1,
            Some(Input::Sent) if self.is_sending => {
                self.is_sending = false;
                return Ok(ticks);
            }
            Some(Input::Sent) => return Err(RADIO),
            Some(input) => {
                let (output, scans_left, is_held) = match (input, self.is_held) {
                    (Input::Scan, true) => (STROKE, RATE, true),
                    (Input::Scan, false) => (KEEP_ALIVE, IDLE, false),
                    (Input::Down, false) => (STROKE, DELAY, true),
                    (Input::Up, true) => (0, IDLE, false),
                    _ => return Err(CONTACT),
                };
                if queued == DEPTH {
                    return Err(REPORTS);
                }
                (self.scans_left, self.is_held, self.queued) = (scans_left, is_held, queued + 1);
                ticks |= output;
            }
        }
        if queued != 0 && !self.is_sending {
            self.queued -= 1;
            self.is_sending = true;
            ticks |= SEND;
        }
        Ok(ticks)
    }
}
