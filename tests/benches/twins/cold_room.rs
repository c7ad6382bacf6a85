use super::{Refusal, Twin};

const REST: u8 = 4;
const LONGEST_RUN: u8 = 45;
const ICING: u8 = 120;
const LONGEST_THAW: u8 = 20;
const AJAR: u8 = 5;

const START: u16 = 1 << 6;
const STOP: u16 = 1 << 7;
const HEAT_ON: u16 = 1 << 8;
const HEAT_OFF: u16 = 1 << 9;
const BUZZER: u16 = 1 << 10;

const DOOR: Refusal = Refusal::Refused(6);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Minute = 1 << 0,
    Warm = 1 << 1,
    Cold = 1 << 2,
    Thawed = 1 << 3,
    Opened = 1 << 4,
    Shut = 1 << 5,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Plant {
    Resting,
    Ready,
    Cooling,
    Thawing,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ColdRoom {
    plant: Plant,
    minutes_left: u8,
    /// Minutes of cooling. A run is too short to take it past a byte, so only the end of one checks it.
    ice: u8,
    /// 0 while the door is shut. An open door counts down to 1, where it buzzes.
    door: u8,
}

impl Default for ColdRoom {
    fn default() -> Self {
        Self { plant: Plant::Resting, minutes_left: REST, ice: 0, door: 0 }
    }
}

impl ColdRoom {
    #[inline]
    fn enter(&mut self, plant: Plant, minutes_left: u8, outputs: u16) -> u16 {
        (self.plant, self.minutes_left) = (plant, minutes_left);
        outputs
    }

    #[inline]
    fn stop(&mut self) -> u16 {
        if self.ice < ICING {
            return self.enter(Plant::Resting, REST, STOP);
        }
        self.ice -= ICING;
        self.enter(Plant::Thawing, LONGEST_THAW, STOP | HEAT_ON)
    }

    #[inline]
    fn minute(&mut self) -> u16 {
        let buzzer = if self.door == 1 { BUZZER } else { 0 };
        self.door -= u8::from(self.door > 1);
        let outputs = match (self.plant, self.minutes_left) {
            (Plant::Ready, _) => 0,
            (Plant::Resting, 1) => self.enter(Plant::Ready, 0, 0),
            (Plant::Cooling, 1) => self.stop(),
            (Plant::Thawing, 1) => self.enter(Plant::Resting, REST, HEAT_OFF),
            (plant, left) => {
                self.minutes_left = left - 1;
                self.ice += u8::from(plant == Plant::Cooling);
                0
            }
        };
        buzzer | outputs
    }
}

impl Twin for ColdRoom {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Minute, Warm, Cold, Thawed, Opened, Shut]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Input::*, Plant::*};

        let Some(input) = input else { return Ok(0) };
        let outputs = match input {
            Minute => self.minute(),
            Warm if self.plant == Ready => self.enter(Cooling, LONGEST_RUN, START),
            Cold if self.plant == Cooling => self.stop(),
            Thawed if self.plant == Thawing => self.enter(Resting, REST, HEAT_OFF),
            Warm | Cold | Thawed => 0,
            Opened if self.door == 0 => {
                self.door = AJAR + 1;
                0
            }
            Shut if self.door != 0 => {
                self.door = 0;
                0
            }
            Opened | Shut => return Err(DOOR),
        };
        Ok(input as u16 | outputs)
    }
}
