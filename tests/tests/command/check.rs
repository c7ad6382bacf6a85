//! The subcommand `check`.

use ccsl_tests::corpus;
use serde_json::{Value, json};
use snapbox::str;

use crate::folder::Folder;

const TRAP: &str = "spec Trap {
    clock left, right, join;
    left precedes join;
    right precedes join;
    once: left + right alternates join;
}";

fn check(file: &str, text: &str, options: &str, status: i32) -> Vec<Value> {
    Folder::with(&[(file, text)]).json(format!("check {file} {options}").trim(), status)
}

fn counts(records: &[Value]) -> [u64; 3] {
    ["states", "steps", "deadlocks"].map(|field| records.last().unwrap()[field].as_u64().unwrap())
}

/// The message, the labels and the trace of each finding of a kind.
fn findings(records: &[Value], kind: &str) -> Value {
    let found = records.iter().filter(|record| record["kind"] == kind).map(|finding| {
        let labels = finding["constraints"].as_array().unwrap().iter().map(|it| &it["label"]);
        json!([finding["message"], labels.collect::<Vec<_>>(), finding["trace"]])
    });
    found.collect()
}

#[test]
fn a_deadlock_comes_with_its_causes_and_a_trace_that_replays() {
    let folder = Folder::with(&[("trap.ccsl", TRAP)]);
    folder.run("check trap.ccsl --traces found").assert().code(1).stdout_eq(str![[r#"
error: deadlock after 1 step
  `left` is blocked by `once`
  `right` is blocked by `once`
  `join` is blocked by `precedes_0`
  see `precedes_0: left precedes join` at trap.ccsl:3
  see `once: left + right alternates join` at trap.ccsl:5
  shortest trace:
    right

bounds:
  precedes_0.lead  0 to 1
  precedes_1.lead  0 to 1
  once.lead        0 to 1

faulty: 4 states, 4 steps, 2 deadlocks

"#]]);
    assert_eq!(folder.output("replay trap.ccsl found/1-deadlock.txt"), "accepted: 1 instant\n");
}

#[test]
fn a_proper_finish_is_no_deadlock() {
    let records = check("s.ccsl", "spec S { clock a = always.wait(2); }", "", 0);
    assert_eq!(counts(&records), [3, 2, 0]);
    assert_eq!(records.last().unwrap()["finished"], 1);
}

#[test]
fn a_growing_counter_is_named_and_never_called_fine() {
    let text = "spec S { clock a, b, c = a.every(3); queue: a precedes b; }";
    let records = check("s.ccsl", text, "--max-states 500", 3);
    let growth = findings(&records, "growth");
    assert_eq!((growth.as_array().unwrap().len(), &growth[0][1]), (1, &json!(["queue"])));
    assert_eq!(records.last().unwrap()["verdict"], "inconclusive");
}

#[test]
fn small_bounded_counters_are_not_said_to_grow() {
    let links: String =
        (1..20).map(|to| format!("clock c{to}; c{} precedes c{to} max 2;", to - 1)).collect();
    let records =
        check("s.ccsl", &format!("spec S {{ clock c0; {links} }}"), "--max-states 500", 3);
    assert_eq!(findings(&records, "growth"), json!([]));
}

#[test]
fn too_many_steps_in_one_state_end_the_search() {
    let clocks = Vec::from_iter((0..64).map(|clock| format!("c{clock}")));
    let text =
        format!("spec S {{ clock {}; clock any = {}; }}", clocks.join(", "), clocks.join(" + "));
    assert_eq!(check("s.ccsl", &text, "", 3).last().unwrap()["complete"], false);
}

#[test]
fn independent_parts_do_not_multiply_the_work() {
    let pairs = (0..30).map(|pair| format!("clock a{pair}, b{pair}; a{pair} alternates b{pair};"));
    let pairs: String = pairs.collect();
    let records = check("s.ccsl", &format!("spec S {{ {pairs} }}"), "--max-states 100", 0);
    assert_eq!(counts(&records), [1 << 30, (1 << 60) - (1 << 30), 0]);
    let text = format!("spec S {{ clock beat = always.every(2); {pairs} }}");
    assert_eq!(counts(&check("s.ccsl", &text, "--max-states 100", 0)), [1 << 31, 1 << 61, 0]);
}

#[test]
fn parts_that_cannot_wait_keep_in_step() {
    let text = "spec S { clock a = always.every(2), b = always.every(4); }";
    assert_eq!(counts(&check("s.ccsl", text, "", 0)), [4, 4, 0]);
}

#[test]
fn a_stuck_part_beside_a_free_clock_is_a_warning() {
    let records = check("s.ccsl", &TRAP.replace("join;\n    left", "join, free;\n    left"), "", 0);
    assert_eq!(findings(&records, "partial_deadlock")[0][2], json!(["right"]));
}

#[test]
fn clocks_that_never_tick_and_inputs_that_are_refused_are_warnings() {
    let text =
        "spec S { input irq; clock done, odd; busy: irq alternates done; no: odd == never; }";
    let records = check("s.ccsl", text, "", 0);
    assert_eq!(
        findings(&records, "never_ticks"),
        json!([["`odd` can never tick", ["no"], ["odd"]]])
    );
    let refused = json!([["the input `irq` can be refused", ["busy"], ["irq", "irq"]]]);
    assert_eq!(findings(&records, "refused_input"), refused);
}

#[test]
fn faults_and_the_bounds_of_queues_are_found() {
    let text = "library l { relation r clock put; var q := {||}; { {put} [q.addLast(1)]; } } box: l.r(clock[put])";
    let records = check("s.crd", text, "--queue-capacity 2", 1);
    let fault = json!([["`box` can fault: full queue", ["box"], ["put", "put", "put"]]]);
    assert_eq!(findings(&records, "fault"), fault);
    assert!(
        records.contains(
            &json!({"type": "bound", "name": "box.q", "min": 0, "max": 2, "capacity": 2})
        )
    );
}

#[test]
fn overlaps_open_hidden_clocks_and_two_writers_are_warnings() {
    let text = "library l {
        relation set clock c; ref n; { {c} [n := 1]; [n = 1] {c} [n := 0]; }
        relation loose clock c; clock h := internal clock[h]; { {c}; {c h}; }
        relation top var n := 0; { clock[a] clock[b] x: set(a) y: set(b) z: loose(a) }
    } l.top";
    let records = check("s.crd", text, "", 0);
    let overlaps = findings(&records, "overlap");
    assert_eq!((&overlaps[0][1], overlaps[0][2].as_array().unwrap().len()), (&json!(["x"]), 2));
    let writers = json!([["`x` and then `y` can write `top.n` in one step", ["x", "y"], ["a b"]]]);
    assert_eq!(findings(&records, "two_writers"), writers);
    let open = findings(&records, "open_hidden_clock");
    assert_eq!((&open[0][1], &open[0][2]), (&json!(["z"]), &json!(["a"])));
}

#[test]
fn the_corpus_has_its_known_counts() {
    let Some(clockrdl) = corpus::folder("clockrdl") else { return };
    let run = |file: std::path::PathBuf, options: &str, status| {
        Folder::with(&[]).json(format!("check {} {options}", file.display()).trim(), status)
    };
    for row in corpus::manifest(&clockrdl.join("manifest.tsv")) {
        let root =
            if row["root"] == "-" { String::new() } else { format!("--root {}", row["root"]) };
        let records = run(clockrdl.join(&row["file"]), &root, i32::from(row["deadlocks"] != "0"));
        assert_eq!(
            counts(&records),
            ["states", "steps", "deadlocks"].map(|it| row[it].parse::<u64>().unwrap())
        );
        let shortest = findings(&records, "deadlock")[0][2].as_array().map(Vec::len);
        assert_eq!(shortest, row["shortest_deadlock"].parse().ok());
    }
    let [light, ccsl] = ["light-ccsl", "ccsl"].map(|part| corpus::folder(part).unwrap());
    assert_eq!(counts(&run(light.join("SDF_sdf.lc"), "", 0)), [144, 1251, 0]);
    for file in [light.join("SCP15_scp15-v3.lc"), ccsl.join("trap.ccsl")] {
        assert_eq!(run(file, "", 1)[0]["kind"], "deadlock");
    }
    assert_eq!(run(light.join("CCSL_Primitives_Precedes.lc"), "", 3)[0]["kind"], "growth");
}
