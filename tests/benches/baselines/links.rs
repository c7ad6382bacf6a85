//! What the pipelines of `precedes` and of `causes` have in common.

pub const DEPTH: u8 = 4;
pub const AHEAD: u8 = 2;

/// Clock `i` writes to link `i`, and clock `i + 1` reads from it.
#[inline]
pub fn advance(links: &mut [u8], ticks: &[u32]) {
    let mut written = has(ticks, 0);
    for (link, used) in links.iter_mut().enumerate() {
        let read = has(ticks, link + 1);
        *used = *used + u8::from(written) - u8::from(read);
        written = read;
    }
}

/// `clocks` is at most 32, or a multiple of it.
pub const fn every_clock<const WORDS: usize>(clocks: usize) -> [u32; WORDS] {
    [u32::MAX >> (32 - clocks / WORDS); WORDS]
}

#[inline]
pub fn has(mask: &[u32], clock: usize) -> bool {
    mask.get(clock / 32).is_some_and(|word| word & (1 << (clock % 32)) != 0)
}

#[inline]
pub fn clear(mask: &mut [u32], clock: usize) {
    if let Some(word) = mask.get_mut(clock / 32) {
        *word &= !(1 << (clock % 32));
    }
}
