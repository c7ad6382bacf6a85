//! The differential test passes right monitors, and catches those of slightly different rules.

use std::{fs, ops::ControlFlow};

use ccsl_codegen::{
    __driver::{Driver, Log, Runnable},
    Spec,
    differential::{self, Test},
};

ccsl_macros::ccsl! {
    struct Probe = "fixtures/monitors/probe.tlr";
    struct Link = "../targets/machines/specs/link.tlr";
    struct Oven = "../targets/machines/specs/oven.tlr";
    struct Sampling = "../targets/machines/specs/sampling.tlr";
}

#[test]
fn right_monitors_pass_and_meet_everything() {
    let spec = Spec::file("fixtures/monitors/probe.tlr");
    let coverage = Test::new(&spec).run_monitor::<Probe>().unwrap();
    assert_eq!(coverage.steps(), 800);
    let counts = [
        coverage.breaches(),
        coverage.faults(),
        coverage.prints(),
        coverage.skips(),
        coverage.wraps(),
    ];
    assert!(!counts.contains(&0), "{coverage:?}");

    let spec = |name| Spec::file(format!("../targets/machines/specs/{name}.tlr"));
    differential::check_monitor::<Link>(&spec("link"), 1).unwrap();
    differential::check_monitor::<Oven>(&spec("oven"), 1).unwrap();
    differential::check_monitor::<Sampling>(&spec("sampling"), 1).unwrap();
}

/// Most mutants change a constant, so that the texts of the rules stay the same.
#[test]
fn each_wrong_monitor_is_caught_by_a_short_log_that_replay_reads() {
    let text = fs::read_to_string("fixtures/monitors/probe.tlr").unwrap();
    for (old, new, difference, instants) in [
        ("Most = 64", "Most = 65", "short: ", 1),
        ("Patience = 10", "Patience = 11", "is late", 2),
        ("Patience = 10", "Patience = 9", "is late", 2),
        ("\"root\"", "\"roo\"", "short: ", 1),
        ("Warm = 2.5", "Warm = 2.5000000000000004", "cool: ", 2),
        ("Share = 100", "Share = 101", "the prints", 2),
        ("\"hello\"", "\"hallo\"", "the prints", 1),
        ("time u16", "time u32", "is late", 2),
        ("degrees: f64", "degrees: f64, more: bool", "other members", 1),
        ("event HEAT", "event MORE; event HEAT", "the events", 0),
        ("rule cool", "rule cold", "a rule", 0),
        ("REQ.length;", "REQ.length; true;", "the number of rules", 0),
    ] {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        let mut text = text.replace(old, new);
        if new == "time u32" {
            // Only a step of a whole period tells the two apart.
            text += "var period: u32 = 65536;";
        }
        let spec = Spec::text("probe.tlr", text);
        let mismatch = Test::new(&spec).walks(40).run_monitor::<Probe>().expect_err(new);
        assert!(mismatch.trace().contains(difference), "{new}: {mismatch}");

        let driver = Driver::open(&spec).unwrap();
        let Runnable::Monitor(monitor) = driver.machine() else { panic!("no monitor") };
        let log = Log::Events(Box::new(mismatch.trace().as_bytes()));
        let replayed = monitor.replay(log, &mut |_| ControlFlow::Continue(())).unwrap();
        assert!((instants.min(1)..=instants).contains(&replayed.instants), "{mismatch}");
    }
}

#[test]
fn a_spec_of_another_kind_is_no_monitor() {
    let spec = Spec::text("pair.ccsl", "spec Pair { clock a, b; a alternates b; }");
    let mismatch = differential::check_monitor::<Probe>(&spec, 0).unwrap_err();
    assert!(mismatch.trace().contains("not that of a monitor"), "{mismatch}");
}
