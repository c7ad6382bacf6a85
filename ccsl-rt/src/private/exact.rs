//! The operations of a monitor that may have no result.

/// Why an expression has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It needs a member or a time of an event that has not occurred.
    Unseen,
    Overflow,
    DivisionByZero,
}

/// Gives `?` something to leave.
#[inline(always)]
pub fn attempt<T>(evaluate: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    evaluate()
}

#[inline(always)]
pub fn if_known<T>(is_known: bool, value: T) -> Result<T, Stop> {
    if is_known { Ok(value) } else { Err(Stop::Unseen) }
}

#[inline(always)]
pub fn narrowed<Wide, Narrow: TryFrom<Wide>>(value: Wide) -> Result<Narrow, Stop> {
    value.try_into().map_err(|_| Stop::Overflow)
}

#[inline(always)]
pub fn narrowed_real(value: f64) -> Result<f32, Stop> {
    (value as f32).plus(-0.0)
}

/// Arithmetic as in Python: a quotient of integers is floored, and a remainder has the divisor's sign.
pub trait Exact: Sized {
    fn plus(self, other: Self) -> Result<Self, Stop>;
    fn minus(self, other: Self) -> Result<Self, Stop>;
    fn times(self, other: Self) -> Result<Self, Stop>;
    fn over(self, divisor: Self) -> Result<Self, Stop>;
    fn modulo(self, divisor: Self) -> Result<Self, Stop>;
}

/// Did truncation, which left this remainder, round up?
#[inline(always)]
fn rounds_up<T: Default + PartialOrd>(remainder: T, divisor: T) -> bool {
    let zero = T::default();
    remainder != zero && (remainder < zero) != (divisor < zero)
}

#[inline(always)]
fn nonzero<T: Default + PartialEq>(divisor: T) -> Result<T, Stop> {
    if divisor == T::default() { Err(Stop::DivisionByZero) } else { Ok(divisor) }
}

macro_rules! integers {
    ($($Integer:ty),*) => {$(
        impl Exact for $Integer {
            #[inline(always)]
            fn plus(self, other: Self) -> Result<Self, Stop> {
                self.checked_add(other).ok_or(Stop::Overflow)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Result<Self, Stop> {
                self.checked_sub(other).ok_or(Stop::Overflow)
            }

            #[inline(always)]
            fn times(self, other: Self) -> Result<Self, Stop> {
                self.checked_mul(other).ok_or(Stop::Overflow)
            }

            #[inline(always)]
            fn over(self, divisor: Self) -> Result<Self, Stop> {
                let quotient = self.checked_div(nonzero(divisor)?).ok_or(Stop::Overflow)?;
                let remainder = self.wrapping_sub(quotient.wrapping_mul(divisor));
                Ok(quotient.wrapping_sub(rounds_up(remainder, divisor).into()))
            }

            #[inline(always)]
            fn modulo(self, divisor: Self) -> Result<Self, Stop> {
                // Only `MIN % -1` is left to fail, and its remainder is 0.
                let remainder = self.checked_rem(nonzero(divisor)?).unwrap_or(0);
                Ok(if rounds_up(remainder, divisor) { remainder.wrapping_add(divisor) } else { remainder })
            }
        }
    )*};
}

integers!(i32, u32, i64, u64);

macro_rules! reals {
    ($($Real:ty),*) => {$(
        const _: () = {
            #[inline(always)]
            fn finite(result: $Real) -> Result<$Real, Stop> {
                if result.is_finite() { Ok(result) } else { Err(Stop::Overflow) }
            }

            impl Exact for $Real {
                #[inline(always)]
                fn plus(self, other: Self) -> Result<Self, Stop> {
                    finite(self + other)
                }

                #[inline(always)]
                fn minus(self, other: Self) -> Result<Self, Stop> {
                    finite(self - other)
                }

                #[inline(always)]
                fn times(self, other: Self) -> Result<Self, Stop> {
                    finite(self * other)
                }

                #[inline(always)]
                fn over(self, divisor: Self) -> Result<Self, Stop> {
                    finite(self / nonzero(divisor)?)
                }

                #[inline(always)]
                fn modulo(self, divisor: Self) -> Result<Self, Stop> {
                    let remainder = self % nonzero(divisor)?;
                    let floored = if rounds_up(remainder, divisor) { remainder + divisor } else { remainder };
                    // A zero has the divisor's sign too.
                    finite(floored.copysign(divisor))
                }
            }
        };
    )*};
}

reals!(f32, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotients_floor_and_remainders_follow_the_divisor() {
        for (a, b, quotient, remainder) in
            [(7, 2, 3, 1), (-7, 2, -4, 1), (7, -2, -4, -1), (-7, -2, 3, -1), (-6, 2, -3, 0)]
        {
            assert_eq!((i32::over(a, b), a.modulo(b)), (Ok(quotient), Ok(remainder)));
            assert_eq!(f64::from(a).modulo(b.into()), Ok(remainder.into()));
        }
        assert_eq!((i32::MIN.over(-1), i32::MIN.modulo(-1)), (Err(Stop::Overflow), Ok(0)));
        assert_eq!(
            (1_u32.over(0), 1_f32.modulo(-0.0)),
            (Err(Stop::DivisionByZero), Err(Stop::DivisionByZero))
        );
        assert_eq!(narrowed_real(1e39), Err(Stop::Overflow));
    }
}
