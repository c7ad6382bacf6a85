//! A controller and a spec that differ by one edit are told apart, by the shortest trace.

use ccsl_codegen::{
    Spec,
    differential::{self, Reference, Test},
};
use ccsl_macros::ccsl;
use ccsl_rt::Controller;

ccsl! { #[ccsl(root = "plant.store")] struct Store = "tests/differential/plant.crd"; }
ccsl! { #[ccsl(root = "plant.sharer")] struct Sharer = "tests/differential/plant.crd"; }
ccsl! { #[ccsl(root = "plant.limited")] struct Limited = "tests/differential/plant.crd"; }
ccsl! { #[ccsl(root = "plant.routed")] struct Routed = "tests/differential/plant.crd"; }

const PLANT: &str = include_str!("plant.crd");

fn original(root: &str) -> Spec {
    Spec::text("plant.crd", PLANT).root(root)
}

fn mutant(root: &str, from: &str, to: &str) -> Spec {
    assert_eq!(PLANT.matches(from).count(), 1, "{from}");
    Spec::text("plant.crd", PLANT.replace(from, to)).root(root)
}

#[track_caller]
fn assert_caught<M: Controller + Default + Clone + PartialEq>(spec: &Spec, trace: &[&str]) {
    for seed in 0..4 {
        let mismatch = differential::check::<M>(spec, seed).unwrap_err();
        assert_eq!(Vec::from_iter(mismatch.trace().lines()), trace, "seed {seed}");
    }
}

#[test]
fn the_right_controllers_pass() -> Result<(), differential::Mismatch> {
    differential::check::<Store>(&original("plant.store"), 1)?;
    differential::check::<Sharer>(&original("plant.sharer"), 2)?;
    differential::check::<Limited>(&original("plant.limited"), 3)?;
    differential::check::<Routed>(&original("plant.routed"), 4)
}

#[test]
fn coverage_counts_what_was_exercised() {
    let test = Test::new(&original("plant.sharer")).walks(10).steps(30);
    let coverage = test.run::<Sharer>().unwrap();
    assert_eq!(coverage.steps(), 300);
    assert!(coverage.refusals() > 0 && coverage.faults() > 0, "{coverage:?}");
    assert_eq!(test.run::<Sharer>().unwrap(), coverage);
    assert_ne!(test.clone().seed(1).run::<Sharer>().unwrap(), coverage);

    let initial_state_only = test.steps(0).run::<Sharer>().unwrap();
    assert_eq!((initial_state_only.steps(), initial_state_only.faults()), (0, 0));
}

#[test]
fn a_bound_that_is_reached_late() {
    let comments =
        ["# steps(): is {write} among them?", "#   reference:  true", "#   controller: false"];
    let spec = mutant("plant.store", "deep := 40", "deep := 41");
    assert_caught::<Store>(&spec, &[&["write"; 40][..], &comments].concat());
}

#[test]
fn the_wrong_fault() {
    assert_caught::<Sharer>(
        &mutant("plant.sharer", "60 / users", "array(9)[users - 1]"),
        &[
            "leave",
            "leave",
            "leave",
            "# tick({share})",
            "#   reference:  index out of range in `sharer: relation sharer` at plant.crd:16 (constraint 0)",
            "#   controller: division by zero in `sharer: relation sharer` at plant.crd:16 (constraint 0)",
        ],
    );
}

#[test]
fn the_wrong_constraint_is_blamed() {
    assert_caught::<Limited>(
        &mutant("plant.limited", "soft := 5", "soft := 4"),
        &[
            "fire",
            "fire",
            "fire",
            "fire",
            "# tick({fire})",
            "#   reference:  refused by `first: limiter(soft fire)` at plant.crd:26 (constraint 1)",
            "#   controller: refused by `second: limiter(hard fire)` at plant.crd:27 (constraint 2)",
        ],
    );
}

#[test]
fn the_wrong_hidden_clock_is_chosen() {
    let swapped = "internal clock[right] internal clock[left]";
    let spec = mutant("plant.routed", "internal clock[left] internal clock[right]", swapped);
    assert_caught::<Routed>(
        &spec,
        &[
            "arrive",
            "# tick({serve})",
            "#   reference:  refused by `large: fifo(2 right serve)` at plant.crd:37 (constraint 3)",
            "#   controller: refused by `small: fifo(1 left serve)` at plant.crd:36 (constraint 2)",
        ],
    );
}

#[test]
fn the_wrong_label_text_file_or_line() {
    for spec in [
        mutant("plant.limited", "second:", "other:"),
        mutant("plant.limited", "(hard fire)", "(hard, fire)"),
        mutant("plant.limited", "second:", "\nsecond:"),
        Spec::text("other.crd", PLANT).root("plant.limited"),
    ] {
        let mismatch = differential::check::<Limited>(&spec, 0).unwrap_err();
        let start = "fire\n".repeat(4) + "# tick({fire})\n";
        assert!(mismatch.trace().starts_with(&start), "{mismatch}");
    }
}

#[test]
fn the_wrong_order_of_clocks_or_the_wrong_inputs() {
    assert_caught::<Limited>(
        &mutant("plant.limited", "clock[blink] clock[fire]", "clock[fire] clock[blink]"),
        &["# Clock::ALL", "#   reference:  fire blink", "#   controller: blink fire"],
    );
    assert_caught::<Limited>(
        &original("plant.limited").inputs(["fire"]),
        &["# ClockSet::INPUTS", "#   reference:  {fire}", "#   controller: {}"],
    );
}

#[test]
fn a_spec_that_does_not_compile_is_a_mismatch() {
    let spec = mutant("plant.store", "used += 1", "used +=");
    let mismatch = differential::check::<Store>(&spec, 0).unwrap_err();
    assert!(mismatch.to_string().starts_with("the spec does not compile:\n# error"), "{mismatch}");
    assert!(mismatch.trace().lines().all(|line| line.starts_with('#')));
    assert_eq!(format!("{mismatch:?}"), mismatch.to_string());
}

#[test]
fn a_rejection_reads_as_the_violation_does() {
    let (mut sharer, mut reference) =
        (Sharer::new(), Reference::new(&original("plant.sharer")).unwrap());
    for _ in 0..3 {
        sharer.tick(SharerClock::Leave).unwrap();
        reference.tick(&["leave"]).unwrap();
    }
    for (clock, name) in [(SharerClock::Leave, "leave"), (SharerClock::Share, "share")] {
        let violation = sharer.tick(clock).unwrap_err();
        assert_eq!(reference.tick(&[name]).unwrap_err().to_string(), violation.to_string());
    }
}
