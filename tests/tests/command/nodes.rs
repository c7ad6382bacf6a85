//! `check` and `simulate` on Lustre programs.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};

use serde_json::json;
use snapbox::str;

use crate::folder::Folder;

const TOTAL: &str =
    "node total(add : bool; amount : int when add) returns (sum : int when add; last : int);
let
    sum = amount + (0 -> pre sum);
    last = merge add sum ((0 fby last) when not add);
    assert last < 10;
tel";

const ECHO: &str = "type colour = enum {Red, Green}; point = {x : float, y : real};
node echo(c : char; k : colour; p : point^1; u : ushort) returns (d : char; l : colour; q : point^1; v : ushort);
let d, l, q, v = (c, k, p, u); tel";

#[track_caller]
fn simulated(program: &str, inputs: &str) -> String {
    Folder::with(&[("f.lus", program), ("in.data", inputs)]).output("simulate f.lus in.data")
}

#[test]
fn inputs_come_from_a_file_or_a_pipe_and_a_failed_assertion_stops_nothing() {
    let (inputs, outputs) = ("t 4\nf _\nt 7\nt -5\n", "4 4\n_ 4\n11 11\n6 6\n");
    let folder = Folder::with(&[("total.lus", TOTAL), ("in.data", inputs)]);
    for arguments in ["simulate total.lus in.data", "simulate total.lus -", "simulate total.lus"] {
        let run = folder.run(arguments).stdin(inputs).assert().success().stdout_eq(outputs);
        run.stderr_eq("instant 3: `assert last < 10` fails at total.lus:5\n");
    }
    assert_eq!(folder.output("simulate total.lus in.data --steps 2 -o out.data"), "");
    assert_eq!(folder.read("out.data"), "4 4\n_ 4\n");
    folder.run("simulate total.lus in.data -o in.data").assert().code(2);
    let records = folder.json("simulate total.lus in.data", 0);
    assert_eq!(records[1], json!({ "type": "step", "instant": 2, "outputs": { "last": 4 } }));
    assert_eq!((&records[3]["type"], &records[3]["instant"]), (&json!("assertion"), &json!(3)));
    assert_eq!(
        records[5],
        json!({ "type": "summary", "verdict": "fine", "ending": "complete", "instants": 4, "failed_assertions": 1 })
    );
}

