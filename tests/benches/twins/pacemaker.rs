use super::{Refusal, Twin};

const ESCAPE: u8 = 85;
const AV_DELAY: u8 = 15;
const A_REFRACTORY: u8 = 25;
const V_REFRACTORY: u8 = 20;
const RUN: u8 = 8;

const A_SENSE: u16 = 1 << 4;
const A_PACE: u16 = 1 << 5;
const V_SENSE: u16 = 1 << 6;
const V_PACE: u16 = 1 << 7;
const EPISODE: u16 = 1 << 8;

const CAPACITOR: Refusal = Refusal::Refused(7);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Atrium = 1 << 1,
    Ventricle = 1 << 2,
    Recharged = 1 << 3,
}

/// One timer runs to the next pace. Both refractory periods end before the atrium can beat, so they
/// are read off it too.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pacemaker {
    ticks_left: u8,
    is_in_av_delay: bool,
    paced_beats: u8,
    is_charged: bool,
}

impl Default for Pacemaker {
    fn default() -> Self {
        Self { ticks_left: ESCAPE, is_in_av_delay: false, paced_beats: 0, is_charged: true }
    }
}

impl Twin for Pacemaker {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Tick, Input::Atrium, Input::Ventricle, Input::Recharged];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Some(input) = input else { return Ok(0) };
        let mut ticks = input as u16;
        match input {
            Input::Tick if self.ticks_left != 1 => self.ticks_left -= 1,
            Input::Tick if self.is_charged => {
                self.is_charged = false;
                if self.is_in_av_delay {
                    (self.ticks_left, self.is_in_av_delay) = (ESCAPE, false);
                    self.paced_beats = (self.paced_beats + 1) % RUN;
                    ticks |= if self.paced_beats == 0 { V_PACE | EPISODE } else { V_PACE };
                } else {
                    (self.ticks_left, self.is_in_av_delay) = (AV_DELAY, true);
                    ticks |= A_PACE;
                }
            }
            Input::Atrium if !self.is_in_av_delay && self.ticks_left <= ESCAPE - A_REFRACTORY => {
                (self.ticks_left, self.is_in_av_delay) = (AV_DELAY, true);
                ticks |= A_SENSE;
            }
            Input::Ventricle if self.ticks_left <= ESCAPE - V_REFRACTORY => {
                (self.ticks_left, self.is_in_av_delay, self.paced_beats) = (ESCAPE, false, 0);
                ticks |= V_SENSE;
            }
            Input::Atrium | Input::Ventricle => {}
            Input::Recharged if !self.is_charged => self.is_charged = true,
            Input::Tick | Input::Recharged => return Err(CAPACITOR),
        }
        Ok(ticks)
    }
}
