//! The operations of a node that Rust has no short form for. None of them can fail.

pub trait Integer: Copy {
    fn quotient_or_zero(self, divisor: Self) -> Self;
    fn remainder_or_zero(self, divisor: Self) -> Self;
}

macro_rules! integers {
    ($($Integer:ty),*) => {$(
        impl Integer for $Integer {
            #[inline(always)]
            fn quotient_or_zero(self, divisor: Self) -> Self {
                // Apart from a zero divisor, only `MIN / -1` fails, and that wraps to `MIN`.
                self.checked_div(divisor).unwrap_or(if divisor == 0 { 0 } else { self })
            }

            #[inline(always)]
            fn remainder_or_zero(self, divisor: Self) -> Self {
                self.checked_rem(divisor).unwrap_or(0)
            }
        }
    )*};
}

integers!(i8, u8, i16, u16, i32, u32, i64, u64);

/// The `LENGTH` items from `START`.
#[inline(always)]
pub fn slice<T: Copy, const N: usize, const START: usize, const LENGTH: usize>(
    array: &[T; N],
) -> [T; LENGTH] {
    const { assert!(LENGTH > 0 && START + LENGTH <= N) };
    #[expect(clippy::indexing_slicing, reason = "a constant index, which is in range")]
    let mut items = [array[START]; LENGTH];
    if let Some(part) = array.get(START..).and_then(<[T]>::first_chunk) {
        items = *part;
    }
    items
}

/// Are from `least` to `most` of `items` true?
#[inline(always)]
pub fn count_is_between<const N: usize>(items: &[bool; N], least: usize, most: usize) -> bool {
    let mut count = 0_usize;
    for &item in items {
        count = count.wrapping_add(item.into());
    }
    least <= count && count <= most
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_truncates_wraps_and_gives_zero_for_a_zero_divisor() {
        for (pair, expected) in
            [((-7, 2), (-3, -1)), ((7, 0), (0, 0)), ((i32::MIN, -1), (i32::MIN, 0))]
        {
            assert_eq!(
                (pair.0.quotient_or_zero(pair.1), pair.0.remainder_or_zero(pair.1)),
                expected
            );
        }
    }
}
