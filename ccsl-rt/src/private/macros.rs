//! The parts of generated code that are the same for every spec, but cannot be generic.

/// Implements the public traits of a controller and of its clocks, given the type of a set of clocks and
/// the name of each.
#[doc(hidden)]
#[macro_export]
macro_rules! __controller {
    ($Machine:ident, $vis:vis $Clock:ident: $Bits:tt { $($Variant:ident = $name:literal,)* }) => {
        impl $crate::Controller for $Machine {
            type Clock = $Clock;
        }

        impl ::core::default::Default for $Machine {
            fn default() -> Self {
                Self::new()
            }
        }

        impl $Clock {
            /// The set of these clocks. It can be built in a `const`.
            #[must_use]
            $vis const fn set(mut clocks: &[Self]) -> $crate::ClockSet<Self> {
                let mut words = [0; ::core::mem::size_of::<$Bits>().div_ceil(4)];
                while let [clock, others @ ..] = clocks {
                    let index = $crate::__controller!(@index *clock, $($Variant)*);
                    $crate::__private::set_bit(&mut words, index);
                    clocks = others;
                }
                $crate::__private::clock_set($crate::__controller!(@bits words, $Bits))
            }
        }

        impl $crate::Clock for $Clock {
            const ALL: &'static [Self] = &[$(Self::$Variant),*];

            #[inline]
            fn index(self) -> usize {
                $crate::__controller!(@index self, $($Variant)*)
            }

            #[inline]
            fn name(self) -> &'static str {
                match self {
                    $(Self::$Variant => $name,)*
                }
            }
        }

        impl ::core::fmt::Display for $Clock {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad($crate::Clock::name(*self))
            }
        }

        impl<Other_: ::core::convert::Into<$crate::ClockSet<Self>>> ::core::ops::BitOr<Other_> for $Clock {
            type Output = $crate::ClockSet<$Clock>;

            #[inline]
            fn bitor(self, other: Other_) -> $crate::ClockSet<$Clock> {
                other.into() | self
            }
        }
    };
    (@index $clock:expr,) => { 0 };
    (@index $clock:expr, $($Variant:ident)+) => { $clock as usize };
    (@bits $words:ident, $Integer:ident) => { $words[0] as $Integer };
    (@bits $words:ident, $Array:tt) => { $words };
}

/// The items of `Machine` that convert between steps and sets of visible clocks.
#[doc(hidden)]
#[macro_export]
macro_rules! __step_type {
    ($Step:ty) => {
        type Step = $Step;

        #[inline(always)]
        fn widen(ticks: $Step) -> $Step {
            ticks
        }

        #[inline(always)]
        fn visible(step: $Step) -> $Step {
            step
        }
    };
    ($Step:ty, $visible:literal visible in $Set:ty) => {
        type Step = $Step;

        #[inline(always)]
        fn widen(ticks: $Set) -> $Step {
            $crate::__private::Bits::resize(ticks)
        }

        #[inline(always)]
        fn visible(step: $Step) -> $Set {
            use $crate::__private::{Bits, lanes};
            Bits::from_words(|word| Bits::word(&step, word) & lanes(word, 0, $visible))
        }
    };
}

/// Declares a function that is always inlined, unless the build favours size. Its callers then share one copy.
#[doc(hidden)]
#[macro_export]
macro_rules! __inline_unless_smaller {
    (
        $(#[$attribute:meta])*
        fn $name:ident($($parameter:ident: $Type:ty),* $(,)?) $(-> $Result:ty)? $body:block
    ) => {
        $(#[$attribute])*
        #[inline(always)]
        #[allow(clippy::unnecessary_wraps)]
        fn $name($($parameter: $Type),*) $(-> $Result)? {
            #[inline(always)]
            fn inlined_($($parameter: $Type),*) $(-> $Result)? $body

            // Generic, so that it is compiled only where it is used.
            fn shared_<const SHARED_: bool>($($parameter: $Type),*) $(-> $Result)? {
                inlined_($($parameter),*)
            }

            if $crate::__private::FAVOURS_SIZE {
                shared_::<true>($($parameter),*)
            } else {
                inlined_($($parameter),*)
            }
        }
    };
}
