//! The operations of a spec that Rust has no short, total form for.

use crate::Fault;

#[inline]
pub fn add(left: i32, right: i32) -> Result<i32, Fault> {
    left.checked_add(right).ok_or(Fault::Overflow)
}

#[inline]
pub fn subtract(left: i32, right: i32) -> Result<i32, Fault> {
    left.checked_sub(right).ok_or(Fault::Overflow)
}

#[inline]
pub fn multiply(left: i32, right: i32) -> Result<i32, Fault> {
    left.checked_mul(right).ok_or(Fault::Overflow)
}

#[inline]
pub fn divide(left: i32, right: i32) -> Result<i32, Fault> {
    if right == 0 {
        return Err(Fault::DivisionByZero);
    }
    left.checked_div(right).ok_or(Fault::Overflow)
}

#[inline]
pub fn remainder(left: i32, right: i32) -> Result<i32, Fault> {
    if right == 0 {
        return Err(Fault::DivisionByZero);
    }
    // Only `i32::MIN % -1` is left to fail, and its remainder is 0.
    Ok(left.checked_rem(right).unwrap_or(0))
}

/// A negative index lands past every element.
#[inline]
pub fn position(index: i32) -> usize {
    usize::try_from(index).unwrap_or(usize::MAX)
}

#[inline]
pub fn element<T>(array: &[T], index: i32) -> Result<&T, Fault> {
    array.get(position(index)).ok_or(Fault::IndexOutOfRange)
}

#[inline]
pub fn element_mut<T>(array: &mut [T], index: i32) -> Result<&mut T, Fault> {
    array.get_mut(position(index)).ok_or(Fault::IndexOutOfRange)
}

#[inline]
pub fn ensure(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

/// Pays for one round of a loop.
#[inline]
pub fn spend(rounds: &mut u32) -> Result<(), Fault> {
    *rounds = rounds.checked_sub(1).ok_or(Fault::LoopLimit)?;
    Ok(())
}

macro_rules! narrowing {
    ($($name:ident $Narrow:ty),*) => {$(
        /// For a value that is known to fit.
        #[inline(always)]
        pub fn $name(value: i32) -> $Narrow {
            value as $Narrow
        }
    )*};
}

narrowing!(to_u8 u8, to_i8 i8, to_u16 u16, to_i16 i16);
