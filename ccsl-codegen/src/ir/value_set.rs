//! Sets of integers that need not be contiguous.

use super::Interval;

/// Its intervals are sorted, and no two touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ValueSet(Vec<Interval>);

impl ValueSet {
    pub(crate) fn intervals(&self) -> &[Interval] {
        &self.0
    }

    /// `interval` must not start before the last one.
    pub(crate) fn push(&mut self, interval: Interval) {
        match self.0.last_mut() {
            _ if interval.low > interval.high => {}
            Some(last) if interval.low <= last.high + 1 => last.high = last.high.max(interval.high),
            _ => self.0.push(interval),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> i64 {
        self.0.iter().map(|part| part.high - part.low + 1).sum()
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = i64> {
        self.0.iter().flat_map(|part| part.low..=part.high)
    }

    pub(crate) fn contains(&self, value: i64) -> bool {
        self.0.iter().any(|part| part.low <= value && value <= part.high)
    }

    /// From the least value to the greatest.
    pub(crate) fn hull(&self) -> Option<Interval> {
        Some(Interval::new(self.0.first()?.low, self.0.last()?.high))
    }

    pub(crate) fn only_value(&self) -> Option<i64> {
        self.hull().filter(|hull| hull.low == hull.high).map(|hull| hull.low)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).copied().collect()
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for &Interval { mut low, high } in &self.0 {
            for cut in &other.0 {
                rest.push(Interval::new(low, high.min(cut.low - 1)));
                low = low.max(cut.high + 1);
            }
            rest.push(Interval::new(low, high));
        }
        rest
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.without(&self.without(other))
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.0.iter().all(|one| other.0.iter().all(|two| one.high < two.low || two.high < one.low))
    }
}

impl From<Interval> for ValueSet {
    fn from(interval: Interval) -> Self {
        let mut set = Self::default();
        set.push(interval);
        set
    }
}

impl FromIterator<Interval> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let (mut intervals, mut set) = (Vec::from_iter(intervals), Self::default());
        intervals.sort_unstable_by_key(|interval| interval.low);
        intervals.into_iter().for_each(|interval| set.push(interval));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_those_on_bit_masks() {
        let set = |mask: u32| {
            ValueSet::from_iter((0..6).filter(|bit| mask >> bit & 1 == 1).map(Interval::only))
        };
        for (one, other) in (0..64).flat_map(|one| (0..64).map(move |other| (one, other))) {
            assert_eq!(set(one).union(&set(other)), set(one | other));
            assert_eq!(set(one).without(&set(other)), set(one & !other));
            assert_eq!(set(one).intersection(&set(other)), set(one & other));
            assert_eq!(set(one).is_disjoint(&set(other)), one & other == 0);
        }
    }
}
