use super::{Refusal, Twin};

const RINGING: u8 = 2;
const NEAR: u8 = 6;
const RANGE: u8 = 18;
const SLOT: u8 = 20;
const SLOW: u8 = 4;
const DEPTH: u8 = 2;

// Those of the left sensor. Each next sensor's are two bits higher.
const NEAR_LEFT: u32 = 1 << 5;
const FAR_LEFT: u32 = 1 << 6;
const FIRE_LEFT: u32 = 1 << 11;
const BROKEN_LEFT: u32 = 1 << 12;

const BEEP: u32 = 1 << 17;
const REPORT: u32 = 1 << 18;

// What the end of a round has to do.
const REPORT_DUE: u8 = 1 << 0;
const BEEP_DUE: u8 = 1 << 1;
const SLOW_BEEP_DUE: u8 = 1 << 2;

const LINK: Refusal = Refusal::Refused(26);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    EchoLeft = 1 << 1,
    EchoCentre = 1 << 2,
    EchoRight = 1 << 3,
    Sent = 1 << 4,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Fire,
    Settled,
    NearEnd,
    FarEnd,
    Round,
}

/// The sensors' windows never overlap, so one timer runs from each mark to the next.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ParkingSonar {
    ticks_left: u8,
    next: Mark,
    turn: u8,
    /// The bits of the echoes since the last mark.
    echoes: u8,
    due: u8,
    rounds: u8,
    queued: u8,
}

impl Default for ParkingSonar {
    fn default() -> Self {
        Self { ticks_left: 1, next: Mark::Fire, turn: 0, echoes: 0, due: 0, rounds: 0, queued: 0 }
    }
}

impl ParkingSonar {
    #[inline]
    fn end_round(&mut self) -> Result<u32, Refusal> {
        let mut outputs = 0;
        if self.due & REPORT_DUE != 0 {
            if self.queued == DEPTH {
                return Err(LINK);
            }
            self.queued += 1;
            outputs = REPORT;
        }
        self.rounds = (self.rounds + 1) % SLOW;
        let beeps = if self.rounds == 0 { BEEP_DUE | SLOW_BEEP_DUE } else { BEEP_DUE };
        if self.due & beeps != 0 {
            outputs |= BEEP;
        }
        self.due &= !(beeps | REPORT_DUE);
        (self.next, self.turn) = (Mark::Fire, 0);
        Ok(outputs)
    }

    #[inline]
    fn mark(&mut self) -> Result<u32, Refusal> {
        let turn = self.turn;
        let is_heard = self.echoes >> turn & Input::EchoLeft as u8 != 0;
        let mut output = 0;
        (self.next, self.ticks_left) = match self.next {
            Mark::Fire => {
                output = FIRE_LEFT;
                (Mark::Settled, RINGING)
            }
            Mark::Settled => {
                if !is_heard {
                    output = BROKEN_LEFT;
                }
                (Mark::NearEnd, NEAR - RINGING)
            }
            Mark::NearEnd => {
                if is_heard {
                    output = NEAR_LEFT;
                    self.due |= REPORT_DUE | BEEP_DUE;
                }
                (Mark::FarEnd, RANGE - NEAR)
            }
            Mark::FarEnd => {
                if is_heard {
                    output = FAR_LEFT;
                    self.due |= REPORT_DUE | SLOW_BEEP_DUE;
                }
                self.turn = turn + 1;
                if turn == 2 { (Mark::Round, SLOT - RANGE - 1) } else { (Mark::Fire, SLOT - RANGE) }
            }
            Mark::Round => return self.end_round(),
        };
        self.echoes = 0;
        Ok(output << (2 * turn))
    }
}

impl Twin for ParkingSonar {
    type Input = Input;
    type Ticks = u32;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Tick, EchoLeft, EchoCentre, EchoRight, Sent]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u32, Refusal> {
        let Some(input) = input else { return Ok(0) };
        match input {
            Input::Tick if self.ticks_left != 1 => self.ticks_left -= 1,
            Input::Tick => return Ok(input as u32 | self.mark()?),
            Input::Sent if self.queued == 0 => return Err(LINK),
            Input::Sent => self.queued -= 1,
            echo => self.echoes |= echo as u8,
        }
        Ok(input as u32)
    }
}
