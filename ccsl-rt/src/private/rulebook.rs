//! The generated half of a monitor.

use super::{Bits, Source};
use crate::{BreachKind, Broken, Constraint, Event, Printed, PrintedValue};

/// What the runtime knows of a set of rules apart from its state. The event enum implements it.
pub trait Rulebook {
    /// A bit for each event.
    type EventBits: Bits;
    /// A bit for each of `BREACHES`.
    type BreachBits: Bits;

    const RULES: &'static [Constraint];
    /// Each way to break a rule, with the position of the rule, by which they are sorted.
    const BREACHES: &'static [(u16, BreachKind)];
    /// The text and the line of each. They are apart, so that they are linked only if used.
    const CONDITIONS: &'static [(&'static str, u32)];
    /// For each import, the `FINGERPRINT` of its clocks, and the position of its first event.
    const IMPORTS: &'static [(u64, usize)];

    /// The event at this position, with its members read in order. It is for tests.
    fn build(position: usize, members: &mut impl Source) -> Option<Self>
    where
        Self: Sized;
}

#[inline(always)]
pub const fn broken<E: Event>(breaches: E::BreachBits, events: E::EventBits) -> Broken<E> {
    Broken { breaches, events }
}

#[inline(always)]
pub const fn printed<'a>(values: &'a [PrintedValue<'a>]) -> Printed<'a> {
    Printed { values }
}

/// All strings of a monitor have one capacity, so `value` fits.
#[inline]
pub fn text<const CAPACITY: usize>(value: &str) -> heapless::String<CAPACITY> {
    let mut text = heapless::String::new();
    let _ = text.push_str(value);
    text
}
