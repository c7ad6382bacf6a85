//! The differential test passes right nodes, and catches those of slightly different programs.

use std::fs;

use ccsl_codegen::{
    __driver::{Driver, NodeSimulation, Runnable},
    Spec,
    differential::{self, Test},
};

ccsl_macros::ccsl! {
    struct Probe = "fixtures/nodes/probe.lus";
}

fn mutant(old: &str, new: &str) -> Spec {
    let text = fs::read_to_string("fixtures/nodes/probe.lus").unwrap();
    assert_eq!(text.matches(old).count(), 1, "{old}");
    Spec::text("probe.lus", text.replace(old, new))
}

#[test]
fn a_right_node_passes_and_nil_is_skipped() {
    let spec = Spec::file("fixtures/nodes/probe.lus");
    let coverage = Test::new(&spec).seed(3).walks(4).steps(50).run_node::<Probe>().unwrap();
    assert_eq!(coverage.steps(), 200);
    assert!(coverage.values() > 1000 && (1..400).contains(&coverage.nils()), "{coverage:?}");
}

#[test]
fn each_wrong_node_is_caught_by_a_short_input_that_simulate_reads() {
    for (old, new, difference, rows) in [
        ("fby(x; 3; 0)", "fby(x; 4; 0)", "`late`", 4),
        ("100 div x", "100 div x + (if x < -2000000000 then 1 else 0)", "`quotient`", 1),
        ("[x] default 9", "[x] default if x = 3 then 8 else 9", "`item`", 1),
        ("r < 1.0", "not (r >= 1.0)", "`small`", 1),
        ("twice = r + r", "twice = if r = 0.0 then 0.0 else r + r", "`twice`", 1),
        ("0 -> pre sum", "1 -> pre sum", "`sum`", 1),
        ("gated : int when c", "gated : int when not c", "`gated`", 1),
        ("assert x <> 5", "assert x <> 6", "the first failed assertion", 1),
        ("assert x <> 5;", "", "the number of assertions", 0),
        ("r : real", "r : real; more : bool", "other inputs", 1),
        ("bool);\nlet", "bool; more : bool);\nlet more = c;", "other outputs", 1),
    ] {
        let spec = mutant(old, new);
        let mismatch = differential::check_node::<Probe>(&spec, 0).expect_err(new);
        assert!(mismatch.trace().contains(difference), "{new}: {mismatch}");

        let driver = Driver::open(&spec).unwrap();
        let Runnable::Node(node) = driver.machine() else { panic!("no node") };
        let simulation = NodeSimulation {
            inputs: Some(Box::new(mismatch.trace().as_bytes())),
            steps: u64::MAX,
            is_json: false,
            on_failure: &mut |_, _| {},
        };
        assert_eq!(node.simulate(simulation, &mut Vec::new()).unwrap(), rows, "{mismatch}");
    }
}

#[test]
fn a_spec_of_another_kind_is_a_mismatch() {
    let spec = Spec::text("pair.ccsl", "spec Pair { clock a, b; a alternates b; }");
    let mismatch = differential::check_node::<Probe>(&spec, 0).unwrap_err();
    assert!(mismatch.trace().contains("not that of a node"), "{mismatch}");
}
