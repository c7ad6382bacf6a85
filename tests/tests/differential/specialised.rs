//! Corners of the passes that shrink state and build reactions, which random specs seldom reach.

use ccsl_codegen::{
    __dump::{Stage, dump},
    Spec, differential,
};

/// The spec must get reactions, and agree with the interpreter. Its inputs are `a` and `b` by default.
/// Gives its IR with the remarks.
macro_rules! agrees {
    ($file:tt) => {
        agrees!($file, inputs = "a,b")
    };
    ($file:tt, inputs = $inputs:tt) => {{
        ccsl_macros::ccsl! { #[ccsl(inputs = $inputs)] struct Generated = $file; }
        let spec = Spec::file($file).inputs($inputs.split(','));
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
    agrees!("fixtures/specialised/flag_copies.crd");
}

#[test]
fn a_countdown_and_its_reset_may_both_give_zero() {
    agrees!("fixtures/specialised/countdown_and_reset.crd", inputs = "a,b,c,e");
}

#[test]
fn a_value_that_an_opaque_test_rules_out_is_not_stored() {
    agrees!("fixtures/specialised/opaque_guard.crd");
}

#[test]
fn an_offset_may_be_the_least_integer() {
    agrees!("fixtures/specialised/least_offset.crd");
}

#[test]
fn a_queue_stays_one_in_a_spec_without_steps() {
    agrees!("fixtures/specialised/no_steps.ccsl");
}

#[test]
fn a_delay_is_a_counter_only_if_it_has_one_booking_at_a_time() {
    let dumped = agrees!("fixtures/specialised/one_booking.ccsl");
    assert_remark(&dumped, "applied delays as counters");
    let dumped = agrees!("fixtures/specialised/several_bookings.ccsl");
    assert_remark(&dumped, "may have several bookings");
}

#[test]
fn the_timers_of_modes_share_a_counter() {
    let dumped = agrees!("fixtures/specialised/mode_timers.ccsl");
    assert_remark(&dumped, "applied storage shared by modes");
}
