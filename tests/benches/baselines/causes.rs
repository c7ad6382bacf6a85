use super::{
    Baseline, Violation,
    links::{AHEAD, DEPTH, advance, clear, every_clock, has},
};

/// Every fourth clock, in each word.
const INPUTS: u32 = 0x1111_1111;

/// An empty link is read only with a write, and a full one is written only with a read.
pub struct Causes<const LINKS: usize, const WORDS: usize> {
    used: [u8; LINKS],
}

impl<const LINKS: usize, const WORDS: usize> Baseline<u16> for Causes<LINKS, WORDS> {
    type Mask = [u32; WORDS];

    const INITIAL: Self = Self { used: [AHEAD; LINKS] };

    #[inline]
    fn tick(&mut self, ticks: Self::Mask) -> Result<(), Violation<u16>> {
        let mut written = has(&ticks, 0);
        for (link, &used) in self.used.iter().enumerate() {
            let read = has(&ticks, link + 1);
            // Reading from an empty link wraps, so one comparison checks both bounds.
            if (used + u8::from(written)).wrapping_sub(u8::from(read)) > DEPTH {
                return Err(Violation::Refused(link as u16));
            }
            written = read;
        }
        advance(&mut self.used, &ticks);
        Ok(())
    }

    /// The union of two allowed steps is allowed, so the eager one has every clock that no quiet
    /// input holds back.
    #[inline]
    fn step(&mut self, must: Self::Mask) -> Result<Self::Mask, Violation<u16>> {
        let mut ticks: Self::Mask = const { every_clock(LINKS + 1) };
        for (word, must) in ticks.iter_mut().zip(&must) {
            *word &= must | !INPUTS;
        }

        // Downstream, an empty link passes a rest on, and a full one passes a required tick on.
        let (mut rests, mut required) = (!has(&ticks, 0), has(&must, 0));
        for (link, &used) in self.used.iter().enumerate() {
            rests = (rests && used == 0) || !has(&ticks, link + 1);
            required = (required && used == DEPTH) || has(&must, link + 1);
            if rests {
                if required {
                    return Err(Violation::Refused(link as u16));
                }
                clear(&mut ticks, link + 1);
            }
        }

        // Upstream, a full link passes a rest on. That settles the link, so it is counted at once.
        let mut read = !rests;
        for (link, used) in self.used.iter_mut().enumerate().rev() {
            if *used == DEPTH && !read {
                clear(&mut ticks, link);
            }
            let written = has(&ticks, link);
            *used = *used + u8::from(written) - u8::from(read);
            read = written;
        }
        Ok(ticks)
    }
}
