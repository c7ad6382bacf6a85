use core::hint::cold_path;

use super::{Refusal, Twin};

const BUS_LIMIT: u8 = 15;

const BALANCE_OFF: u16 = 1 << 4;
const READ_CELLS: u16 = 1 << 5;
const READ_TEMPS: u16 = 1 << 6;
const BALANCE_ON: u16 = 1 << 7;
const REPORT: u16 = 1 << 8;

const CELLS_UNASKED: Refusal = Refusal::Refused(4);
const CELLS_LATE: Refusal = Refusal::Refused(5);
const TEMPS_UNASKED: Refusal = Refusal::Refused(7);
const TEMPS_LATE: Refusal = Refusal::Refused(8);
const BUS_UNASKED: Refusal = Refusal::Refused(12);
const BUS_LATE: Refusal = Refusal::Refused(13);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ms = 1 << 0,
    CellsDone = 1 << 1,
    TempsDone = 1 << 2,
    CanSent = 1 << 3,
}

/// The two readings never overlap. After one, the value is half the bit of the clock that follows.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
enum Reading {
    #[default]
    Idle = 0,
    Cells = 1,
    Temps = 2,
    HasCells = (BALANCE_ON >> 1) as u8,
    HasTemps = (REPORT >> 1) as u8,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CellMonitor {
    /// The milliseconds so far, modulo 50.
    time: u8,
    /// The rounds of 50 ms so far, modulo 4.
    round: u8,
    reading: Reading,
    /// Until the frame is late, or 0 if none is on its way.
    bus_left: u8,
}

impl Twin for CellMonitor {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Ms, Input::CellsDone, Input::TempsDone, Input::CanSent];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Self { time, reading, bus_left, .. } = *self;
        let mut ticks = input.map_or(0, |input| input as u16);
        match input {
            None => {}
            Some(Input::Ms) => {
                if bus_left != 0 {
                    if bus_left == 1 {
                        return Err(BUS_LATE);
                    }
                    self.bus_left = bus_left - 1;
                }
                // No frame is on its way when a reading is late.
                match time {
                    0 => ticks |= BALANCE_OFF,
                    4 => {
                        self.reading = Reading::Cells;
                        ticks |= READ_CELLS;
                    }
                    14 if reading == Reading::Cells => return Err(CELLS_LATE),
                    20 if self.round == 0 => {
                        self.reading = Reading::Temps;
                        ticks |= READ_TEMPS;
                    }
                    45 if reading == Reading::Temps => return Err(TEMPS_LATE),
                    49 => {
                        (self.time, self.round) = (0, (self.round + 1) % 4);
                        return Ok(ticks);
                    }
                    _ => {}
                }
                self.time = time + 1;
            }
            Some(Input::CellsDone) if reading == Reading::Cells => {
                self.reading = Reading::HasCells;
                return Ok(ticks);
            }
            Some(Input::TempsDone) if reading == Reading::Temps => {
                self.reading = Reading::HasTemps;
                return Ok(ticks);
            }
            Some(Input::CanSent) if bus_left != 0 => self.bus_left = 0,
            Some(Input::CellsDone) => return Err(CELLS_UNASKED),
            Some(Input::TempsDone) => return Err(TEMPS_UNASKED),
            Some(Input::CanSent) => return Err(BUS_UNASKED),
        }
        if reading as u8 >= Reading::HasCells as u8 {
            cold_path();
            self.reading = Reading::Idle;
            if reading == Reading::HasTemps {
                self.bus_left = BUS_LIMIT;
            }
            ticks |= (reading as u16) << 1;
        }
        Ok(ticks)
    }
}
