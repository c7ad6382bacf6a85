/// What a [`Test`](super::Test) that passed has exercised, so that a test can insist on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub(super) steps: usize,
    pub(super) refusals: usize,
    pub(super) faults: usize,
    pub(super) reactions: usize,
    pub(super) values: usize,
    pub(super) nils: usize,
    pub(super) breaches: usize,
    pub(super) prints: usize,
    pub(super) skips: usize,
    pub(super) wraps: usize,
}

impl Coverage {
    /// The steps by which the walks went on, empty ones included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The calls of `tick` and `step` that a constraint or its limit refused, alike on both sides.
    pub fn refusals(&self) -> usize {
        self.refusals
    }

    /// The calls of `tick` and `step` in which an action faulted, alike on both sides. For a monitor,
    /// the breaches that are an overflow or a division by zero.
    pub fn faults(&self) -> usize {
        self.faults
    }

    /// The calls of `react`, on the controller or on a scheduler, that were compared.
    pub fn reactions(&self) -> usize {
        self.reactions
    }

    /// The scalars in a node's outputs that were compared.
    pub fn values(&self) -> usize {
        self.values
    }

    /// The scalars in a node's outputs that were skipped, since the interpreter has nil for them.
    pub fn nils(&self) -> usize {
        self.nils
    }

    /// The breaches of a monitor's rules, alike on both sides.
    pub fn breaches(&self) -> usize {
        self.breaches
    }

    /// The lines that a monitor printed, alike on both sides.
    pub fn prints(&self) -> usize {
        self.prints
    }

    /// The statements of a monitor that were skipped, since they read an event that had not occurred.
    pub fn skips(&self) -> usize {
        self.skips
    }

    /// How often a monitor's integer time wrapped from one instant to the next.
    pub fn wraps(&self) -> usize {
        self.wraps
    }
}
