//! Generated code is fit to be read: small snapshots, each with its source above it, and the examples.

use ccsl_codegen::Spec;

fn source_and_code(file: &str, source: &str) -> String {
    format!("{source}\n\n{}", Spec::text(file, source).compile().unwrap().code())
}

fn example(file: &str) -> String {
    Spec::file(format!("../examples/specs/{file}")).compile().unwrap().code().to_owned()
}

#[test]
fn a_controller() {
    let source = "\
spec Link {
    input ack;
    clock send;
    window: send precedes ack max 2;
}";
    insta::assert_snapshot!(source_and_code("link.ccsl", source));
}

#[test]
fn a_node() {
    let source = "node sum(x : int) returns (total : int);\nlet total = x + (0 fby total); tel";
    insta::assert_snapshot!(source_and_code("sum.lus", source));
}

#[test]
fn a_monitor() {
    insta::assert_snapshot!(source_and_code("disk.tlr", "on Write: Write.size < 512;"));
}

#[test]
fn the_sampler_is_short() {
    let lines = example("sampler.ccsl").lines().count();
    assert!(lines <= 350, "{lines} lines");
}

#[test]
fn clocks_and_checks_go_by_their_names() {
    for file in
        ["bus.ccsl", "engine.ccsl", "heating.ccsl", "logger.crd", "sampler.ccsl", "uart.crd"]
    {
        let code = example(file);
        for before_number in ["clock_", "step.bit(", "step.put(", "rt::Err(", "active.counts("] {
            let mut rests = code.split(before_number).skip(1);
            let numbered =
                rests.find(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
            assert!(numbered.is_none(), "{file} has a number after {before_number}");
        }
    }
}
