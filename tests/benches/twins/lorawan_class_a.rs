use core::hint::cold_path;

use super::{Refusal, Twin};

const PAUSE: u16 = 6000;
// What is left of the pause when each window opens.
const AT_RX1: u16 = PAUSE - 1000;
const AT_RX2: u16 = PAUSE - 2000;

const TX_START: u16 = 1 << 5;
const RX1_OPEN: u16 = 1 << 6;
const RX2_OPEN: u16 = 1 << 7;
const DELIVER: u16 = 1 << 8;
const NO_DOWNLINK: u16 = 1 << 9;

const QUEUE: Refusal = Refusal::Refused(1);
const RADIO: Refusal = Refusal::Refused(2);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ms = 1 << 0,
    Send = 1 << 1,
    TxDone = 1 << 2,
    RxDone = 1 << 3,
    RxTimeout = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Phase {
    #[default]
    Idle,
    Transmitting,
    BeforeRx1,
    Rx1,
    BeforeRx2,
    LastWindow,
}

/// The pause outlasts both windows and bars the next uplink, so one timer serves all three.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct LorawanClassA {
    pause_left: u16,
    phase: Phase,
    queued: u8,
}

impl LorawanClassA {
    /// Gives the clock of the window that opens now, if there is one.
    #[inline]
    fn open_window(&mut self) -> u16 {
        let (output, next) = match (self.pause_left, self.phase) {
            (AT_RX1, _) => (RX1_OPEN, Phase::Rx1),
            (AT_RX2, Phase::Rx1) => (0, Phase::LastWindow),
            (AT_RX2, Phase::BeforeRx2) => (RX2_OPEN, Phase::LastWindow),
            _ => return 0,
        };
        self.phase = next;
        output
    }
}

impl Twin for LorawanClassA {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] =
        &[Input::Ms, Input::Send, Input::TxDone, Input::RxDone, Input::RxTimeout];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Input::*, Phase::*};

        if self.pause_left != 0 {
            let Some(input) = input else { return Ok(0) };
            if input == Ms {
                self.pause_left -= 1;
                return Ok(Ms as u16 | self.open_window());
            }
        }
        cold_path();
        let Self { pause_left, phase, queued } = *self;
        let ticks = input.map_or(0, |input| input as u16);
        let (output, next) = 'change: {
            match (input, phase) {
                (Some(Send), _) if queued == 2 => return Err(QUEUE),
                (Some(Send), _) => self.queued += 1,
                (Some(TxDone), Transmitting) => {
                    self.pause_left = PAUSE;
                    break 'change (0, BeforeRx1);
                }
                (Some(TxDone), _) => return Err(RADIO),
                (Some(RxDone), Rx1 | LastWindow) => break 'change (DELIVER, Idle),
                (Some(RxTimeout), Rx1) => break 'change (0, BeforeRx2),
                (Some(RxTimeout), LastWindow) => break 'change (NO_DOWNLINK, Idle),
                _ => {}
            }
            if pause_left != 0 || phase != Idle || queued == 0 {
                return Ok(ticks);
            }
            self.queued -= 1;
            (TX_START, Transmitting)
        };
        self.phase = next;
        Ok(ticks | output)
    }
}
