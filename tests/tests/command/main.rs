//! The `ccsl-codegen` command, run as a user would.

mod break_out;
mod check;
mod corpus_rules;
mod dump;
mod extremes;
mod folder;
mod forms;
mod graph;
mod monitors;
mod nodes;
mod traces;
mod usage;

use std::fs;

use folder::Folder;
use serde_json::Value;
use snapbox::{cmd::Command, str};

const BUS: &str = "library io { relation bus clock spi i2c; { {spi}; {i2c}; } }\nio.bus(clock[flash] clock[sensor])\n";

#[test]
fn the_file_and_standard_output_get_the_same_code_from_any_folder() {
    let folder = Folder::with(&[("specs/bus.CRD", BUS)]);
    folder.run("specs/bus.CRD -o bus.rs").assert().success().stdout_eq("").stderr_eq("");
    assert!(folder.read("bus.rs").contains("pub enum BusClock"));
    assert_eq!(folder.output("specs/bus.CRD"), folder.read("bus.rs"));
    assert_eq!(
        folder.output(folder.path("specs/bus.CRD").to_str().unwrap()),
        folder.read("bus.rs")
    );
}

#[test]
fn rustfmt_leaves_a_generated_file_alone() {
    let folder = Folder::with(&[("bus.crd", BUS)]);
    folder.run("bus.crd -o bus.rs").assert().success();
    Command::new("rustfmt")
        .args(["--check", "--edition", "2024"])
        .arg(folder.path("bus.rs"))
        .assert()
        .success();
}

