use super::{
    Baseline, Violation,
    links::{AHEAD, DEPTH, advance, clear, every_clock, has},
};

/// The method of `Pipeline`, whose links start empty and are too few to need a 16-bit index.
pub struct Precedes<const LINKS: usize, const WORDS: usize> {
    used: [u8; LINKS],
}

impl<const LINKS: usize, const WORDS: usize> Baseline<u16> for Precedes<LINKS, WORDS> {
    type Mask = [u32; WORDS];

    const INITIAL: Self = Self { used: [AHEAD; LINKS] };

    #[inline]
    fn tick(&mut self, ticks: Self::Mask) -> Result<(), Violation<u16>> {
        for (link, &used) in self.used.iter().enumerate() {
            if blocked_clock(link, used).is_some_and(|clock| has(&ticks, clock)) {
                return Err(Violation::Refused(link as u16));
            }
        }
        advance(&mut self.used, &ticks);
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: Self::Mask) -> Result<Self::Mask, Violation<u16>> {
        let mut ticks = const { every_clock(LINKS + 1) };
        for (link, &used) in self.used.iter().enumerate() {
            if let Some(clock) = blocked_clock(link, used) {
                if has(&must, clock) {
                    return Err(Violation::Refused(link as u16));
                }
                clear(&mut ticks, clock);
            }
        }
        advance(&mut self.used, &ticks);
        Ok(ticks)
    }
}

#[inline]
fn blocked_clock(link: usize, used: u8) -> Option<usize> {
    match used {
        0 => Some(link + 1),
        DEPTH => Some(link),
        _ => None,
    }
}
