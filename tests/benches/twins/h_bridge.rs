use core::hint::cold_path;

use super::{Refusal, Twin};

// A set of switches is four bits, in the order of their clocks.
const A_HIGH: u8 = 1 << 0;
const A_LOW: u8 = 1 << 1;
const B_HIGH: u8 = 1 << 2;
const B_LOW: u8 = 1 << 3;
const SWITCHES: u8 = 0xf;

const FIRST_OFF: u32 = 7;
const FIRST_ON: u32 = 11;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Us = 1 << 0,
    Forward = 1 << 1,
    Reverse = 1 << 2,
    Brake = 1 << 3,
    Coast = 1 << 4,
    Overcurrent = 1 << 5,
    Clear = 1 << 6,
}

/// The low four bits are the switches that are to be on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
enum Drive {
    #[default]
    Coast = 0,
    Forward = A_HIGH | B_LOW,
    Reverse = A_LOW | B_HIGH,
    Brake = A_LOW | B_LOW,
    Tripped = 1 << 4,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct HBridge {
    drive: Drive,
    on: u8,
    /// Three sets of switches: those whose dead time ends with the next `us`, the second, the third.
    cooling: u16,
}

impl Twin for HBridge {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Us, Forward, Reverse, Brake, Coast, Overcurrent, Clear]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Self { drive, on, cooling } = *self;
        let mut ticks = input.map_or(0, |input| input as u16);
        if input == Some(Input::Us) {
            self.cooling >>= 4;
        } else if let Some(command) = input {
            cold_path();
            self.drive = match command {
                Input::Clear if drive == Drive::Tripped => Drive::Coast,
                _ if drive == Drive::Tripped => drive,
                Input::Us | Input::Clear => drive,
                Input::Forward => Drive::Forward,
                Input::Reverse => Drive::Reverse,
                Input::Brake => Drive::Brake,
                Input::Coast => Drive::Coast,
                Input::Overcurrent => Drive::Tripped,
            };
        }
        let wanted = drive as u8 & SWITCHES;
        if on != wanted {
            let used = on | (cooling | cooling >> 4 | cooling >> 8) as u8;
            let used_legs = ((used | used >> 1) & (A_HIGH | B_HIGH)) * 0b11;
            let going_on = if input == Some(Input::Overcurrent) { 0 } else { wanted & !used_legs };
            let going_off = on & !wanted;
            self.on = on ^ going_off | going_on;
            self.cooling |= u16::from(going_off) << 8;
            ticks |= u16::from(going_off) << FIRST_OFF | u16::from(going_on) << FIRST_ON;
        }
        Ok(ticks)
    }
}
