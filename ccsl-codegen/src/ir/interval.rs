//! Sets of integers, as their bounds.

use super::{Arithmetic, Comparison};

/// Both ends included; empty if they cross. Booleans are 0 and 1. Operands stay within 32 bits, so
/// exact results fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Interval {
    pub(crate) low: i64,
    pub(crate) high: i64,
}

impl Interval {
    pub(crate) const INT: Self = Self::new(i32::MIN as i64, i32::MAX as i64);
    pub(crate) const EMPTY: Self = Self::new(1, 0);

    pub(crate) const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub(crate) const fn only(value: i64) -> Self {
        Self::new(value, value)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn is_within(self, outer: Self) -> bool {
        self.is_empty() || outer.low <= self.low && self.high <= outer.high
    }

    pub(crate) fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub(crate) fn join(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, _) => other,
            _ => Self::new(self.low.min(other.low), self.high.max(other.high)),
        }
    }

    pub(crate) fn meet(self, other: Self) -> Self {
        let met = Self::new(self.low.max(other.low), self.high.min(other.high));
        if met.is_empty() { Self::EMPTY } else { met }
    }

    /// `grown`, with each end that has moved past this interval's pushed on to the next of `stops`.
    pub(crate) fn widen(self, grown: Self, stops: &[i64]) -> Self {
        if self.is_empty() {
            return grown;
        }
        let below = stops.iter().rfind(|&&stop| stop <= grown.low).unwrap_or(&Self::INT.low);
        let above = stops.iter().find(|&&stop| stop >= grown.high).unwrap_or(&Self::INT.high);
        Self::new(
            if grown.low < self.low { *below } else { self.low },
            if grown.high > self.high { *above } else { self.high },
        )
    }

    /// The exact results, which may not fit in 32 bits. A zero divisor gives none.
    pub(crate) fn apply(self, operator: Arithmetic, right: Self) -> Self {
        let corners = |right: Self, operation: fn(i64, i64) -> i64| {
            if self.is_empty() || right.is_empty() {
                return Self::EMPTY;
            }
            let pairs = [
                (self.low, right.low),
                (self.low, right.high),
                (self.high, right.low),
                (self.high, right.high),
            ];
            pairs
                .into_iter()
                .map(|(a, b)| Self::only(operation(a, b)))
                .fold(Self::EMPTY, Self::join)
        };
        match operator {
            Arithmetic::Add => corners(right, |a, b| a + b),
            Arithmetic::Subtract => corners(right, |a, b| a - b),
            Arithmetic::Multiply => corners(right, |a, b| a * b),
            Arithmetic::Divide => [Self::new(i64::MIN, -1), Self::new(1, i64::MAX)]
                .map(|sign| corners(right.meet(sign), |a, b| a / b))
                .into_iter()
                .fold(Self::EMPTY, Self::join),
            Arithmetic::Remainder if self.is_empty() || right.is_empty() => Self::EMPTY,
            Arithmetic::Remainder => {
                let largest = right.low.abs().max(right.high.abs()) - 1;
                self.join(Self::only(0)).meet(Self::new(-largest, largest))
            }
        }
    }

    /// Those of its values that compare so with some value of `right`.
    pub(crate) fn such_that(self, comparison: Comparison, right: Self) -> Self {
        if right.is_empty() {
            return Self::EMPTY;
        }
        self.meet(match comparison {
            Comparison::Equal => right,
            Comparison::NotEqual if right == Self::only(self.low) => {
                Self::new(self.low + 1, self.high)
            }
            Comparison::NotEqual if right == Self::only(self.high) => {
                Self::new(self.low, self.high - 1)
            }
            Comparison::NotEqual => self,
            Comparison::Less => Self::new(i64::MIN, right.high - 1),
            Comparison::LessOrEqual => Self::new(i64::MIN, right.high),
            Comparison::Greater => Self::new(right.low + 1, i64::MAX),
            Comparison::GreaterOrEqual => Self::new(right.low, i64::MAX),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_intervals() -> impl Iterator<Item = Interval> {
        (-4..=4).flat_map(|low| (low..=4).map(move |high| Interval::new(low, high)))
    }

    #[test]
    fn no_result_falls_outside_its_interval() {
        use Arithmetic::*;
        use Comparison::*;
        for (left, right) in
            small_intervals().flat_map(|left| small_intervals().map(move |right| (left, right)))
        {
            for (a, b) in
                (left.low..=left.high).flat_map(|a| (right.low..=right.high).map(move |b| (a, b)))
            {
                for operator in [Add, Subtract, Multiply, Divide, Remainder] {
                    let result = operator.apply(a as i32, b as i32);
                    assert!(
                        result.is_none_or(|result| left
                            .apply(operator, right)
                            .contains(result.into()))
                    );
                }
                for comparison in [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual] {
                    assert!(
                        !comparison.holds(a, b) || left.such_that(comparison, right).contains(a)
                    );
                }
            }
        }
    }
}
