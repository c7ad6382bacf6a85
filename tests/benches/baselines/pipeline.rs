use super::{Baseline, Violation};

const DEPTH: u8 = 4;

/// Clock `i` writes to link `i`, and clock `i + 1` reads from it. `WORDS` words hold the clocks.
pub struct Pipeline<const LINKS: usize, const WORDS: usize> {
    used: [u8; LINKS],
}

impl<const LINKS: usize, const WORDS: usize> Pipeline<LINKS, WORDS> {
    const EVERY_CLOCK: [u32; WORDS] = [u32::MAX >> (32 - (LINKS + 1) / WORDS); WORDS];

    #[inline]
    fn advance(&mut self, ticks: &[u32; WORDS]) {
        let mut written = has(ticks, 0);
        for (link, used) in self.used.iter_mut().enumerate() {
            let read = has(ticks, link + 1);
            *used = *used + u8::from(written) - u8::from(read);
            written = read;
        }
    }
}

impl<const LINKS: usize, const WORDS: usize> Baseline for Pipeline<LINKS, WORDS> {
    type Mask = [u32; WORDS];

    const INITIAL: Self = Self { used: [0; LINKS] };

    #[inline]
    fn tick(&mut self, ticks: Self::Mask) -> Result<(), Violation> {
        for (link, &used) in self.used.iter().enumerate() {
            if blocked_clock(link, used).is_some_and(|clock| has(&ticks, clock)) {
                return Err(Violation::Refused(link as u8));
            }
        }
        self.advance(&ticks);
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: Self::Mask) -> Result<Self::Mask, Violation> {
        let mut ticks = Self::EVERY_CLOCK;
        for (link, &used) in self.used.iter().enumerate() {
            if let Some(clock) = blocked_clock(link, used) {
                if has(&must, clock) {
                    return Err(Violation::Refused(link as u8));
                }
                clear(&mut ticks, clock);
            }
        }
        self.advance(&ticks);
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

#[inline]
fn has(mask: &[u32], clock: usize) -> bool {
    mask.get(clock / 32).is_some_and(|word| word & (1 << (clock % 32)) != 0)
}

#[inline]
fn clear(mask: &mut [u32], clock: usize) {
    if let Some(word) = mask.get_mut(clock / 32) {
        *word &= !(1 << (clock % 32));
    }
}
