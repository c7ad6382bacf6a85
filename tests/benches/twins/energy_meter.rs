use super::{Refusal, Twin};

const MINUTE: u8 = 60;
const QUARTER_MINUTES: u8 = 15;
const CONTRACT_WH: u16 = 750;
const DIGIT_WH: u8 = 10;
const EEPROM_LIMIT: u8 = 2;
const MODEM_LIMIT: u8 = 30;

const COUNT: u16 = 1 << 4;
const REDRAW: u16 = 1 << 5;
const SAVE: u16 = 1 << 6;
const RECORD: u16 = 1 << 7;
const WARNING: u16 = 1 << 8;
const SAVE_FAILED: u16 = 1 << 9;
const UPLOAD: u16 = 1 << 10;
const UPLOAD_FAILED: u16 = 1 << 11;

const EEPROM_ORDER: Refusal = Refusal::Refused(6);
const MODEM_ORDER: Refusal = Refusal::Refused(9);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Second = 1 << 0,
    WattHour = 1 << 1,
    Written = 1 << 2,
    Acknowledged = 1 << 3,
}

/// Transfers time out long before more are due, so the outbox never fills and no save has to wait.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct EnergyMeter {
    /// 0 once the warning is given.
    contract_left: u16,
    digit_left: u8,
    seconds_left: u8,
    minutes_left: u8,
    /// The bits of `REDRAW` and `SAVE`, if a count waits for them.
    stale: u8,
    is_saving: bool,
    queued: u8,
    /// 0 while the modem is free.
    upload_left: u8,
}

impl Default for EnergyMeter {
    fn default() -> Self {
        Self {
            contract_left: CONTRACT_WH,
            digit_left: DIGIT_WH,
            seconds_left: MINUTE,
            minutes_left: QUARTER_MINUTES,
            stale: 0,
            is_saving: false,
            queued: 0,
            upload_left: 0,
        }
    }
}

impl EnergyMeter {
    #[inline]
    fn second(&mut self) -> u16 {
        let mut ticks = u16::from(self.stale) & REDRAW;
        self.stale &= SAVE as u8;
        if self.upload_left != 0 {
            self.upload_left -= 1;
            if self.upload_left == 0 {
                ticks |= UPLOAD_FAILED;
            }
        }
        self.seconds_left -= 1;
        if self.seconds_left == 0 {
            ticks |= u16::from(self.stale);
            (self.seconds_left, self.is_saving, self.stale) = (MINUTE, self.stale != 0, 0);
            self.minutes_left -= 1;
            if self.minutes_left == 0 {
                (self.minutes_left, self.contract_left) = (QUARTER_MINUTES, CONTRACT_WH);
                self.queued += 1;
                ticks |= RECORD;
            }
        } else if self.is_saving && self.seconds_left == MINUTE - EEPROM_LIMIT {
            self.is_saving = false;
            ticks |= SAVE_FAILED;
        }
        ticks
    }

    #[inline]
    fn watt_hour(&mut self) -> u16 {
        let mut ticks = 0;
        self.digit_left -= 1;
        if self.digit_left == 0 {
            (self.digit_left, self.stale) = (DIGIT_WH, (REDRAW | SAVE) as u8);
            ticks = COUNT;
        }
        if self.contract_left != 0 {
            self.contract_left -= 1;
            if self.contract_left == 0 {
                self.queued += 1;
                ticks |= WARNING;
            }
        }
        ticks
    }
}

impl Twin for EnergyMeter {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Second, Input::WattHour, Input::Written, Input::Acknowledged];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let uploads = self.queued != 0 && self.upload_left == 0;
        let mut ticks = input.map_or(0, |input| input as u16);
        match input {
            None => {}
            Some(Input::Second) => ticks |= self.second(),
            Some(Input::WattHour) => ticks |= self.watt_hour(),
            Some(Input::Written) if self.is_saving => self.is_saving = false,
            Some(Input::Written) => return Err(EEPROM_ORDER),
            Some(Input::Acknowledged) if self.upload_left != 0 => self.upload_left = 0,
            Some(Input::Acknowledged) => return Err(MODEM_ORDER),
        }
        if uploads {
            self.queued -= 1;
            self.upload_left = MODEM_LIMIT;
            ticks |= UPLOAD;
        }
        Ok(ticks)
    }
}
