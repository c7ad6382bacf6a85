use core::hint::cold_path;

use super::{Refusal, Twin};

const RESERVE: u8 = 60;

// A beam is the pulses of its next eight ticks, from the lowest bit.
const OFF: u8 = 0;
const STEADY: u8 = 0xff;
const FLASHING: u8 = 0b101;

const WAKE: u16 = 1 << 5;
const PULSE: u16 = 1 << 6;
const RED: u16 = 1 << 7;
const GREEN: u16 = 1 << 8;
const CUT_OFF: u16 = 1 << 9;

const CABLE: Refusal = Refusal::Refused(0);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Button = 1 << 1,
    BatteryLow = 1 << 2,
    Plugged = 1 << 3,
    Unplugged = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Battery {
    #[default]
    Good,
    Low,
    Empty,
    Charging,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct BikeLight {
    beam: u8,
    battery: Battery,
    /// The place in the pattern of the red or the green LED.
    blink: u8,
    /// The pulses that a low battery has left.
    reserve: u8,
}

impl Twin for BikeLight {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Tick, Button, BatteryLow, Plugged, Unplugged]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Battery::*, Input::*};

        let Some(input) = input else { return Ok(0) };
        let Self { beam, battery, blink, .. } = *self;
        let mut ticks = input as u16;
        if input == Tick {
            self.beam = beam.rotate_right(1);
            ticks |= u16::from(beam & 1) * PULSE;
            if battery == Low {
                self.blink = if blink == 10 { 3 } else { blink + 1 };
                if blink < 3 || blink == 10 {
                    ticks |= RED;
                }
                self.reserve -= beam & 1;
                if self.reserve == 0 {
                    (self.beam, self.battery) = (OFF, Empty);
                    ticks |= CUT_OFF;
                }
            } else if battery == Charging {
                if blink == 0 {
                    self.blink = 9;
                    ticks |= GREEN;
                } else {
                    self.blink = blink - 1;
                }
            }
            return Ok(ticks);
        }
        cold_path();
        match (input, battery) {
            (Button, Good | Low) => {
                self.beam = match beam {
                    OFF => STEADY,
                    STEADY => FLASHING,
                    _ => OFF,
                };
                ticks |= WAKE;
            }
            (BatteryLow, Good) => (self.battery, self.blink, self.reserve) = (Low, 0, RESERVE),
            (Unplugged, Charging) => self.battery = Good,
            (Plugged, Charging) | (Unplugged, _) => return Err(CABLE),
            (Plugged, _) => *self = Self { beam: OFF, battery: Charging, blink: 0, reserve: 0 },
            _ => {}
        }
        Ok(ticks)
    }
}
