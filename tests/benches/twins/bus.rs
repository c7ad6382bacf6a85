use super::{Refusal, Twin};

const TICK: u8 = 1 << 0;
const DONE: u8 = 1 << 1;
const GYRO: u8 = 1 << 2;
const COMPASS: u8 = 1 << 3;
const BAROMETER: u8 = 1 << 4;

const ONE_START: Refusal = Refusal::Refused(9);
const ONE_TRANSFER: Refusal = Refusal::Refused(10);

/// For each tick of the longest period: the transfers that it releases, and those that are due.
const SCHEDULE: [(u8, u8); 12] = [
    (GYRO | COMPASS | BAROMETER, 0),
    (0, 0),
    (0, GYRO),
    (GYRO, 0),
    (0, COMPASS),
    (0, GYRO),
    (GYRO | COMPASS, 0),
    (0, 0),
    (0, GYRO),
    (GYRO, 0),
    (0, COMPASS | BAROMETER),
    (0, GYRO),
];

#[derive(Clone, Copy)]
pub enum Input {
    Tick,
    Done,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bus {
    slot: u8,
    waiting: u8,
    is_busy: bool,
}

impl Bus {
    /// Gives the bus, if it is free, to the first of `candidates`.
    #[inline]
    fn start(&mut self, candidates: u8) -> u8 {
        if candidates == 0 || self.is_busy {
            return 0;
        }
        let first = candidates & candidates.wrapping_neg();
        self.waiting ^= first;
        self.is_busy = true;
        first
    }
}

impl Twin for Bus {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Tick, Input::Done];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        match input {
            None => Ok(self.start(self.waiting)),
            Some(Input::Done) if self.is_busy => {
                self.is_busy = false;
                Ok(DONE)
            }
            Some(Input::Done) => Err(ONE_TRANSFER),
            Some(Input::Tick) => {
                let (released, due) = SCHEDULE.get(usize::from(self.slot)).unwrap_or(&(0, 0));
                let candidates = match due & self.waiting {
                    0 => self.waiting,
                    urgent if urgent == COMPASS | BAROMETER => return Err(ONE_START),
                    _ if self.is_busy => return Err(ONE_TRANSFER),
                    urgent => urgent,
                };
                let started = self.start(candidates);
                self.waiting |= released;
                self.slot = if self.slot == 11 { 0 } else { self.slot + 1 };
                Ok(TICK | started)
            }
        }
    }
}
