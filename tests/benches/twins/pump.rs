use super::{Refusal, Twin};

pub const PRIMING_STROKES: u8 = 3;

pub const STROKE: u8 = 1 << 5;

/// The value is the bit of the clock.
#[derive(Clone, Copy)]
pub enum Input {
    Tick = 1 << 0,
    Start = 1 << 1,
    Stop = 1 << 2,
    BatteryLow = 1 << 3,
    Charged = 1 << 4,
}

/// Where the pump works, the value is the period of its strokes less one, and so a mask.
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
    /// The ticks in this mode. It wraps at a multiple of every period.
    time: u8,
}

impl Twin for Pump {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] =
        &[Input::Tick, Input::Start, Input::Stop, Input::BatteryLow, Input::Charged];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let (Self { power, time }, mut ticks) = (*self, input as u8);
        let next = match (input, power) {
            (Input::Tick, Power::Standby) => return Ok(ticks),
            (Input::Tick, Power::Priming) if time == PRIMING_STROKES - 1 => {
                ticks |= STROKE;
                Power::Running
            }
            (Input::Tick, _) => {
                self.time = time.wrapping_add(1);
                return Ok(if time & power as u8 == 0 { ticks | STROKE } else { ticks });
            }
            (Input::Start, Power::Standby) => Power::Priming,
            (Input::Stop, _) => Power::Standby,
            (Input::BatteryLow, Power::Priming | Power::Running) => Power::Saving,
            (Input::Charged, Power::Saving) => Power::Running,
            _ => return Ok(ticks),
        };
        *self = Self { power: next, time: 0 };
        Ok(ticks)
    }
}
