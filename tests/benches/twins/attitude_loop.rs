use super::{Refusal, Twin};

const CONTROL: u16 = 1 << 6;
const NAVIGATE: u16 = 1 << 7;
const TELEMETRY: u16 = 1 << 8;
const CROSS_CHECK: u16 = 1 << 9;
const FUSE: u16 = 1 << 10;
const COAST: u16 = 1 << 11;
const HEADING: u16 = 1 << 12;
const LINK_LOST: u16 = 1 << 13;

// What is fresh. A sensor has the bit of its input.
const FUSED: u8 = 1 << 0;
const GYRO: u8 = Input::GyroA as u8;
const FOR_FUSE: u8 = GYRO | Input::Accel as u8;
const FOR_HEADING: u8 = FUSED | Input::Mag as u8;
const RADIO: u8 = Input::Radio as u8;

const SKEW: Refusal = Refusal::Refused(9);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    GyroA = 1 << 1,
    GyroB = 1 << 2,
    Accel = 1 << 3,
    Mag = 1 << 4,
    Radio = 1 << 5,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct AttitudeLoop {
    /// The ticks so far, modulo 100.
    time: u8,
    fresh: u8,
    /// The samples of the first gyro less those of the second.
    lead: i8,
}

impl Twin for AttitudeLoop {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Tick, GyroA, GyroB, Accel, Mag, Radio]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let Self { time, fresh, lead } = *self;
        let outputs = match input {
            Input::Tick => {
                self.time = time + 1;
                if time % 4 == 0 {
                    self.fresh = fresh & !FOR_FUSE;
                    if fresh & FOR_FUSE == FOR_FUSE {
                        self.fresh |= FUSED;
                        CONTROL | FUSE
                    } else {
                        CONTROL | COAST
                    }
                } else if time % 20 == 2 {
                    self.fresh = fresh & !FOR_HEADING;
                    if fresh & FOR_HEADING == FOR_HEADING { NAVIGATE | HEADING } else { NAVIGATE }
                } else if time == 3 {
                    self.fresh = fresh & !RADIO;
                    if fresh & RADIO == 0 { TELEMETRY | LINK_LOST } else { TELEMETRY }
                } else {
                    if time == 99 {
                        self.time = 0;
                    }
                    0
                }
            }
            Input::GyroA | Input::GyroB => {
                let step = if input == Input::GyroA { 1 } else { -1 };
                if lead == step {
                    return Err(SKEW);
                }
                self.lead = lead + step;
                if lead == 0 {
                    self.fresh = fresh | GYRO;
                    0
                } else {
                    CROSS_CHECK
                }
            }
            _ => {
                self.fresh = fresh | input as u8;
                0
            }
        };
        Ok(input as u16 | outputs)
    }
}
