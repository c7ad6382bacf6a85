use core::hint::cold_path;

use super::{Refusal, Twin};

const LOCKED: u8 = 30;
const EXIT: u8 = 60;
const ENTRY: u8 = 40;
const SOUNDING: u8 = 120;
const DIAL_AT: u8 = SOUNDING - 9;

const ACCEPTED: u16 = 1 << 5;
const LOCKOUT: u16 = 1 << 6;
const BEEP: u16 = 1 << 7;
const SIREN: u16 = 1 << 8;
const DIAL: u16 = 1 << 9;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    CodeOk = 1 << 1,
    CodeBad = 1 << 2,
    Door = 1 << 3,
    Motion = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Guard {
    #[default]
    Disarmed,
    Armed,
    Leaving,
    Outside,
    Entering,
    Sounding,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct AlarmPanel {
    guard: Guard,
    /// The ticks that the guard has left in its state, or 0 if it stays. Each state starts with a
    /// multiple of 4, so this also times the sounds.
    ticks_left: u8,
    wrong_codes: u8,
    locked_for: u8,
}

impl Twin for AlarmPanel {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Tick, CodeOk, CodeBad, Door, Motion]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Guard::*, Input::*};

        let Some(input) = input else { return Ok(0) };
        let Self { guard, ticks_left, wrong_codes, locked_for } = *self;
        let mut ticks = input as u16;
        if input == Tick {
            if locked_for != 0 {
                self.locked_for = locked_for - 1;
            }
            if ticks_left == 0 {
                return Ok(ticks);
            }
            self.ticks_left = ticks_left - 1;
            ticks |= match guard {
                Leaving if ticks_left % 4 == 0 => BEEP,
                Outside => BEEP,
                Entering if ticks_left % 2 == 0 => BEEP,
                Sounding if ticks_left == DIAL_AT => SIREN | DIAL,
                Sounding if ticks_left % 4 != 1 => SIREN,
                _ => 0,
            };
            if ticks_left == 1 {
                (self.guard, self.ticks_left) =
                    if guard == Entering { (Sounding, SOUNDING) } else { (Armed, 0) };
            }
            return Ok(ticks);
        }
        cold_path();
        (self.guard, self.ticks_left) = match (input, guard) {
            (CodeOk, _) if locked_for == 0 => {
                self.wrong_codes = 0;
                ticks |= ACCEPTED;
                if guard == Disarmed { (Leaving, EXIT) } else { (Disarmed, 0) }
            }
            (CodeBad, _) if locked_for == 0 => {
                if wrong_codes != 2 {
                    self.wrong_codes = wrong_codes + 1;
                    return Ok(ticks);
                }
                (self.wrong_codes, self.locked_for) = (0, LOCKED);
                ticks |= LOCKOUT;
                if !matches!(guard, Armed | Entering) {
                    return Ok(ticks);
                }
                (Sounding, SOUNDING)
            }
            (Door, Leaving) => (Outside, ticks_left),
            (Door, Armed) => (Entering, ENTRY),
            (Motion, Armed) => (Sounding, SOUNDING),
            _ => return Ok(ticks),
        };
        Ok(ticks)
    }
}
