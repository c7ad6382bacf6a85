use super::{Refusal, Twin};

// Places on the belt. The next pulse takes a parcel from each to where its name says.
const TO_SCALE: u32 = 1 << 2;
const OFF_SCALE: u32 = 1 << 8;
const TO_LABEL_DUE: u32 = 1 << 17;
const TO_APPLICATOR: u32 = 1 << 19;
const GAP: u32 = 0xff;

const WEIGH: u8 = 1 << 4;
const APPLY: u8 = 1 << 5;
const PRINT: u8 = 1 << 6;

const SPACING: Refusal = Refusal::Refused(2);
const SCALE_UNASKED: Refusal = Refusal::Refused(3);
const SCALE_LATE: Refusal = Refusal::Refused(4);
const PRINTER: Refusal = Refusal::Refused(6);
const LABEL_LATE: Refusal = Refusal::Refused(8);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Pulse = 1 << 0,
    Eye = 1 << 1,
    Weighed = 1 << 2,
    Printed = 1 << 3,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Labeller {
    /// Bit n is a parcel that passed the eye n pulses ago.
    belt: u32,
    is_weighing: bool,
    is_printing: bool,
    jobs: u8,
    /// Printed, and not yet due.
    labels: u8,
}

impl Twin for Labeller {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Pulse, Input::Eye, Input::Weighed, Input::Printed];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let Self { belt, jobs, .. } = *self;
        let mut ticks = input.map_or(0, |input| input as u8);
        match input {
            None => {}
            Some(Input::Pulse) => {
                if belt & OFF_SCALE != 0 && self.is_weighing {
                    return Err(SCALE_LATE);
                }
                if belt & TO_LABEL_DUE != 0 {
                    self.labels = self.labels.checked_sub(1).ok_or(LABEL_LATE)?;
                }
                if belt & TO_SCALE != 0 {
                    self.is_weighing = true;
                    ticks |= WEIGH;
                }
                if belt & TO_APPLICATOR != 0 {
                    ticks |= APPLY;
                }
                self.belt = belt << 1;
            }
            Some(Input::Eye) if belt & GAP != 0 => return Err(SPACING),
            Some(Input::Eye) => self.belt = belt | 1,
            Some(Input::Weighed) if !self.is_weighing => return Err(SCALE_UNASKED),
            Some(Input::Weighed) => (self.is_weighing, self.jobs) = (false, jobs + 1),
            Some(Input::Printed) if !self.is_printing => return Err(PRINTER),
            Some(Input::Printed) => {
                self.is_printing = false;
                self.labels += 1;
                return Ok(ticks);
            }
        }
        if jobs != 0 && !self.is_printing {
            self.jobs -= 1;
            self.is_printing = true;
            ticks |= PRINT;
        }
        Ok(ticks)
    }
}
