use super::{Baseline, Violation};

const REQUEST: u8 = 1 << 0;
const REPLY: u8 = 1 << 1;

pub struct Alternation {
    pending: bool,
}

impl Alternation {
    #[inline]
    fn due(&self) -> u8 {
        if self.pending { REPLY } else { REQUEST }
    }
}

impl Baseline for Alternation {
    type Mask = u8;

    const INITIAL: Self = Self { pending: false };

    #[inline]
    fn tick(&mut self, ticks: u8) -> Result<(), Violation> {
        if ticks & !self.due() != 0 {
            return Err(Violation::Refused(0));
        }
        self.pending ^= ticks != 0;
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: u8) -> Result<u8, Violation> {
        let due = self.due();
        if must & !due != 0 {
            return Err(Violation::Refused(0));
        }
        self.pending = !self.pending;
        Ok(due)
    }
}
