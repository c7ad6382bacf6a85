use core::hint::cold_path;

use super::{Refusal, Twin};

const PROBE_PERIOD: u8 = 7;
const SLOT: u8 = 30;
const WATERING: u8 = 8;

const PROBE: u16 = 1 << 4;
const REPORT: u16 = 1 << 5;
const OPEN: u16 = 1 << 6;
const CLOSE: u16 = 1 << 7;
const FERTILISE: u16 = 1 << 8;
const TANK_WARNING: u16 = 1 << 9;

// The flags. An input that has come in this slot has its own bit.
const WANTED: u8 = Input::SoilDry as u8 | Input::TankOk as u8;
const SEEN: u8 = WANTED | Input::Rain as u8;
const SECOND_SLOT: u8 = 1 << 0;
const TANK_IN_FIRST_SLOT: u8 = 1 << 4;
const VALVE: u8 = 1 << 5;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Minute = 1 << 0,
    SoilDry = 1 << 1,
    TankOk = 1 << 2,
    Rain = 1 << 3,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Irrigation {
    /// The minutes of this slot so far.
    time: u8,
    probe_in: u8,
    flags: u8,
    /// The waterings since the last fertiliser. The first comes as late as the others.
    plain: u8,
}

impl Twin for Irrigation {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Minute, Input::SoilDry, Input::TankOk, Input::Rain];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let mut ticks = input as u16;
        if input != Input::Minute {
            self.flags |= input as u8;
            return Ok(ticks);
        }
        if self.probe_in == 0 {
            self.probe_in = PROBE_PERIOD;
            ticks |= PROBE;
        }
        self.probe_in -= 1;
        self.time += 1;
        let flags = self.flags;
        if self.time == WATERING && flags & VALVE != 0 {
            ticks |= CLOSE;
        } else if self.time == SLOT {
            cold_path();
            let tank = flags & Input::TankOk as u8;
            self.time = 0;
            if flags & SECOND_SLOT == 0 {
                self.flags = SECOND_SLOT | tank << 2;
            } else {
                self.flags = 0;
                ticks |= if tank | flags & TANK_IN_FIRST_SLOT == 0 {
                    REPORT | TANK_WARNING
                } else {
                    REPORT
                };
            }
            if flags & SEEN == WANTED {
                self.flags |= VALVE;
                self.plain = if self.plain == 2 { 0 } else { self.plain + 1 };
                ticks |= if self.plain == 0 { OPEN | FERTILISE } else { OPEN };
            }
        }
        Ok(ticks)
    }
}
