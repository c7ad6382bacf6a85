//! The output that `targets/run` expects of a firmware is what the reference interpreter gives.

#[path = "../../targets/checks/traces/src/calls.rs"]
mod calls;
#[path = "../../targets/checks/traces/src/cells.rs"]
mod cells;
#[path = "firmware/controller.rs"]
mod controller;
#[path = "../../targets/machines/src/digest.rs"]
mod digest;
#[path = "../../targets/checks/traces/src/instants.rs"]
mod instants;
#[path = "firmware/machines.rs"]
mod machines;
#[path = "firmware/monitor.rs"]
mod monitor;
#[path = "firmware/node.rs"]
mod node;
#[path = "firmware/reaction.rs"]
mod reaction;
#[path = "firmware/traces.rs"]
mod traces;
#[path = "../../targets/checks/traces/src/walk.rs"]
mod walk;

use std::fs;

use ccsl_codegen::{Spec, differential::Reference};

use digest::Digest;

/// What an eager `Scheduler` does with each interrupt of `script`, in the firmware's words.
fn transcript(spec: &Spec, inputs: &[&str], script: &str) -> String {
    let mut reference = Reference::new(spec).unwrap();
    let mut transcript = String::new();
    for interrupt in script.split_ascii_whitespace() {
        let mut words = Vec::new();
        let mut step = eager_step(&reference, inputs, &[interrupt]);
        if step.is_none() {
            words.push(reference.tick(&[interrupt]).unwrap_err().to_string());
        }
        while let Some(ticks) = step.filter(|ticks| !ticks.is_empty()) {
            reference.tick(&borrowed(&ticks)).unwrap();
            words.extend(ticks);
            step = eager_step(&reference, inputs, &[]);
        }
        transcript += &format!("{interrupt} -> {}\n", words.join(" "));
    }
    transcript
}

fn eager_step(reference: &Reference, inputs: &[&str], must: &[&str]) -> Option<Vec<String>> {
    let quiet: Vec<_> = inputs.iter().copied().filter(|input| !must.contains(input)).collect();
    reference.solve(must, &quiet, &borrowed(reference.clocks()))
}

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

#[test]
fn uart_expects_what_the_reference_interpreter_gives() {
    let spec = Spec::file("../examples/specs/uart.crd");
    let script = include_str!("../../targets/firmware/uart/inputs.txt");
    let expected = include_str!("../../targets/firmware/uart/expected.txt");
    assert_eq!(transcript(&spec, &["rx", "tx_done"], script), expected);
    assert!(expected.contains("refused by"), "the script must provoke a violation");
}

#[test]
fn the_meters_expect_what_the_reference_interpreter_gives() {
    let spec = Spec::file("../targets/firmware/meter.ccsl");
    let transcript = transcript(&spec, &["tick"], &"tick ".repeat(16));
    let ticks = transcript.lines().flat_map(|line| line.split(' ').skip(2));
    let ticks: String = ticks.map(|clock| format!("{clock}\n")).collect();
    for firmware in ["bare-metal", "with-rtic", "with-embassy"] {
        let expected = fs::read_to_string(format!("../targets/firmware/{firmware}/expected.txt"));
        assert_eq!(expected.unwrap(), ticks, "{firmware}");
    }
}

#[test]
fn defmt_is_expected_to_use_the_words_of_display() {
    let expected = include_str!("../../targets/firmware/with-defmt/expected.txt");
    let after = |prefix| Vec::from_iter(expected.lines().filter_map(|it| it.strip_prefix(prefix)));
    assert!(!after("Display: ").is_empty());
    assert_eq!(after("defmt:   "), after("Display: "));
}
