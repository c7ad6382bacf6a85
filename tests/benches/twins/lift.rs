use super::{Refusal, Twin};

const DWELL: u8 = 8;

const UP: u16 = 1 << 8;
const DOWN: u16 = 1 << 9;
const BRAKE: u16 = 1 << 10;
const OPEN: u16 = 1 << 11;
const CLOSE: u16 = 1 << 12;
const REOPEN: u16 = 1 << 13;

const DRIVE: Refusal = Refusal::Refused(4);
const DOORS: Refusal = Refusal::Refused(5);

// The phases from 1 to `DWELL` are the ticks for which the door stays open.
const CLOSING: u8 = 0;
const PARKED: u8 = DWELL + 1;
const MOVING: u8 = DWELL + 2;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Call0 = 1 << 1,
    Call1 = 1 << 2,
    Call2 = 1 << 3,
    Call3 = 1 << 4,
    Landing = 1 << 5,
    Blocked = 1 << 6,
    Closed = 1 << 7,
}

/// A floor is the bit of its button, in `calls` as in `at`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lift {
    calls: u8,
    at: u8,
    phase: u8,
    is_rising: bool,
}

impl Default for Lift {
    fn default() -> Self {
        Self { calls: 0, at: Input::Call0 as u8, phase: PARKED, is_rising: true }
    }
}

impl Lift {
    /// Answers the calls from before the step. The door that opens also answers a press in this one.
    #[inline]
    fn serve(&mut self, calls: u8) -> u16 {
        if self.phase != PARKED || calls == 0 {
            return 0;
        }
        if calls & self.at != 0 {
            self.calls &= !self.at;
            self.phase = DWELL;
            return OPEN;
        }
        self.is_rising = if self.is_rising { calls > self.at } else { calls & (self.at - 1) == 0 };
        self.phase = MOVING;
        if self.is_rising { UP } else { DOWN }
    }
}

impl Twin for Lift {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[
        Input::Tick,
        Input::Call0,
        Input::Call1,
        Input::Call2,
        Input::Call3,
        Input::Landing,
        Input::Blocked,
        Input::Closed,
    ];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let (calls, phase) = (self.calls, self.phase);
        let ticks = input.map_or(0, |input| input as u16);
        match input {
            Some(Input::Tick) if (1..=DWELL).contains(&phase) => {
                self.phase -= 1;
                return Ok(if self.phase == CLOSING { ticks | CLOSE } else { ticks });
            }
            None | Some(Input::Tick) => {}
            Some(Input::Landing) if phase == MOVING => {
                self.at = if self.is_rising { self.at << 1 } else { self.at >> 1 };
                if calls & self.at == 0 {
                    return Ok(ticks);
                }
                self.phase = PARKED;
                return Ok(ticks | BRAKE);
            }
            Some(Input::Landing) => return Err(DRIVE),
            Some(Input::Blocked) if phase <= DWELL => {
                self.phase = DWELL;
                return Ok(if phase == CLOSING { ticks | REOPEN } else { ticks });
            }
            Some(Input::Blocked) => return Err(DOORS),
            Some(Input::Closed) if phase == CLOSING => {
                self.phase = PARKED;
                return Ok(ticks);
            }
            Some(Input::Closed) => return Err(if phase <= DWELL { DOORS } else { DRIVE }),
            Some(call) => self.calls |= call as u8,
        }
        Ok(ticks | self.serve(calls))
    }
}
