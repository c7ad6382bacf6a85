//! `--dump`, and the remarks that say which optimisation applied.

use crate::{BUS, folder::Folder};

fn remarks(file: &str, text: &str) -> Vec<String> {
    let dump = Folder::with(&[(file, text)]).output(&format!("{file} --dump lir"));
    let is_remark = |line: &&str| line.starts_with("applied ") || line.starts_with("skipped ");
    dump.lines().filter(is_remark).map(str::to_owned).collect()
}

#[test]
fn each_stage_is_followed_by_the_remarks() {
    let folder = Folder::with(&[
        ("bus.crd", BUS),
        ("sum.lus", "node sum(x : int) returns (total : int); let total = x + (0 fby total); tel"),
        ("order.tlr", "on Write: Write.size < 512;"),
    ]);
    for (file, word) in [("bus.crd", "sensor"), ("sum.lus", "total"), ("order.tlr", "size")] {
        for stage in ["ir", "lir"] {
            let dump = folder.output(&format!("{file} --dump {stage}"));
            assert!(dump.contains(word) && !dump.contains("rt::"), "{dump}");
            assert!(dump.lines().last().unwrap().contains(" dead variables: "), "{dump}");
        }
    }
}

#[test]
fn a_dump_goes_only_to_standard_output_and_needs_a_sound_spec() {
    let folder = Folder::with(&[("bus.crd", BUS), ("bad.ccsl", "spec Bad { a precedes b; }")]);
    for arguments in ["--dump lir -o bus.rs", "--dump lir --json", "--dump rust"] {
        folder.run(&format!("bus.crd {arguments}")).assert().code(2);
    }
    folder.run("bad.ccsl --dump ir").assert().code(1).stdout_eq("");
}

#[test]
fn each_optimisation_says_what_it_applied_to() {
    let chain = |relation: &str| {
        let clocks = Vec::from_iter((0..12).map(|it| format!("c{it}"))).join(", ");
        let links = (0..11).map(|it| format!("link{it}: c{it} {relation} c{};", it + 1));
        format!("spec Chain {{ clock {clocks}; {} }}", String::from_iter(links))
    };
    let sampler = include_str!("../../../examples/specs/sampler.ccsl");
    let divider =
        "library l { relation r clock a; var n := 1; { {a} [n := n * 3]; } } l.r(clock[a])";
    for (file, text, expected) in [
        (
            "a.ccsl",
            &*chain("precedes"),
            "applied bit-sliced vector groups: the 11 constraints from `link0` to `link10`",
        ),
        ("a.ccsl", &chain("precedes"), "applied unary constraints"),
        ("a.ccsl", &chain("subclock of"), "applied step alphabet"),
        ("a.ccsl", &chain("causes"), "applied vector operations"),
        ("a.ccsl", sampler, "applied lookups: `double_buffer` has 3 states"),
        ("a.ccsl", sampler, "skipped unary constraints: `start` can demand a tick"),
        ("a.ccsl", sampler, "applied shared narrowing"),
        ("a.ccsl", sampler, "skipped fault precheck: no action can fault"),
        ("a.crd", divider, "applied fault precheck"),
        ("a.tlr", "on Write: Write.size < 512;", "applied event copies"),
    ] {
        let remarks = remarks(file, text);
        assert!(remarks.iter().any(|it| it.starts_with(expected)), "no {expected} in {remarks:#?}");
    }
}

#[test]
fn the_lir_of_a_small_spec() {
    let source = "spec Link {\n    clock send, ack;\n    window: send precedes ack max 2;\n}";
    let dump = Folder::with(&[("link.ccsl", source)]).output("link.ccsl --dump lir");
    insta::assert_snapshot!(format!("{source}\n\n{dump}"));
}
