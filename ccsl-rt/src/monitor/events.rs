use crate::{
    __private::{Bits, Rulebook, window},
    Clock, ClockSet,
};

/// The events of one monitor: the generated `enum XEvent`.
pub trait Event: Rulebook + Sized + 'static {
    /// The names as the rules spell them: imported clocks, declared events, and then the others.
    const NAMES: &'static [&'static str];

    /// The position of this event in [`NAMES`](Self::NAMES).
    fn index(&self) -> usize;

    /// Its name as the rules spell it.
    #[inline]
    fn name(&self) -> &'static str {
        Self::NAMES.get(self.index()).copied().unwrap_or_default()
    }
}

/// What occurs in one instant: an event, an array, slice or `Option` of events, the [`ClockSet`] of a
/// controller whose spec the rules import, or a pair of these.
///
/// An event that is there twice occurs once, with its last members. A set of any other controller's
/// clocks is refused when the firmware is built.
///
/// ```
/// use ccsl_rt::{ClockSet, Monitor};
///
/// ccsl_macros::ccsl! {
///     struct Port = "../examples/specs/uart.crd";
///     struct Watch = rules { import "../examples/specs/uart.crd"; on rx: echo within 5; }
/// }
/// assert!(Watch::new().observe(0.0, ClockSet::from(PortClock::Rx)).is_empty());
/// ```
///
/// ```compile_fail,E0080
/// use ccsl_rt::{ClockSet, Monitor};
///
/// ccsl_macros::ccsl! {
///     spec Port { clock rx, echo; }
///     struct Watch = rules { import "../examples/specs/uart.crd"; on rx: echo within 5; }
/// }
/// assert!(Watch::new().observe(0.0, ClockSet::from(PortClock::Rx)).is_empty());
/// ```
pub trait Events<E: Event> {
    #[doc(hidden)]
    fn occurring(&self) -> E::EventBits;

    /// The position of the event, if the type tells that there is no other. No event is one past the last.
    #[doc(hidden)]
    #[inline(always)]
    fn only(&self) -> Option<usize> {
        None
    }

    /// Visits those that may have members.
    #[doc(hidden)]
    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a E));
}

impl<E: Event> Events<E> for E {
    #[inline(always)]
    fn occurring(&self) -> E::EventBits {
        let mut bits = E::EventBits::ZERO;
        bits.put(self.index(), true);
        bits
    }

    #[inline(always)]
    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a E)) {
        visitor(self);
    }

    #[inline(always)]
    fn only(&self) -> Option<usize> {
        Some(self.index())
    }
}

macro_rules! lists {
    ($([$($parameter:tt)*] $List:ty, |$list:ident| $slice:expr, $is_short:expr;)*) => {$(
        impl<E: Event, $($parameter)*> Events<E> for $List {
            #[inline(always)]
            fn occurring(&self) -> E::EventBits {
                let ($list, mut bits) = (self, E::EventBits::ZERO);
                for event in $slice {
                    bits.put(event.index(), true);
                }
                bits
            }

            #[inline(always)]
            fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a E)) {
                let $list = self;
                for event in $slice {
                    visitor(event);
                }
            }

            #[inline(always)]
            fn only(&self) -> Option<usize> {
                let $list = self;
                $is_short.then_some(match $slice.first() {
                    Some(event) => event.index(),
                    None => E::NAMES.len(),
                })
            }
        }
    )*};
}

lists! {
    [const N: usize] [E; N], |array| array, N < 2;
    [const N: usize] &[E; N], |array| *array, N < 2;
    [] &[E], |slice| *slice, false;
    [] Option<E>, |option| option.as_slice(), true;
}

impl<E: Event, C: Clock> Events<E> for ClockSet<C> {
    #[inline(always)]
    fn occurring(&self) -> E::EventBits {
        let first = const { first_event(E::IMPORTS, C::FINGERPRINT) };
        E::EventBits::from_words(|index| window(&self.bits, index, (first as isize).wrapping_neg()))
    }

    #[inline(always)]
    fn visit<'a>(&'a self, _: &mut impl FnMut(&'a E)) {}
}

#[expect(clippy::panic, reason = "it runs only at compile time")]
const fn first_event(mut imports: &[(u64, usize)], fingerprint: u64) -> usize {
    while let [(imported, first), others @ ..] = imports {
        if *imported == fingerprint {
            return *first;
        }
        imports = others;
    }
    panic!("the monitor's rules import no spec with this controller's clocks")
}

impl<E: Event, A: Events<E>, B: Events<E>> Events<E> for (A, B) {
    #[inline(always)]
    fn occurring(&self) -> E::EventBits {
        self.0.occurring().zip(self.1.occurring(), |one, other| one | other)
    }

    #[inline(always)]
    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a E)) {
        self.0.visit(visitor);
        self.1.visit(visitor);
    }
}
