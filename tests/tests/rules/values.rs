//! Types, arithmetic and faults.

use crate::script::script;

#[test]
fn precedence_is_that_of_python() {
    script! { "print 1 + 2 * 3, 10 - 3 - 2, 12 / 2 * 3, -7 % 3, - -2, +2, 0x1f, 1e-3, 1_000;
        print true or true and false, not 1 > 2, not true and false;"
        0 [] "7 5 18 2 2 2 31 0.001 1000|true true false"
    }
}

#[test]
fn integers_floor_and_remainders_follow_the_divisor() {
    script! { "event E(a: i32, b: i32); on E: { print E.a / E.b; print E.a % E.b; }"
        0 [E { a: 7, b: 2 }] "3|1"
        0 [E { a: -7, b: 2 }] "-4|1"
        0 [E { a: 7, b: -2 }] "-4|-1"
        0 [E { a: -7, b: -2 }] "3|-1"
        0 [E { a: 1, b: 0 }] "zero divisor|zero divisor"
        0 [E { a: i32::MIN, b: -1 }] "0|overflow"
    }
    script! { "print E.a / 2, E.a % 2;"
        0 [E { a: -7.0 }] "-3.5 1"
    }
}

#[test]
fn a_zero_remainder_has_the_sign_of_its_divisor() {
    script! { "print E.a % 2, 4 % E.a, -4 % 2;"
        0 [E { a: -2.0 }] "0 -0 0"
    }
}

#[test]
fn constants_take_the_type_that_they_meet() {
    script! { "event E(n: u8, r: f32); const Half = 7 / 2; const Seven: u8 = 7; const Low = -Seven / 2;
        print E.n + Half, E.r + Half, E.r + Seven / 2, Low, -7 % 2, E.n + 0.5, E.r == 0.1;"
        0 [E { n: 1, r: 0.0 }] "4 3.5 3 -4 1 1.5 false"
        1 [E { n: 1, r: 0.1 }] "4 3.6 3.1 -4 1 1.5 true"
    }
    script! { r#"const On = true; const Name = "x"; print On, Name, 7 / 2; 1 > 2; 1 % 0 == 0;"#
        0 [] "true x 3.5|!|zero divisor"
    }
}

#[test]
fn integers_widen_before_they_overflow() {
    script! { "event E(a: u8, b: u32, c: i32, d: u64); on E: {
        print E.a * E.a, E.a - 256, E.b - (E.b + 1), E.c < E.b; print E.b + E.b; print E.d + 1; }"
        0 [E { a: 255, b: 1, c: -1, d: 1 }] "65025 -1 -1 true|2|2"
        1 [E { a: 0, b: 1 << 31, c: 0, d: u64::MAX }] "0 -256 -1 true|overflow|overflow"
    }
}

#[test]
fn an_assignment_that_does_not_fit_breaks_its_rule_and_changes_nothing() {
    script! { "var k: u8 = 254; on UP: k += 1; on DOWN: k -= 256; print k;"
        0 [Up] "255"
        1 [Up] "255|overflow"
        2 [Down] "255|overflow"
    }
    script! { "var r: f32; on E: { r = E.x; E.x * E.x > 0; } print r;"
        0 [E { x: 2.0 }] "2"
        1 [E { x: 1e200 }] "2|overflow|overflow"
    }
}

#[test]
fn a_nan_satisfies_no_bound() {
    script! { "on E: { E.x < 1; E.x >= 1; E.x == E.x; }"
        0 [E { x: f64::NAN }] "!|!|!"
    }
}

#[test]
fn types_are_inferred_through_copies() {
    script! { r#"print flag, "<", name, ">", sum; on E: { copy = E.ok; flag = copy; name = E.id; sum += E.x; }
        if flag: name < "b";"#
        0 [] "false <  > 0"
        1 [E { ok: true, id: "b".try_into().unwrap(), x: 0.5 }] "true < b > 0.5|!"
        2 [E { ok: true, id: "ab".try_into().unwrap(), x: 1.0 }] "true < ab > 1.5"
    }
}

#[test]
fn variables_start_at_their_values() {
    script! { r#"string 4; var s = "full"; var b = true; var r = 1.5; var k: i8 = -128; on $INIT: print s, b, r, k;"#
        0 [] "full true 1.5 -128"
    }
    script! { r#"s = "longer than the usual thirty-two bytes"; print s;"#
        0 [] "longer than the usual thirty-two bytes"
    }
}

#[test]
fn a_count_is_of_instants_and_an_integer_only_beside_integers() {
    script! { "print E.count() / 2;"
        0 [] "0"
        1 [E, E] "0.5"
    }
    script! { "time u32; print E.count() / 2;"
        0 [E] "0"
        1 [E] "1"
    }
}

#[test]
fn real_time_follows_ieee() {
    script! { "on B: $time - A.time() <= 0.2;"
        0.7 [A] ""
        0.9 [B] "!"
    }
    script! { "time f32; on A: B within 0.5;"
        1 [A] ""
        1.5 [] ""
        1.75 [] "late"
    }
}
