//! The output that `targets/run` expects of a firmware is what the reference interpreter gives.

use ccsl_codegen::{Spec, differential::Reference};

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
