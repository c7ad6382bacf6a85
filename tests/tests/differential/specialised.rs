//! Corners of the passes that shrink state and build reactions, which random specs seldom reach.

use ccsl_codegen::{
    __dump::{Stage, dump},
    Spec, differential,
};

/// The spec must get reactions, and agree with the interpreter. Its inputs are `a` and `b` by default.
/// Gives its IR with the remarks.
macro_rules! agrees {
    ($language:ident $file:literal, $text:tt) => {
        agrees!($language $file, inputs = "a,b", $text)
    };
    ($language:ident $file:literal, inputs = $inputs:tt, $text:tt) => {{
        ccsl_macros::ccsl! { #[ccsl(inputs = $inputs)] struct Generated = $language $text; }
        let spec = Spec::text($file, $text).inputs($inputs.split(','));
        let dumped = dump(&spec, Stage::Ir).unwrap().0;
        assert_remark(&dumped, "applied reactions");
        differential::check::<Generated>(&spec, 1).unwrap_or_else(|mismatch| panic!("{mismatch}"));
        dumped
    }};
}

#[track_caller]
fn assert_remark(dumped: &str, remark: &str) {
    assert!(dumped.contains(remark), "no `{remark}` in\n{dumped}");
}

#[test]
fn flags_are_copied_from_and_to_numbers() {
    agrees!(clockrdl "spec.crd",
        "library l { relation r clock a b out flip back; var y := 0 x := 0 f := false; {
            [y < 3] {a} [y += 1];  [y = 3] {a} [y := 0];  [y < 2] {b} [x := y];
            [x = 1 & f] {out};  {flip} [f := !f];  {back} [y := x + 2];
        } } l.r(clock[a] clock[b] clock[out] clock[flip] clock[back])"
    );
}

#[test]
fn a_countdown_and_its_reset_may_both_give_zero() {
    agrees!(clockrdl "spec.crd", inputs = "a,b,c,e",
        "library l { relation r clock a b c e o; var x := 9 y := 0; {
            [x = 1] {a o} [{ x := 0 y := 1 - y }];  [x > 1] {a} [x := 0];
            [x > 1 & y = 0] {b} [x -= 1];  [x = 0] {b} [x := 9];
            [x = 1] {c o} [{ x -= 1 y := 1 - y }];  [x > 1] {c} [x -= 1];
            [x = 1] {e o} [{ x -= 1 }];
        } } l.r(clock[a] clock[b] clock[c] clock[e] clock[o])"
    );
}

#[test]
fn a_value_that_an_opaque_test_rules_out_is_not_stored() {
    agrees!(clockrdl "spec.crd",
        "library l { relation r clock a b c d; var y := 0 z := 0 x := 5; {
            [y > z * 2] {a} [x := y - 1];  {b} [y := 1 - y];  [z < 100] {c} [z += 1];  [x > 2] {d};
        } } l.r(clock[a] clock[b] clock[c] clock[d])"
    );
}

#[test]
fn an_offset_may_be_the_least_integer() {
    agrees!(clockrdl "spec.crd",
        "library l { relation r clock a b c; var y := 0 x := 0; {
            [y < 100] {a} [y += 1];  {b} [x := y + (-2147483647 - 1)];  [x < -2147483600] {c};
        } } l.r(clock[a] clock[b] clock[c])"
    );
}

#[test]
fn a_queue_stays_one_in_a_spec_without_steps() {
    agrees!(ccsl "spec.ccsl",
        "spec S { clock a, b; clock c = a.deferred(b, [(300, 400)]); always == never; }"
    );
}

#[test]
fn a_delay_is_a_counter_only_if_it_has_one_booking_at_a_time() {
    let dumped =
        agrees!(ccsl "spec.ccsl", "spec S { clock a, b; a alternates a.delayed_on(b, 5); }");
    assert_remark(&dumped, "applied delays as counters");
    let dumped = agrees!(ccsl "spec.ccsl", "spec S { clock a, b; clock c = a.delayed_on(b, 5); }");
    assert_remark(&dumped, "may have several bookings");
}

#[test]
fn the_timers_of_modes_share_a_counter() {
    let dumped = agrees!(ccsl "spec.ccsl",
        "spec S { clock a, b, c; modes M {
            One { c == never; on a.wait(7) => Two; }
            Two { c == a.wait(4); on c => One; on b => Two; }
        } }"
    );
    assert_remark(&dumped, "applied storage shared by modes");
}
