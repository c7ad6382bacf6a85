//! Loops over few things, which are short and quick only once they are written out.

/// `opt-level` is "s" or "z". Code is then shared, where it would otherwise be copied and specialised.
pub const FAVOURS_SIZE: bool = cfg!(favours_size);

/// Runs the body for each index below the constant `$count`: written out if `$unroll`, which implies
/// that there are no more indices than those listed.
macro_rules! for_each_index {
    ($index:ident < $count:expr, if $unroll:expr => [$($each:literal)*] $body:block) => {
        if const { $unroll } {
            $(if const { $each < $count } {
                let $index: usize = $each;
                $body
            })*
        } else {
            for $index in 0..$count $body
        }
    };
}

/// Up to four rounds, written out, take no more code than a loop.
macro_rules! for_few {
    ($index:ident < $count:expr, $body:block) => {
        $crate::__private::unroll::for_each_index!($index < $count, if $count <= 4 => [0 1 2 3] $body)
    };
}

pub(super) use for_each_index;
pub(super) use for_few;

/// Visits the `N` members of a table in order, up to the first for which `visit` gives something.
#[inline(always)]
pub fn find_member<const N: usize, T>(mut visit: impl FnMut(usize) -> Option<T>) -> Option<T> {
    for_each_index!(member < N, if !FAVOURS_SIZE && N <= 32 => [
        0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
    ] {
        if let found @ Some(_) = visit(member) {
            return found;
        }
    });
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn visits<const N: usize>(last: usize) -> (usize, Option<usize>) {
        let mut visits = 0;
        let found = find_member::<N, _>(|member| {
            assert_eq!(member, visits);
            visits += 1;
            (member == last).then_some(member)
        });
        (visits, found)
    }

    #[test]
    fn members_are_visited_in_order_whether_or_not_the_loop_is_written_out() {
        assert_eq!(visits::<0>(0), (0, None));
        assert_eq!(visits::<32>(99), (32, None));
        assert_eq!(visits::<32>(7), (8, Some(7)));
        assert_eq!(visits::<33>(99), (33, None));
        assert_eq!(visits::<33>(32), (33, Some(32)));
    }
}
