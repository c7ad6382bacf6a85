use super::{Refusal, Twin};

const GRACE: u8 = 60;
const METERING: u8 = 30;
const RETRY: u8 = 20;
const TRIPS: u8 = 3;

const CLOSE: u16 = 1 << 7;
const OPEN: u16 = 1 << 8;
const READING: u16 = 1 << 9;
const BLINK: u16 = 1 << 10;
const LOCKOUT: u16 = 1 << 11;

const CABLE: Refusal = Refusal::Refused(0);
const NO_CAR: Refusal = Refusal::Refused(3);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Tick = 1 << 0,
    Plug = 1 << 1,
    Unplug = 1 << 2,
    Badge = 1 << 3,
    Ready = 1 << 4,
    Full = 1 << 5,
    Leak = 1 << 6,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Session {
    #[default]
    Vacant,
    Plugged,
    Authorised,
    Charging,
    Tripped,
    Locked,
}

/// The session tells whether the cable is in, and no mode needs more than one timer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct EvCharger {
    session: Session,
    ticks_left: u8,
    trips: u8,
}

impl EvCharger {
    #[inline]
    fn enter(&mut self, session: Session, ticks_left: u8, outputs: u16) -> u16 {
        (self.session, self.ticks_left) = (session, ticks_left);
        outputs
    }

    #[inline]
    fn tick(&mut self) -> u16 {
        use Session::*;

        match (self.session, self.ticks_left) {
            (Vacant | Plugged, _) => 0,
            (Locked, _) => BLINK,
            (Authorised, 1) => self.enter(Plugged, 0, 0),
            (Charging, 1) => self.enter(Charging, METERING, READING),
            (Tripped, 1) => self.enter(Authorised, GRACE, BLINK),
            (Authorised, left) => {
                self.ticks_left = left - 1;
                if left & 1 == GRACE & 1 { BLINK } else { 0 }
            }
            (Charging, left) => self.enter(Charging, left - 1, 0),
            (Tripped, left) => self.enter(Tripped, left - 1, BLINK),
        }
    }
}

impl Twin for EvCharger {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Tick, Plug, Unplug, Badge, Ready, Full, Leak]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Input::*, Session::*};
        const STOP: u16 = OPEN | READING;

        let Some(input) = input else { return Ok(0) };
        let outputs = match (input, self.session) {
            (Tick, _) => self.tick(),
            (Plug, Vacant) => self.enter(Plugged, 0, 0),
            (Plug, _) | (Unplug, Vacant) => return Err(CABLE),
            (Ready | Full, Vacant) => return Err(NO_CAR),
            (Unplug, session) => {
                *self = Self::default();
                if session == Charging { STOP } else { 0 }
            }
            (Badge, Plugged) => self.enter(Authorised, GRACE, 0),
            (Ready, Authorised) => self.enter(Charging, METERING, CLOSE),
            (Badge, Charging) => self.enter(Plugged, 0, STOP),
            (Full, Charging) => self.enter(Authorised, GRACE, STOP),
            (Leak, Charging) if self.trips == TRIPS - 1 => self.enter(Locked, 0, STOP | LOCKOUT),
            (Leak, Charging) => {
                self.trips += 1;
                self.enter(Tripped, RETRY, STOP)
            }
            _ => 0,
        };
        Ok(input as u16 | outputs)
    }
}