#[test]
fn each_line_of_a_pipe_is_answered_before_the_next_is_read() {
    let folder = Folder::with(&[("f.lus", "node f(x : int) returns (y : int); let y = -x; tel")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_command-under-test"));
    command.arg("simulate").arg(folder.path("f.lus")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in 1..4 {
        writeln!(child.stdin.as_ref().unwrap(), "{number}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("-{number}"));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_node_without_inputs_takes_steps_or_empty_lines() {
    let program = "node f() returns (n : int); let n = 0 fby (n + 1); tel";
    assert_eq!(Folder::with(&[("f.lus", program)]).output("simulate f.lus --steps 3"), "0\n1\n2\n");
    assert_eq!(simulated(program, "\n# no instant\n\n"), "0\n1\n");
}

#[test]
fn what_is_printed_reads_back_exactly() {
    let rows =
        "'#' Green 0.1 0.30000000000000004 65535\n' ' Red -0. 1e300 0\n'\\xff' Red -inf NaN 8\n";
    assert_eq!(simulated(ECHO, rows), rows);
    let folder = Folder::with(&[("f.lus", ECHO), ("in", "'a' Green 0.5 inf 3")]);
    let outputs = json!({ "d": "a", "l": "Green", "q": [{ "x": 0.5, "y": "inf" }], "v": 3 });
    assert_eq!(folder.json("simulate f.lus in", 0)[0]["outputs"], outputs);
}

#[test]
fn input_files_are_read_as_people_save_them() {
    let text = "\u{feff}# add amount\r\nt\t1 # first\r\n\r\nf\u{a0}_\rtrue 2";
    let folder = Folder::with(&[("total.lus", TOTAL)]);
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        fs::write(folder.path("in"), bytes).unwrap();
        assert_eq!(folder.output("simulate total.lus in"), "1 1\n_ 1\n3 3\n");
    }
}

#[test]
fn a_wrong_row_is_an_error_with_its_line_and_its_input() {
    for (program, row, words) in [
        (TOTAL, "t", "`amount` has no value"),
        (TOTAL, "t 1 2", "`2` follows the last input, `amount`"),
        (TOTAL, "1 1", "`add` takes `t` or `f`, not `1`"),
        (TOTAL, "t 1.5", "`amount` takes an integer"),
        (TOTAL, "f 1", "`amount` is present, but its clock `base on add` is quiet"),
        (TOTAL, "t _", "`amount` is absent, but its clock `base on add` ticks"),
        (TOTAL, "_ 1", "`add` is absent"),
        (ECHO, "a Red 1. 1. 1", "`c` takes a character"),
        (ECHO, "'a' Blue 1. 1. 1", "`k` takes one of Red, Green"),
        (ECHO, "'a' Red 1e99 1. 1", "`p[0].x` takes a float"),
        (ECHO, "'a' Red 1. _ 1", "`p[0].y` takes a real"),
        (ECHO, "'a' Red 1. 1. 65536", "`u` takes an integer from 0 to 65535"),
    ] {
        let folder = Folder::with(&[("f.lus", program), ("in", &format!("# inputs\n{row}\n"))]);
        let error = folder.json("simulate f.lus in", 1).remove(0);
        assert!(error["message"].as_str().unwrap().contains(words), "{error}");
        assert_eq!((&error["file"], &error["line"]), (&json!("in"), &json!(2)));
    }
}

#[test]
fn nil_is_carried_cell_by_cell() {
    let program = "node f(x : int) returns (a : int^2; same : bool; item, quotient, chosen : int);
        let
            a = [x, pre x];
            same = a = [x + 1, 0];
            item = a[x];
            quotient = 6 div x;
            chosen = if x = 0 then 7 else quotient;
        tel";
    assert_eq!(simulated(program, "0\n1\n2\n"), "0 nil nil 0 nil 7\n1 0 f 0 6 6\n2 1 f nil 3 3\n");
}

#[test]
fn a_nil_clock_spoils_what_it_gates_for_good() {
    let program = "node f(b : bool) returns (c : bool; n : int when c);
        let c = pre b; n = 0 fby (n + 1); tel";
    assert_eq!(simulated(program, "t\nf\nt\n"), "nil nil\nt nil\nf _\n");
}

#[test]
fn branches_advance_when_not_taken_and_a_false_cycle_runs() {
    let program = "node pair(a, b : int) returns (x, y : int); let x = a; y = 0 fby b; tel
        node f(c : bool) returns (n : int);
        var m, k : int;
        let m, k = pair(k + 1, m); n = if c then 0 fby m else -1; tel";
    assert_eq!(simulated(program, "f\nf\nt\n"), "-1\n-1\n2\n");
}

#[test]
fn a_long_chain_of_equations_needs_no_long_stack() {
    const LENGTH: usize = 50_000;
    let locals = Vec::from_iter((0..=LENGTH).map(|at| format!("v{at}"))).join(", ");
    let chain = String::from_iter((0..LENGTH).map(|at| format!("v{at} = v{} + 1;\n", at + 1)));
    let program = format!(
        "node f(x : int) returns (y : int); var {locals} : int; let y = v0; {chain} v{LENGTH} = x; tel"
    );
    assert_eq!(simulated(&program, "1\n"), format!("{}\n", LENGTH + 1));
}

#[test]
fn check_sums_up_the_main_node() {
    let late = "node f(x : int) returns (y : int); let y = pre x; tel";
    let folder = Folder::with(&[("total.lus", TOTAL), ("late.lus", late)]);
    folder.run("check total.lus").assert().success().stdout_eq(str![[r"
node total
  input  add : bool
  input  amount : int, on the clock base on add
  output sum : int, on the clock base on add
  output last : int
fine: 2 inputs, 2 outputs, 1 assertion

"]]);
    let summary = folder.json("check total.lus", 0).remove(0);
    assert_eq!(
        summary["inputs"][1],
        json!({ "name": "amount", "type": "int", "clock": "base on add" })
    );
    assert_eq!(summary["assertions"][0]["line"], 5);
    assert_eq!(folder.json("check late.lus", 0)[0]["severity"], "warning");
    assert_eq!(folder.json("check late.lus --strict", 1)[0]["class"], "initialisation");
}

#[test]
fn what_only_a_controller_can_do_is_wrong_usage() {
    let folder = Folder::with(&[("f.lus", TOTAL), ("in", "t 1")]);
    for (arguments, words) in [
        ("replay f.lus in", "`replay`"),
        ("graph f.lus", "`graph`"),
        ("check f.lus --max-states 5", "`--max-states`"),
        ("check f.lus --traces found", "`--traces`"),
        ("simulate f.lus in --policy eager", "`--policy`"),
        ("simulate f.lus in --seed 1", "`--seed`"),
        ("simulate f.lus in --edges", "`--edges`"),
        ("simulate f.lus in -o run.vcd", "only text"),
    ] {
        let error = folder.json(arguments, 2).remove(0);
        assert!(error["message"].as_str().unwrap().contains(words), "{error}");
    }
}
