//! `check` and `replay` on temporal rules.

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
};

use serde_json::{Value, json};
use snapbox::str;

use crate::folder::Folder;

const LINK: &str = "time u8;
event REQ(length: u8, urgent: bool, spare: i8);
rule answered: on REQ: ACK within 10;
rule short: from OPEN to SHUT: REQ.length + 1 <= 64 or REQ.urgent;
on $INIT: print \"ready\";";

#[track_caller]
fn replayed(rules: &str, log: &str, status: i32) -> Vec<Value> {
    Folder::with(&[("x.tlr", rules), ("x.evt", log)]).json("replay x.tlr x.evt", status)
}

fn field(records: &[Value], kind: &str, name: &str) -> Value {
    records.iter().filter(|it| it["type"] == kind).map(|it| it[name].clone()).collect()
}

#[test]
fn a_violation_is_explained_and_the_end_lists_what_is_left() {
    let log =
        "1: OPEN;\n\"main.c\":7: 250: REQ(length=64, urgent=0);\n261: REQ(length=1, urgent=0);\n";
    let folder = Folder::with(&[("x.tlr", LINK), ("x.evt", log)]);
    folder.run("replay x.tlr x.evt").assert().code(1).stderr_eq("").stdout_eq(str![[r#"
0: ready
violation of `short: from OPEN to SHUT: REQ.length + 1 <= 64 or REQ.urgent` at x.tlr:4
  by `REQ(length=64, urgent=0)` at time 250 (entry 2, x.evt:2, from main.c:7)
  line 4: `REQ.length + 1 <= 64 or REQ.urgent` is false
    `REQ.length` is 64
    `REQ.length + 1` is 65
    `REQ.urgent` is false
  awake since time 1 (x.evt:1)
violation of `answered: on REQ: ACK within 10` at x.tlr:3
  by `REQ(length=1, urgent=0)` at time 261 (entry 3, x.evt:3)
  line 3: `ACK within 10` is late
    running since time 250 (x.evt:2)
open: `ACK within 10` of `answered` at x.tlr:3, since time 261 (x.evt:3)
skipped: 1 statement of `short` at x.tlr:4
never occurred: `ACK`, `SHUT`
faulty: 3 instants, 2 violations, 1 open deadline

"#]]);
    let records = folder.json("replay x.tlr x.evt", 1);
    let kinds = ["print", "violation", "violation", "open", "skipped", "summary"];
    assert_eq!(Vec::from_iter(records.iter().map(|it| &it["type"])), kinds);
    assert_eq!(field(&records, "violation", "line"), json!([4, 3]));
    assert_eq!(Vec::from_iter(records.iter().filter_map(|it| it.get("entry"))), [2, 3]);
    assert_eq!(records[1]["causes"][0]["values"]["REQ.length"], "64");
    assert_eq!(records[2]["causes"][0]["since"], json!({ "time": 250, "log_line": 2 }));
}

#[test]
fn entries_are_counted_in_every_form() {
    let log =
        "A; 1: { A; B;\nA; } # A;\n2: A & B; 0x3: ; // A;\n3.0\n:\nio.a; 4: {}; 5: {A();}; A;";
    let records = replayed("on $INIT: false;\non A: { false; $time < 0; }", log, 1);
    assert_eq!(field(&records, "violation", "entry"), json!([0, 1, 2, 4, 5, 9, 10]));
    assert_eq!(field(&records, "violation", "time"), json!([0, 0, 1, 1, 2, 5, 5]));
    assert_eq!(field(&replayed("on $INIT: false;", "", 1), "violation", "entry"), json!([0]));
}

#[test]
fn values_are_exact_and_a_guessed_member_takes_any_kind() {
    let rules = "time u64; event N(v: i64); on N: print $time, N.v; on G: print G.a, G.a == G.b;";
    let log = r#"9007199254740993: N(v=-0x10); N(v=9007199254740993.0, other='"'); N(v=1.5e3);
        G(a="1", b=1); G(a='x\', b="x\"); G(a=true, b=1); G(a=1.0, b=1); G(a=-inf, b=NaN);
        G(a=9007199254740993, b=9007199254740992);"#;
    let prints = json!([
        "9007199254740993 -16",
        "9007199254740993 9007199254740993",
        "9007199254740993 1500",
        "1 false",
        "x\\ true",
        "true false",
        "1 true",
        "-inf false",
        "9007199254740993 false",
    ]);
    assert_eq!(field(&replayed(rules, log, 0), "print", "text"), prints);
}

#[test]
fn each_flaw_of_a_log_is_an_error_with_its_line() {
    for (entry, message) in [
        ("4: ACK;", "time goes back from 5 to 4"),
        ("5.5: ACK;", "must be a whole number"),
        ("1x: ACK;", "expected a time"),
        ("6 ACK;", "expected `:` after the time"),
        ("6:", "found the end of the log"),
        ("ACK", "found the end of the log"),
        ("ACK ACK;", "expected `;` or `&`"),
        ("ACK &;", "expected an event"),
        (";", "expected an event"),
        ("}", "expected an event"),
        ("{ ACK;", "never closed"),
        ("{ 6: ACK; }", "expected an event"),
        ("ACK€;", "unexpected character `€`"),
        ("\"f\": ACK;", "the number of a line"),
        ("X(a=\"b);\n\");", "does not end"),
        ("X(a=b);", "expected a value"),
        ("X(a=1", "expected `,` or `)`"),
        ("X(a=1, a=1);", "`a` is there twice"),
        ("ACK & ACK;", "`ACK` is there twice"),
        ("REQ(length=1);", "`REQ` lacks `urgent`"),
        ("REQ(length=256, urgent=0);", "from 0 to 255, not `256`"),
        ("REQ(length='1', urgent=0);", "not a string"),
        ("REQ(length=1, urgent=2);", "`REQ.urgent` must be `true`"),
        ("REQ(length=1, urgent=1, spare=-129);", "from -128 to 127"),
    ] {
        let records = replayed(LINK, &format!("5: ACK;\n{entry}"), 1);
        let [print, error] = &records[..] else { panic!("{entry}: {records:?}") };
        assert_eq!((&print["text"], &error["line"]), (&json!("ready"), &json!(2)), "{entry}");
        assert!(error["message"].as_str().unwrap().contains(message), "{entry}: {error}");
    }
}

#[test]
fn what_may_hide_a_violation_is_warned_of_once() {
    for (rules, log, status, message) in [
        ("not ERROR;", "Error; Error;", 0, "the rules name `ERROR`"),
        ("not A;", "9007199254740993: B; 9007199254740995: B;", 0, "rounds the time"),
        ("time u8; on A: B within 9;", "A; 256: ; 257: B;", 3, "whole period"),
        ("time u8; from A: $time_alert < 9;", "A; 256: ; 257: ;", 3, "whole period"),
        ("time u8; on B: $time - A.time() < 9;", "A; 256: B; 300: B;", 1, "whole period"),
        ("time u8; on A: t = $time; on B: $time - t < 9;", "A; 256: B;", 3, "whole period"),
    ] {
        let warnings = field(&replayed(rules, log, status), "diagnostic", "message");
        let [warning] = &warnings.as_array().unwrap()[..] else { panic!("{rules}: {warnings}") };
        assert!(warning.as_str().unwrap().contains(message), "{warning}");
    }
}

#[test]
fn a_closed_output_hides_no_violation() {
    let folder = Folder::with(&[("x.tlr", "on A: print 1; not B;")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_command-under-test"));
    command.arg("replay").arg(folder.path("x.tlr")).arg("-");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"A; A; B;").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn rules_that_import_a_spec_read_its_traces() {
    let folder = Folder::with(&[
        ("pair.ccsl", "spec Pair { clock a, b; a alternates b; }"),
        ("x.tlr", "import \"pair.ccsl\"; time u32; on a: b within 1;"),
        ("run.txt", "a\nb\na\n-\nb\n"),
        ("run.csv", "a,B\n1,0\n0,1\n1,0\n0,0\n0,1\n"),
    ]);
    let utf16 = "\u{feff}a;\r\n1: b; a; 2: ; 3: b;".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(folder.path("run.evt"), Vec::from_iter(utf16)).unwrap();
    for log in ["run.txt", "run.csv --map B=b", "run.evt"] {
        let records = folder.json(&format!("replay x.tlr {log}"), 1);
        assert_eq!(field(&records, "violation", "entry"), json!([5]), "{log}");
    }
}

#[test]
fn check_lists_the_contents_and_the_rest_is_refused() {
    let folder =
        Folder::with(&[("x.tlr", "on A: n += A.x;\nn < 3;"), ("x.evt", ""), ("x.csv", "")]);
    folder.run("check x.tlr").assert().success().stdout_eq(str![[r#"
time f64
event A(x: f64)
var n: f64 = 0
rule `on_0: on A: n += A.x` at x.tlr:1
rule `always_1: n < 3` at x.tlr:2
fine: 1 event, 1 variable, 2 rules

"#]]);
    assert_eq!(folder.json("check x.tlr", 0)[0]["events"][0]["members"][0]["name"], "x");
    for arguments in [
        "simulate x.tlr",
        "graph x.tlr",
        "check x.tlr --max-states 9",
        "replay x.tlr x.evt --edges",
        "replay x.tlr x.csv",
        "replay x.tlr missing.evt",
    ] {
        folder.run(arguments).assert().code(2).stdout_eq("");
    }
}
