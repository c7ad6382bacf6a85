//! Shrinks the instants on which a node or a monitor differs from its interpreter.

/// Shrinking stops after running so many instants.
const MOST_INSTANTS: usize = 200_000;

pub(super) struct Difference {
    /// How many instants it takes, with the one that shows it.
    pub(super) instants: usize,
    pub(super) text: String,
}

/// Runs both sides from their initial state.
type Comparison<'a, I> = &'a dyn Fn(&[I]) -> Result<(), Difference>;

pub(super) struct Shrinker<'a, I> {
    compare: Comparison<'a, I>,
    pub(super) instants: Vec<I>,
    pub(super) difference: String,
    instants_run: usize,
}

impl<'a, I: Clone> Shrinker<'a, I> {
    pub(super) fn new(compare: Comparison<'a, I>, mut instants: Vec<I>, found: Difference) -> Self {
        instants.truncate(found.instants);
        Self { compare, instants, difference: found.text, instants_run: 0 }
    }

    /// Keeps the change if the two still differ after it.
    pub(super) fn attempt(&mut self, change: impl FnOnce(&mut Vec<I>)) -> bool {
        if self.instants_run >= MOST_INSTANTS {
            return false;
        }
        let mut candidate = self.instants.clone();
        change(&mut candidate);
        self.instants_run += candidate.len();
        let Err(found) = (self.compare)(&candidate) else { return false };
        candidate.truncate(found.instants);
        (self.instants, self.difference) = (candidate, found.text);
        true
    }

    pub(super) fn drop_instants(&mut self) {
        let mut stretch = self.instants.len().next_power_of_two() / 2;
        while stretch > 0 {
            let mut start = 0;
            while start + stretch < self.instants.len() {
                if !self.attempt(|instants| _ = instants.drain(start..start + stretch)) {
                    start += stretch;
                }
            }
            stretch /= 2;
        }
    }
}