#[test]
fn a_failed_run_leaves_the_old_file_as_it_was() {
    let folder = Folder::with(&[("bus.crd", &BUS.replace("{i2c}", "{i2cc}")), ("bus.rs", "old")]);
    folder.run("bus.crd -o bus.rs").assert().code(1).stdout_eq("").stderr_eq(str![[r#"
error: `bus` has no clock named `i2cc`
 --> bus.crd:1:52
  |
1 | library io { relation bus clock spi i2c; { {spi}; {i2cc}; } }
  |                                                    ^^^^
  |
  = help: did you mean `i2c`?


"#]]);
    assert_eq!(folder.read("bus.rs"), "old");
    assert_eq!(folder.names(), ["bus.crd", "bus.rs"]);
}

#[test]
fn a_file_that_would_not_change_is_not_touched() {
    let folder = Folder::with(&[("bus.crd", BUS)]);
    folder.run("bus.crd -o bus.rs").assert().success();
    let file = fs::File::options().write(true).open(folder.path("bus.rs")).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    folder.run("bus.crd -o bus.rs").assert().success();
    assert_eq!(
        fs::metadata(folder.path("bus.rs")).unwrap().modified().unwrap(),
        std::time::UNIX_EPOCH
    );
}

#[test]
fn up_to_date_only_compares() {
    let folder = Folder::with(&[("bus.crd", BUS)]);
    folder.run("bus.crd -o bus.rs --up-to-date").assert().code(1);
    assert_eq!(folder.names(), ["bus.crd"]);
    folder.run("bus.crd -o bus.rs").assert().success();
    folder.run("bus.crd -o bus.rs --up-to-date").assert().success();
    let old = folder.read("bus.rs");
    let stale = folder.run("bus.crd -o bus.rs --up-to-date --name Other").assert();
    stale.code(1).stderr_eq("error: `bus.rs` is out of date; [..]\n");
    assert_eq!(folder.read("bus.rs"), old);
}

#[test]
fn wrong_usage_and_io_exit_with_2() {
    let folder = Folder::with(&[("bus.crd", BUS), ("bus.txt", BUS)]);
    for (arguments, message) in [
        ("missing.crd", "error: cannot read `missing.crd`: [..]"),
        ("bus.txt", "error: cannot tell the language of `bus.txt`"),
        ("bus.crd -o nowhere/bus.rs", "error: cannot write `nowhere/bus.rs`: [..]"),
        ("bus.crd -o bus.crd", "error: cannot write `bus.crd`: it is a source of the spec"),
        ("bus.crd --name 2fast", "error: `2fast` cannot name the generated type"),
        ("bus.crd --crate a{b", "error: the option `crate` must be a Rust path, [..]"),
        ("bus.crd --queue-capacity 0", "error: the queue capacity must be from 1 to [..]"),
        ("bus.crd --lang cobol", "error: invalid value 'cobol' [..]"),
        ("bus.crd --up-to-date", "error: the following required arguments [..]"),
    ] {
        folder.run(arguments).assert().code(2).stdout_eq("").stderr_eq(format!("{message}\n..."));
    }
    assert_eq!(folder.read("bus.crd"), BUS);
}

#[test]
fn options_reach_the_generated_code() {
    let library = "library q { relation keep clock put; var all := {||}; { {put} [all.add(1)]; } }";
    let folder = Folder::with(&[("top.crd", "import \"q.crd\""), ("lib/q.crd", library)]);
    let code = folder.output(
        "top.crd -I lib --root q.keep --name Kept --inputs put --queue-capacity 5 --crate hal::rt",
    );
    for expected in [
        "pub struct Kept",
        "The input clock `put`",
        "hal::rt::__private::Queue<u8, 5>",
        "\"q.crd\"",
    ] {
        assert!(code.contains(expected), "no {expected} in {code}");
    }
}

#[test]
fn standard_input_is_a_spec_in_any_usual_encoding() {
    let folder = Folder::with(&[]);
    let windows = format!("\u{feff}{}", BUS.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let code = [BUS.as_bytes(), windows.as_bytes(), &utf16].map(|bytes| {
        folder.run("- --lang clockrdl").stdin(bytes).assert().success().get_output().stdout.clone()
    });
    assert!(String::from_utf8_lossy(&code[0]).contains("pub struct Bus"));
    assert!(code[0] == code[1] && code[0] == code[2]);
}

#[test]
fn json_has_one_record_on_each_line() {
    let faulty = BUS.replace("{spi}", "{sip}").replace("{i2c}", "[1] {i2c}");
    let folder = Folder::with(&[("bus.crd", BUS), ("faulty.crd", &faulty)]);
    let failed = folder.run("faulty.crd --json").assert().code(1).stderr_eq("");
    let lines = String::from_utf8_lossy(&failed.get_output().stdout).into_owned();
    let records: Vec<Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let places: Vec<String> = records
        .iter()
        .map(|record| {
            format!(
                "{} {}:{}:{}",
                record["severity"], record["file"], record["line"], record["column"]
            )
        })
        .collect();
    assert_eq!(places, [r#""error" "faulty.crd":1:45"#, r#""error" "faulty.crd":1:52"#]);
    assert_eq!(records[0]["help"], "did you mean `spi`?");

    let record: Value = serde_json::from_str(&folder.output("bus.crd --json")).unwrap();
    assert_eq!(record["code"], folder.output("bus.crd"));
}

#[test]
fn imports_are_loaded_once_and_may_not_form_a_cycle() {
    let part = "library io { relation bus clock spi; { {spi}; } }";
    let twice = "import \"a/part.crd\" import \"a/../b.crd\" io.bus(clock[x])";
    let folder = Folder::with(&[
        ("top.crd", twice),
        ("a/part.crd", part),
        ("b.crd", "import \"a/part.crd\""),
    ]);
    assert!(folder.output("top.crd").contains("pub struct Bus"));

    fs::write(folder.path("a/part.crd"), format!("import \"../top.crd\" {part}")).unwrap();
    let cycle = "error: these imports form a cycle\n...\n  = note: `top.crd` imports `a/part.crd`, which imports `top.crd`\n...";
    folder.run("top.crd").assert().code(1).stderr_eq(cycle);
}
