use core::hint::cold_path;

use super::{Refusal, Twin};

pub const SILENCE: u16 = 8;
pub const TIMEOUT: u16 = 400;
pub const ATTEMPTS: u8 = 3;

pub const DE_ON: u16 = 1 << 6;
pub const SEND: u16 = 1 << 7;
pub const DE_OFF: u16 = 1 << 8;
pub const FRAME_END: u16 = 1 << 9;
pub const DELIVER: u16 = 1 << 10;
pub const MISS: u16 = 1 << 11;
pub const GIVE_UP: u16 = 1 << 12;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    T = 1 << 0,
    Request = 1 << 1,
    TxComplete = 1 << 2,
    RxByte = 1 << 3,
    CrcOk = 1 << 4,
    CrcBad = 1 << 5,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Link {
    #[default]
    Idle,
    Quiet,
    Setup,
    Sending,
    Waiting,
    Receiving,
    Checking,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ModbusMaster {
    /// Until the mode's time is up, or 0 if no timer runs.
    time_left: u16,
    link: Link,
    misses: u8,
}

impl Twin for ModbusMaster {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[T, Request, TxComplete, RxByte, CrcOk, CrcBad]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Input::*, Link::*};

        let Some(input) = input else { return Ok(0) };
        if input == T && self.time_left != 1 {
            self.time_left = self.time_left.saturating_sub(1);
            return Ok(T as u16);
        }
        cold_path();
        let (output, link, time_left) = match (input, self.link) {
            (T, Quiet) => (DE_ON, Setup, 1),
            (T, Setup) => (SEND, Sending, 0),
            (T, Receiving) => (FRAME_END, Checking, 0),
            (T, _) | (CrcBad, Checking) => {
                self.misses += 1;
                if self.misses < ATTEMPTS {
                    (MISS, Quiet, SILENCE)
                } else {
                    self.misses = 0;
                    (MISS | GIVE_UP, Idle, 0)
                }
            }
            (Request, Idle) | (RxByte, Quiet) => (0, Quiet, SILENCE),
            (TxComplete, Sending) => (DE_OFF, Waiting, TIMEOUT),
            (RxByte, Waiting | Receiving) => (0, Receiving, SILENCE),
            (CrcOk, Checking) => {
                self.misses = 0;
                (DELIVER, Idle, 0)
            }
            _ => return Ok(input as u16),
        };
        (self.link, self.time_left) = (link, time_left);
        Ok(input as u16 | output)
    }
}
