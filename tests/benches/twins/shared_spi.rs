use super::{Refusal, Twin};

const IMU_PERIOD: u8 = 10;
const IMU_DEADLINE: u8 = 3;

const IMU_REQ: u16 = 1 << 5;
// Those of the flash and of the display follow each.
const IMU_REL: u16 = 1 << 6;
const IMU_SEL: u16 = 1 << 9;

const FLASH_QUEUE: Refusal = Refusal::Refused(2);
const LCD_QUEUE: Refusal = Refusal::Refused(3);
const ONE_TRANSFER: Refusal = Refusal::Refused(6);
const IDLE_AFTER_DMA: Refusal = Refusal::Refused(7);
// Of the mode `Imu`. Each mode has three constraints.
const NO_SELECTION: u8 = 11;
const LONGEST: u8 = 12;

/// The value is the bit of the clock.
#[derive(Clone, Copy)]
pub enum Input {
    Tick = 1 << 0,
    LcdReq = 1 << 1,
    FlashReq = 1 << 2,
    DmaDone = 1 << 3,
    Idle = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Device {
    #[default]
    Imu,
    Flash,
    Lcd,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Bus {
    #[default]
    Free,
    Transferring,
    Draining,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct SharedSpi {
    /// The place of the next tick in the IMU's period.
    slot: u8,
    is_imu_waiting: bool,
    flash_waiting: u8,
    lcd_waiting: u8,
    bus: Bus,
    owner: Device,
    /// How many more ticks the owner may keep the bus.
    ticks_left: u8,
}

impl SharedSpi {
    #[inline]
    fn is_anyone_waiting(&self) -> bool {
        u8::from(self.is_imu_waiting) | self.flash_waiting | self.lcd_waiting != 0
    }
}

impl Twin for SharedSpi {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] =
        &[Input::Tick, Input::LcdReq, Input::FlashReq, Input::DmaDone, Input::Idle];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        if input.is_none() && (self.bus != Bus::Free || !self.is_anyone_waiting()) {
            return Ok(0);
        }
        let Self { slot, is_imu_waiting, flash_waiting, lcd_waiting, bus, owner, .. } = *self;
        let mut ticks = input.map_or(0, |input| input as u16);
        match input {
            None => {}
            Some(Input::Tick) => {
                if bus != Bus::Free {
                    let of_mode = |first| Refusal::Refused(first + 3 * owner as u8);
                    if is_imu_waiting && slot == IMU_DEADLINE {
                        let is_draining = bus == Bus::Draining;
                        return Err(if is_draining { of_mode(NO_SELECTION) } else { ONE_TRANSFER });
                    }
                    self.ticks_left = self.ticks_left.checked_sub(1).ok_or(of_mode(LONGEST))?;
                }
                if slot == 0 {
                    self.is_imu_waiting = true;
                    ticks |= IMU_REQ;
                }
                self.slot = if slot == IMU_PERIOD - 1 { 0 } else { slot + 1 };
            }
            Some(Input::LcdReq) if lcd_waiting == 4 => return Err(LCD_QUEUE),
            Some(Input::LcdReq) => self.lcd_waiting += 1,
            Some(Input::FlashReq) if flash_waiting == 2 => return Err(FLASH_QUEUE),
            Some(Input::FlashReq) => self.flash_waiting += 1,
            Some(Input::DmaDone) if bus != Bus::Transferring => return Err(ONE_TRANSFER),
            Some(Input::DmaDone) => self.bus = Bus::Draining,
            Some(Input::Idle) if bus != Bus::Draining => return Err(IDLE_AFTER_DMA),
            Some(Input::Idle) => {
                self.bus = Bus::Free;
                ticks |= IMU_REL << owner as u8;
            }
        }
        if bus != Bus::Free {
            return Ok(ticks);
        }
        (self.owner, self.ticks_left) = if is_imu_waiting {
            self.is_imu_waiting = false;
            (Device::Imu, 1)
        } else if flash_waiting != 0 {
            self.flash_waiting -= 1;
            (Device::Flash, 2)
        } else if lcd_waiting != 0 {
            self.lcd_waiting -= 1;
            (Device::Lcd, 6)
        } else {
            return Ok(ticks);
        };
        self.bus = Bus::Transferring;
        Ok(ticks | IMU_SEL << self.owner as u8)
    }
}
