use super::{Refusal, Twin};

const PURGE: u8 = 20;
const SAFETY_TIME: u8 = 12;
const DROPOUT: u8 = 4;
const OVERRUN: u8 = 40;
const TRIALS: u8 = 3;

const OPEN_VALVE: u16 = 1 << 5;
const SPARK: u16 = 1 << 6;
const NO_FLAME: u16 = 1 << 7;
const FAN_OFF: u16 = 1 << 8;
const LOCKOUT: u16 = 1 << 9;

const THERMOSTAT: Refusal = Refusal::Refused(1);
const COLD_IN_STANDBY: Refusal = Refusal::Refused(4);
const COLD_IN_PRE_PURGE: Refusal = Refusal::Refused(7);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Heat = 1 << 1,
    Satisfied = 1 << 2,
    Flame = 1 << 3,
    Reset = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Mode {
    #[default]
    Standby,
    Locked,
    PrePurge,
    Trial,
    Burning,
    PostPurge,
}

/// No mode has more than one timeout, so they share a timer. Its lowest bit paces the sparks.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct GasBurner {
    mode: Mode,
    ticks_left: u8,
    failures: u8,
    wants_heat: bool,
}

impl GasBurner {
    #[inline]
    fn enter(&mut self, mode: Mode, ticks: u8) {
        (self.mode, self.ticks_left) = (mode, ticks);
    }

    #[inline]
    fn tick(&mut self) -> u16 {
        if self.ticks_left == 0 {
            return 0;
        }
        self.ticks_left -= 1;
        if self.ticks_left != 0 {
            return if self.mode == Mode::Trial && self.ticks_left & 1 == 1 { SPARK } else { 0 };
        }
        match self.mode {
            Mode::PrePurge => {
                self.enter(Mode::Trial, SAFETY_TIME);
                OPEN_VALVE
            }
            Mode::PostPurge => {
                self.mode = Mode::Standby;
                FAN_OFF
            }
            _ if self.failures == TRIALS - 1 => {
                (self.mode, self.failures) = (Mode::Locked, 0);
                NO_FLAME | LOCKOUT
            }
            _ => {
                self.failures += 1;
                self.enter(Mode::PrePurge, PURGE);
                NO_FLAME
            }
        }
    }
}

impl Twin for GasBurner {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] =
        &[Input::Tick, Input::Heat, Input::Satisfied, Input::Flame, Input::Reset];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Some(input) = input else { return Ok(0) };
        match input {
            Input::Tick => return Ok(Input::Tick as u16 | self.tick()),
            Input::Heat if !self.wants_heat => {
                self.wants_heat = true;
                if self.mode != Mode::Locked {
                    self.enter(Mode::PrePurge, PURGE);
                }
            }
            Input::Satisfied if self.wants_heat => {
                self.wants_heat = false;
                if matches!(self.mode, Mode::PrePurge | Mode::Trial | Mode::Burning) {
                    self.enter(Mode::PostPurge, OVERRUN);
                }
            }
            Input::Heat | Input::Satisfied => return Err(THERMOSTAT),
            Input::Flame => {
                match self.mode {
                    Mode::Standby => return Err(COLD_IN_STANDBY),
                    Mode::PrePurge => return Err(COLD_IN_PRE_PURGE),
                    Mode::Trial | Mode::Burning => self.enter(Mode::Burning, DROPOUT),
                    Mode::PostPurge | Mode::Locked => {}
                }
                self.failures = 0;
            }
            Input::Reset if self.mode == Mode::Locked => self.enter(Mode::PostPurge, OVERRUN),
            Input::Reset => {}
        }
        Ok(input as u16)
    }
}
