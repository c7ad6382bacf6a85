use core::{fmt, iter::FusedIterator, ops};

use crate::{__private::Bits, Clock};

/// A set of one spec's clocks: a bit for each, in one, two or a multiple of four bytes.
///
/// Wherever a set is expected, a single clock or an array of clocks will do. In a `const`, build one
/// with the generated `XClock::set(&[..])`.
///
/// ```
/// # ccsl_macros::ccsl! { struct Bus = clockrdl {
/// #     library l { relation r clock a b c; { {a}; {b}; {c}; } } l.r(clock[spi] clock[i2c] clock[uart])
/// # } }
/// use BusClock::{I2c, Spi, Uart};
/// use ccsl_rt::ClockSet;
///
/// const CLOCKED: ClockSet<BusClock> = BusClock::set(&[Spi, I2c]);
/// assert_eq!(CLOCKED, Spi | I2c);
/// assert_eq!((CLOCKED | Uart) - Spi, !ClockSet::from(Spi));
/// assert_eq!(CLOCKED.to_string(), "{spi, i2c}");
/// assert_eq!(size_of_val(&CLOCKED), 1);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClockSet<C: Clock> {
    /// Bits past the last clock are always clear.
    pub(crate) bits: C::Bits,
}

impl<C: Clock> ClockSet<C> {
    /// No clock.
    pub const EMPTY: Self = Self { bits: C::Bits::ZERO };
    /// Every clock.
    pub const ALL: Self = Self { bits: C::EVERY_BIT };
    /// The clocks that belong to the environment. A policy ticks one only if the request names it.
    pub const INPUTS: Self = Self { bits: C::INPUT_BITS };

    /// Is `clock` in the set?
    #[inline]
    pub fn contains(&self, clock: C) -> bool {
        self.bits.bit(clock.index())
    }

    /// Adds `clock`.
    #[inline]
    pub fn insert(&mut self, clock: C) {
        self.bits.put(clock.index(), true);
    }

    /// Takes `clock` out.
    #[inline]
    pub fn remove(&mut self, clock: C) {
        self.bits.put(clock.index(), false);
    }

    /// The number of clocks in the set.
    #[inline]
    pub fn len(&self) -> usize {
        self.bits.count()
    }

    /// Is this the empty set?
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bits.is_zero()
    }

    /// Is every clock of this set in `other`?
    #[inline]
    pub fn is_subset(&self, other: impl Into<Self>) -> bool {
        let other = other.into();
        C::Bits::none(|index| self.bits.word(index) & !other.bits.word(index))
    }

    /// Do the two sets have no clock in common?
    #[inline]
    pub fn is_disjoint(&self, other: impl Into<Self>) -> bool {
        let other = other.into();
        C::Bits::none(|index| self.bits.word(index) & other.bits.word(index))
    }

    /// The clocks, in order of declaration.
    #[inline]
    pub fn iter(&self) -> Clocks<C> {
        Clocks { rest: *self }
    }
}

macro_rules! set_operator {
    ($Operator:ident $method:ident, $Assign:ident $assign:ident, $words:expr) => {
        impl<C: Clock, T: Into<ClockSet<C>>> ops::$Operator<T> for ClockSet<C> {
            type Output = Self;

            #[inline]
            fn $method(self, other: T) -> Self {
                Self { bits: self.bits.zip(other.into().bits, $words) }
            }
        }

        impl<C: Clock, T: Into<ClockSet<C>>> ops::$Assign<T> for ClockSet<C> {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = ops::$Operator::$method(*self, other);
            }
        }
    };
}

set_operator!(BitOr bitor, BitOrAssign bitor_assign, ops::BitOr::bitor);
set_operator!(BitAnd bitand, BitAndAssign bitand_assign, ops::BitAnd::bitand);
set_operator!(BitXor bitxor, BitXorAssign bitxor_assign, ops::BitXor::bitxor);
set_operator!(Sub sub, SubAssign sub_assign, without);

#[inline]
fn without(word: u32, unwanted: u32) -> u32 {
    word & !unwanted
}

impl<C: Clock> ops::Not for ClockSet<C> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self::ALL - self
    }
}

impl<C: Clock> Default for ClockSet<C> {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<C: Clock> From<C> for ClockSet<C> {
    #[inline]
    fn from(clock: C) -> Self {
        let mut set = Self::EMPTY;
        set.insert(clock);
        set
    }
}

impl<C: Clock, const N: usize> From<[C; N]> for ClockSet<C> {
    #[inline]
    fn from(clocks: [C; N]) -> Self {
        clocks.into_iter().collect()
    }
}

impl<C: Clock> Extend<C> for ClockSet<C> {
    fn extend<I: IntoIterator<Item = C>>(&mut self, clocks: I) {
        clocks.into_iter().for_each(|clock| self.insert(clock));
    }
}

impl<C: Clock> FromIterator<C> for ClockSet<C> {
    fn from_iter<I: IntoIterator<Item = C>>(clocks: I) -> Self {
        let mut set = Self::EMPTY;
        set.extend(clocks);
        set
    }
}

impl<C: Clock> IntoIterator for ClockSet<C> {
    type Item = C;
    type IntoIter = Clocks<C>;

    #[inline]
    fn into_iter(self) -> Clocks<C> {
        self.iter()
    }
}

impl<C: Clock> IntoIterator for &ClockSet<C> {
    type Item = C;
    type IntoIter = Clocks<C>;

    #[inline]
    fn into_iter(self) -> Clocks<C> {
        self.iter()
    }
}

/// Shows the spec's names: `{tick, start}`.
impl<C: Clock> fmt::Display for ClockSet<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (position, clock) in self.iter().enumerate() {
            if position > 0 {
                f.write_str(", ")?;
            }
            f.write_str(clock.name())?;
        }
        f.write_str("}")
    }
}

impl<C: Clock> fmt::Debug for ClockSet<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

/// The clocks of a [`ClockSet`], in order of declaration.
#[derive(Clone, Debug)]
pub struct Clocks<C: Clock> {
    rest: ClockSet<C>,
}

impl<C: Clock> Iterator for Clocks<C> {
    type Item = C;

    #[inline]
    fn next(&mut self) -> Option<C> {
        C::ALL.get(self.rest.bits.take_first()?).copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.rest.len();
        (len, Some(len))
    }
}

impl<C: Clock> ExactSizeIterator for Clocks<C> {}
impl<C: Clock> FusedIterator for Clocks<C> {}
