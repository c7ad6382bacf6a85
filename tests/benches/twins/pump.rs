use core::hint::cold_path;

use super::{Refusal, Twin};

pub const PRIMING_STROKES: u8 = 3;

pub const STROKE: u8 = 1 << 5;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Start = 1 << 1,
    Stop = 1 << 2,
    BatteryLow = 1 << 3,
    Charged = 1 << 4,
}

/// Where the strokes are spaced, the value is the number of ticks between two.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Power {
    Priming = 0,
    Running = 1,
    #[default]
    Standby = 2,
    Saving = 3,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Pump {
    power: Power,
    /// The ticks before the next stroke, or the strokes of priming so far.
    count: u8,
}

impl Twin for Pump {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] =
        &[Input::Tick, Input::Start, Input::Stop, Input::BatteryLow, Input::Charged];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let Self { power, count } = *self;
        if input == Input::Tick {
            match power {
                Power::Standby => return Ok(Input::Tick as u8),
                Power::Priming if count == PRIMING_STROKES - 1 => {
                    *self = Self { power: Power::Running, count: 0 }
                }
                Power::Priming => self.count += 1,
                _ if count == 0 => self.count = power as u8,
                _ => {
                    self.count -= 1;
                    return Ok(Input::Tick as u8);
                }
            }
            return Ok(Input::Tick as u8 | STROKE);
        }
        cold_path();
        let power = match (input, power) {
            (Input::Start, Power::Standby) => Power::Priming,
            (Input::Stop, _) => Power::Standby,
            (Input::BatteryLow, Power::Priming | Power::Running) => Power::Saving,
            (Input::Charged, Power::Saving) => Power::Running,
            _ => return Ok(input as u8),
        };
        *self = Self { power, count: 0 };
        Ok(input as u8)
    }
}
