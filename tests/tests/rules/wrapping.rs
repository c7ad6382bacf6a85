//! Integer time that wraps.

use crate::script::{outcome, script};

/// The same log, from every start at which it crosses the end of the type.
macro_rules! wraps {
    ($($name:ident $Time:ident)*) => {$(
        #[test]
        fn $name() {
            ccsl_macros::ccsl! {
                struct Subject = rules {
                    time $Time;
                    var first = 0;
                    on A: { last = $time; first = last; due = $time + 5; B within 5; }
                    on B: print $time - A.time(), $time - last, $time - first, A.time() - B.time();
                    on B: print due - $time, $time < due, A.time() < B.time(), $time - 4 > last;
                    from A to B: print $time_alert;
                }
            }
            use SubjectEvent::{A, B};
            let log: [(_, &[_], _); 6] = [
                (0, &[A], "0"),
                (3, &[B], "3 3 3 -3|2 true true false"),
                (4, &[A], "0"),
                (9, &[], "5"),
                (10, &[], "6|late"),
                (11, &[B], "7 7 7 -7|-2 false true true"),
            ];
            for start in (0..=12).flat_map(|back| [$Time::MAX - back, $Time::MAX / 2 - back]) {
                let mut monitor = Subject::new();
                for (offset, events, expected) in log {
                    let time = start.wrapping_add(offset);
                    assert_eq!(outcome(&mut monitor, time, events), expected, "at {time}");
                }
            }
        }
    )*};
}

wraps!(in_u8 u8 in_i8 i8 in_u16 u16 in_u32 u32 in_i32 i32 in_u64 u64 in_i64 i64);

#[test]
fn past_times_are_right_for_a_whole_period() {
    script! { "time u8; on A: B within 254; on C: print $time - A.time(), A.time() < $time;"
        200 [A] ""
        198 [C] "254 true"
        199 [C] "255 true|late"
    }
    script! { "time i8; on C: print $time - A.time();"
        100 [A] ""
        44 [C] "200"
    }
}

#[test]
fn a_variable_keeps_its_declared_type_and_first_value() {
    script! { "time u8; var wide: u32; var due = 7; print $time - wide, due; on A: { wide = $time; due = $time + 9; }"
        1 [] "1 7"
        250 [A] "0 3"
        4 [] "10 3"
    }
}

#[test]
fn anything_else_sees_the_wrapped_value() {
    script! { "time u8; print $time % 24, $time > 100;"
        255 [] "15 true"
        0 [] "0 false"
    }
}
