/// Groups of the numbers below a bound, each led by its lowest member.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub(crate) fn new(bound: usize) -> Self {
        Self((0..bound).collect())
    }

    /// Raises the bound by one, and gives the new member.
    pub(crate) fn add(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub(crate) fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub(crate) fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.leader(one), self.leader(other));
        self.0[one.max(other)] = one.min(other);
    }
}
