//! What each expression means, in terms of the instants at which its operands have ticked.

use std::collections::BTreeSet;

/// The highest count that a controller keeps.
pub(super) const COUNTER_LIMIT: i64 = i32::MAX as i64;
/// A `deferred` with a higher letter has a limited number of bookings.
const LONGEST_UNLIMITED_DELAY: usize = 256;

/// The operands are called `a` and `b`. Where there is only one, it is both.
pub(super) enum Operation {
    Union,
    Xor,
    Intersection,
    Difference,
    Inf,
    Sup,
    Sampled {
        strictly: bool,
    },
    Upto,
    Wait(usize),
    Filtered(Word),
    /// The ticks of `a` numbered `from`, `from + period` and so on, where the first is number 0.
    Periodic {
        from: usize,
        period: usize,
        up_to: Option<usize>,
    },
    Deferred(Word),
}

pub(super) struct Word {
    pub(super) prefix: Vec<usize>,
    pub(super) period: Vec<usize>,
}

/// An operand, as an expression sees it.
#[derive(Clone, Copy)]
pub(super) struct Past<'a> {
    /// The instants at which it has ticked since the expression was born, in order.
    pub(super) ticks: &'a [usize],
    pub(super) is_dead: bool,
}

impl Word {
    /// The first letter is number 0.
    fn letter(&self, number: usize) -> Option<usize> {
        match number.checked_sub(self.prefix.len()) {
            None => Some(self.prefix[number]),
            Some(beyond) => Some(self.period[beyond.checked_rem(self.period.len())?]),
        }
    }

    fn highest_letter(&self) -> usize {
        self.prefix.iter().chain(&self.period).copied().max().unwrap_or(0)
    }
}

impl Past<'_> {
    fn count(self) -> usize {
        self.ticks.len()
    }

    /// With this instant.
    fn count_after(self, ticks_now: bool) -> usize {
        self.count() + usize::from(ticks_now)
    }

    /// How often it ticked at or before `instant`.
    fn count_until(self, instant: usize) -> usize {
        self.ticks.partition_point(|&tick| tick <= instant)
    }
}

impl Operation {
    /// Does it tick in this instant, given which operands do?
    pub(super) fn ticks(&self, [a, b]: [Past; 2], [a_now, b_now]: [bool; 2]) -> bool {
        let counts_after = (a.count_after(a_now), b.count_after(b_now));
        match self {
            Self::Union => a_now || b_now,
            Self::Xor => a_now != b_now,
            Self::Intersection => a_now && b_now,
            Self::Difference | Self::Upto => a_now && !b_now,
            // Their k-th tick is the earlier, or the later, of the operands' k-th ticks.
            Self::Inf => counts_after.0.max(counts_after.1) > a.count().max(b.count()),
            Self::Sup => counts_after.0.min(counts_after.1) > a.count().min(b.count()),
            &Self::Sampled { strictly } => {
                b_now && (is_waiting(a, b, strictly) || a_now && !strictly)
            }
            &Self::Wait(wanted) => a_now && counts_after.0 == wanted,
            Self::Filtered(word) => a_now && word.letter(a.count()) == Some(1),
            &Self::Periodic { from, period, up_to } => {
                let number = a.count();
                a_now
                    && (from..=up_to.unwrap_or(usize::MAX)).contains(&number)
                    && (number - from).is_multiple_of(period)
            }
            Self::Deferred(word) => b_now && bookings(a, b, word).any(|it| it == counts_after.1),
        }
    }

    pub(super) fn is_dead(&self, [a, b]: [Past; 2]) -> bool {
        let is_used_up = |word: &Word| word.letter(a.count()).is_none();
        match self {
            Self::Union | Self::Xor | Self::Inf => a.is_dead && b.is_dead,
            Self::Intersection => a.is_dead || b.is_dead,
            Self::Difference | Self::Periodic { .. } => a.is_dead,
            Self::Sup => a.is_dead && a.count() <= b.count() || b.is_dead && b.count() <= a.count(),
            &Self::Sampled { strictly } => b.is_dead || a.is_dead && !is_waiting(a, b, strictly),
            Self::Upto => a.is_dead || b.count() > 0,
            &Self::Wait(wanted) => a.is_dead || a.count() >= wanted,
            Self::Filtered(word) => a.is_dead || is_used_up(word),
            Self::Deferred(word) => {
                b.is_dead
                    || (a.is_dead || is_used_up(word))
                        && bookings(a, b, word).all(|booked| booked <= b.count())
            }
        }
    }

    /// Does a controller have room for what it must remember after this instant?
    pub(super) fn fits(&self, [a, b]: [Past; 2], [a_now, b_now]: [bool; 2], room: usize) -> bool {
        let b_count = b.count_after(b_now);
        match self {
            Self::Inf | Self::Sup => a.count_after(a_now).abs_diff(b_count) as i64 <= COUNTER_LIMIT,
            Self::Deferred(word) if word.highest_letter() > LONGEST_UNLIMITED_DELAY => {
                let new = word.letter(a.count()).filter(|_| a_now).map(|delay| b_count + delay);
                let all = bookings(a, b, word).chain(new);
                BTreeSet::from_iter(all.filter(|&it| it > b_count)).len() <= room
            }
            _ => true,
        }
    }
}

/// Is there a tick of `a` after the last tick of `b`, or if `strictly`, with it?
fn is_waiting(a: Past, b: Past, strictly: bool) -> bool {
    match (a.ticks.last(), b.ticks.last()) {
        (None, _) => false,
        (Some(_), None) => true,
        (Some(a), Some(b)) => a > b || strictly && a == b,
    }
}

/// Every tick of `b` that a tick of `a` has ever booked, where the first is number 1.
fn bookings(a: Past, b: Past, word: &Word) -> impl Iterator<Item = usize> {
    let ticks = a.ticks.iter().enumerate();
    ticks.map_while(move |(number, &tick)| Some(b.count_until(tick) + word.letter(number)?))
}
