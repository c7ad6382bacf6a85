//! Monitors: which rule did this event break?

mod broken;
mod events;
mod printed;

pub use broken::{Breach, BreachKind, Broken};
pub use events::{Event, Events};
pub use printed::{Printed, PrintedValue};

use crate::Constraint;

/// A state machine that holds events to temporal rules. Generated code implements it.
///
/// ```
/// use ccsl_rt::Monitor;
///
/// ccsl_macros::ccsl! {
///     struct Link = rules {
///         time u32;
///         event REQ(length: u8);
///         rule answered: on REQ: ACK within 10;
///         rule short: on REQ: REQ.length <= 64;
///     }
/// }
///
/// let mut link = Link::new();
/// assert!(link.observe(100, LinkEvent::Req { length: 8 }).is_empty());
/// assert!(link.observe(110, []).is_empty());
///
/// let broken = link.observe(111, [LinkEvent::Ack, LinkEvent::Req { length: 80 }]);
/// assert!(broken.iter().map(|breach| breach.rule().label()).eq(["answered", "short"]));
/// ```
pub trait Monitor {
    /// The type that the rules declare for time, or else `f64`.
    type Time: Copy;
    /// The generated `enum XEvent`.
    type Event: Event;

    /// The rules, in the order of their file. They take flash only in firmware that uses them.
    const RULES: &'static [Constraint] = <Self::Event as crate::__private::Rulebook>::RULES;

    /// Judges one instant, in which all of `events` occur. With `[]` it only lets time pass, which is
    /// how a missed deadline comes to light.
    ///
    /// `time` must not go back. An integer time may wrap.
    #[inline]
    fn observe(
        &mut self,
        time: Self::Time,
        events: impl Events<Self::Event>,
    ) -> Broken<Self::Event> {
        self.observe_with(time, events, |_| {})
    }

    /// Like [`observe`](Self::observe), and gives `sink` each line that the rules print.
    fn observe_with(
        &mut self,
        time: Self::Time,
        events: impl Events<Self::Event>,
        sink: impl FnMut(Printed<'_>),
    ) -> Broken<Self::Event>;
}
