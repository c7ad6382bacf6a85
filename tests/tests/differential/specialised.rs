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

#[test]
fn delays_after_a_period_are_read_from_its_countdown() {
    let dumped = agrees!("fixtures/specialised/delay_chain.ccsl");
    assert_remark(&dumped, "`booked` of `due` follows `countdown` of `wake`\n");
    assert_remark(&dumped, "`booked` of `reply` follows `countdown` of `wake` while it runs");
    let dumped = agrees!("fixtures/specialised/chain_past_the_period.ccsl");
    assert_remark(&dumped, "`booked` of `due` follows `countdown` of `wake` while it runs");
    assert_remark(&dumped, "`later` may have several bookings");
}

#[test]
fn a_period_counts_rounds_of_one_that_divides_it_on_the_same_base() {
    let dumped = agrees!("fixtures/specialised/periods.ccsl");
    for clock in ["twin", "middle", "slow"] {
        assert_remark(&dumped, &format!("`countdown` of `{clock}` goes with"));
    }
    assert_eq!(dumped.matches("goes with").count(), 3, "{dumped}");
}

#[test]
fn delays_of_one_clock_share_a_row() {
    let dumped = agrees!("fixtures/specialised/rows.ccsl");
    assert_remark(&dumped, "`booked` of `near` is in `booked` of `far`");
    assert_eq!(dumped.matches("rows within others").count(), 1, "{dumped}");
}

#[test]
fn a_sum_is_unchecked_only_if_it_never_overflows() {
    let dumped = agrees!("fixtures/specialised/bounded_sums.crd");
    assert_eq!(dumped.matches("never faults").count(), 2, "{dumped}");
    assert_eq!(dumped.matches("stays small").count(), 2, "{dumped}");
    assert_remark(&agrees!("fixtures/specialised/overflow.crd"), "may fault");
}

#[test]
fn an_array_is_split_only_if_no_index_goes_out_of_range_in_an_action() {
    let dumped = agrees!("fixtures/specialised/arrays.crd");
    assert_remark(&dumped, "applied arrays as variables");
    let dumped = agrees!("fixtures/specialised/index_out_of_range.crd");
    assert_remark(&dumped, "skipped arrays as variables");
}
