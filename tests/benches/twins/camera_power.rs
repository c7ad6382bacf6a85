use core::hint::cold_path;

use super::{Refusal, Twin};

pub const ANA_ON: u32 = 1 << 7;
pub const IO_ON: u32 = 1 << 8;
pub const CORE_ON: u32 = 1 << 9;
pub const RESET_RELEASE: u32 = 1 << 10;
pub const READY: u32 = 1 << 11;
pub const RESET_ASSERT: u32 = 1 << 12;
pub const CORE_OFF: u32 = 1 << 13;
pub const IO_OFF: u32 = 1 << 14;
pub const ANA_OFF: u32 = 1 << 15;
pub const FAILED: u32 = 1 << 16;

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ms = 1 << 0,
    OnReq = 1 << 1,
    OffReq = 1 << 2,
    Fault = 1 << 3,
    PgAna = 1 << 4,
    PgIo = 1 << 5,
    PgCore = 1 << 6,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Stage {
    #[default]
    Off,
    AnaRamp,
    AnaSettle,
    IoRamp,
    IoSettle,
    CoreRamp,
    CoreSettle,
    Running,
    DropCore,
    DropIo,
    DropAna,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CameraPower {
    stage: Stage,
    /// Until the stage's time is up, or 0 if no timer runs.
    ms_left: u8,
}

impl Twin for CameraPower {
    type Input = Input;
    type Ticks = u32;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Ms, OnReq, OffReq, Fault, PgAna, PgIo, PgCore]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u32, Refusal> {
        use {Input::*, Stage::*};

        let Some(input) = input else { return Ok(0) };
        if input == Ms && self.ms_left != 1 {
            self.ms_left = self.ms_left.saturating_sub(1);
            return Ok(Ms as u32);
        }
        cold_path();
        let (output, stage, ms_left) = match (input, self.stage) {
            (Ms, stage) => match stage {
                AnaRamp => (FAILED, DropAna, 2),
                AnaSettle => (IO_ON, IoRamp, 10),
                IoRamp => (FAILED, DropIo, 2),
                IoSettle => (CORE_ON, CoreRamp, 10),
                CoreRamp => (FAILED, DropCore, 2),
                CoreSettle => (RESET_RELEASE, Running, 21),
                Running => (READY, Running, 0),
                DropCore => (CORE_OFF, DropIo, 2),
                DropIo => (IO_OFF, DropAna, 2),
                DropAna | Off => (ANA_OFF, Off, 0),
            },
            (OnReq, Off) => (ANA_ON, AnaRamp, 10),
            (PgAna, AnaRamp) => (0, AnaSettle, 2),
            (PgIo, IoRamp) => (0, IoSettle, 2),
            (PgCore, CoreRamp) => (0, CoreSettle, 6),
            (OffReq | Fault, AnaRamp | AnaSettle) => (0, DropAna, 2),
            (OffReq | Fault, IoRamp | IoSettle) => (0, DropIo, 2),
            (OffReq | Fault, CoreRamp | CoreSettle) => (0, DropCore, 2),
            (OffReq | Fault, Running) => (RESET_ASSERT, DropCore, 2),
            _ => return Ok(input as u32),
        };
        *self = Self { stage, ms_left };
        Ok(input as u32 | output)
    }
}
