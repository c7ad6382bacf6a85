//! The subcommands `simulate` and `replay`.

use std::fs;

use serde_json::json;
use snapbox::str;

use crate::folder::Folder;

const LINK: &str = "spec Link {
    input tick;
    clock send = tick.every(2), ack;
    window: send alternates ack;
}";
const CAPTURE: &str = "$timescale 1 ns $end
$scope module analyser $end
$var wire 1 ! D0 $end
$var wire 1 % D1 $end
$var wire 1 & ack $end
$var wire 1 * D3 $end
$upscope $end
$enddefinitions $end
#0 0! 0% 1& 0*
#10 1! 1%
#20 0! 0& 0%
#30 1&
#40 1!
";

fn with(name: &str, trace: &str) -> Folder {
    Folder::with(&[("link.ccsl", LINK), (name, trace)])
}

#[test]
fn inputs_come_from_a_file_and_a_pipe_gets_text() {
    let folder = with("in.txt", "tick\n# a pause\n-\ntick\n-\n");
    assert_eq!(folder.output("simulate link.ccsl in.txt"), "tick send\nack\ntick\n-\n");
    assert_eq!(
        folder.output("simulate link.ccsl in.txt --policy lazy --steps 2"),
        "tick send\n-\n"
    );
    folder.run("simulate link.ccsl in.txt --format diagram").assert().success().stdout_eq(str![[
        r#"
      1
tick ─┸───┸──
send ─┸──────
 ack ───┸────

"#
    ]]);
}

#[test]
fn a_priority_and_a_seed_decide() {
    let folder = with("bus.ccsl", "spec Bus { clock log, brake; log excludes brake; }");
    assert_eq!(folder.output("simulate bus.ccsl --priority brake --steps 2"), "brake\nbrake\n");
    let [one, again, other] =
        [1, 1, 2].map(|seed| folder.output(&format!("simulate link.ccsl --seed {seed}")));
    assert!(one == again && one != other);
    folder.run("simulate bus.ccsl --priority brkae").assert().code(2).stderr_eq(str![[r#"
error: the spec has no clock `brkae`; did you mean `brake`?

"#]]);
}

#[test]
fn what_is_written_replays_with_its_empty_steps() {
    let folder = with("odd.ccsl", "spec Odd { clock instant, time = always.every(3); }");
    for spec in ["link.ccsl", "odd.ccsl"] {
        for file in ["run.txt", "run.CSV", "run.vcd"] {
            folder.output(&format!("simulate {spec} --policy random --steps 200 -o {file}"));
            assert_eq!(folder.output(&format!("replay {spec} {file}")), "accepted: 200 instants\n");
        }
        assert!(folder.read("run.txt").contains("\n-\n"));
    }
}

#[test]
fn a_simulation_says_what_blocks_each_clock() {
    let folder = with("knot.ccsl", "spec Knot { clock a, b; x: a precedes b; y: b precedes a; }");
    folder.run("simulate knot.ccsl").assert().code(1).stdout_eq("").stderr_eq(str![[r#"
error: deadlock at instant 1
  `a` is blocked by `y`
  `b` is blocked by `x`
  see `x: a precedes b` at knot.ccsl:1
  see `y: b precedes a` at knot.ccsl:1

"#]]);
}

#[test]
fn a_refusal_shows_the_step_the_constraints_and_the_alternatives() {
    let folder = with("run.txt", "tick, send\n\ntick\ntick send # too early\nack\n");
    folder.run("replay link.ccsl run.txt").assert().code(1).stdout_eq(str![[r#"
error: `tick send` at instant 3 is refused
  --> run.txt:4
  by `window: send alternates ack` at link.ccsl:4
  allowed instead:
    -
    ack

"#]]);
    let summary = json!({"type": "summary", "verdict": "faulty", "ending": "refused", "instants": 2, "never_occurred": ["ack"]});
    assert_eq!(folder.json("replay link.ccsl run.txt", 1).last(), Some(&summary));
}

#[test]
fn a_capture_has_an_instant_for_each_time_with_a_rising_edge() {
    let folder = with("capture.vcd", CAPTURE);
    let accepted = folder.output("replay link.ccsl capture.vcd --map D0=tick,analyser.D1=send");
    assert_eq!(accepted, "accepted: 3 instants\n");
    let unknown = &folder.json("replay link.ccsl capture.vcd --map D0=tick", 1)[0];
    assert_eq!(
        (&unknown["message"], &unknown["line"]),
        (&json!("the spec has no clock `D1`"), &json!(4))
    );

    let levels = "Time [s],D0,send,ack\n0,0,0,1\n0.1,1,1,1\n0.2,1,0,0\n0.3,1,0,1\n";
    let accepted =
        with("levels.csv", levels).output("replay link.ccsl levels.csv --edges --map D0=tick");
    assert_eq!(accepted, "accepted: 2 instants\n");
}

#[test]
fn channels_may_be_named_like_levels() {
    let folder = with("t.csv", "Time [s],0,1,2\n0.0,0,0,0\n0.1,1,1,0\n0.2,0,0,0\n");
    assert_eq!(
        folder.output("replay link.ccsl t.csv --edges --map 0=tick,1=send"),
        "accepted: 1 instant\n"
    );
}

#[test]
fn dumps_of_other_tools_are_read() {
    let dump = "META samplerate: 1000\n$timezero 0 $end\n$scope interface bus $end\n$var logic 1 ! tick $end\n\
        $var wire 1 $ Channel 0 $end\n$var int 4 % count [3:0] $end\n$upscope $end\n$enddefinitions $end\n\
        #0\nU!\nL$\nbUU-W %\n#1\n0!\n#2\nH!\n1$\n";
    let folder = with("t.vcd", dump);
    let run = folder.run("replay link.ccsl t.vcd --map").arg("Channel 0=send");
    run.assert().success().stdout_eq("accepted: 1 instant\n");
}

#[test]
fn the_signals_of_a_dump_of_ours_can_be_mapped() {
    let folder = with("t.txt", "tick send\n-\n");
    folder.output("simulate link.ccsl t.txt --policy lazy -o t.vcd");
    assert_eq!(folder.output("replay link.ccsl t.vcd --map instant=-"), "accepted: 1 instant\n");
    folder.run("replay link.ccsl t.vcd --map ccsl.clocks.send=-").assert().code(1);
}

#[test]
fn each_1_of_a_vcd_event_is_a_tick_but_for_the_first_values() {
    let dump = "$var event 1 ! tick $end $var event 1 % send $end $enddefinitions $end\n\
        #0 $dumpvars 1! 1% $end\n#1 1! 1%\n#2 1!\n";
    assert_eq!(with("t.vcd", dump).output("replay link.ccsl t.vcd"), "accepted: 2 instants\n");
}

#[test]
fn a_replay_names_the_clocks_that_never_ticked() {
    let folder = with("t.csv", "time,tick,send\n1,1,1\n");
    folder
        .run("replay link.ccsl t.csv")
        .assert()
        .success()
        .stderr_eq("note: never ticked: `ack`\n");
    assert_eq!(folder.json("replay link.ccsl t.csv", 0)[0]["never_occurred"], json!(["ack"]));
}

#[test]
fn traces_are_read_as_people_save_them() {
    let csv = "tick,send,ack\n1,1,0\n0,0,0\n0,0,1\n";
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, Vec<u8>); 6] = [
        ("t.csv", format!("\u{feff}{}", csv.replace('\n', "\r\n")).into()),
        ("t.csv", format!("sep=;\n{}", csv.replace(',', ";")).into()),
        ("t.csv", b"; a capture\n\"ack\"\t tick\tsend\n\tTRUE\t1\n\t\t\n1\tfalse\t0".into()),
        ("t.csv", utf16(csv)),
        ("t.txt", utf16("tick send\r\n-\r\nack\r\n")),
        ("t.log", b"tick\tsend\r-\rack".into()),
    ];
    for (name, bytes) in files {
        let folder = with(name, "");
        fs::write(folder.path(name), &bytes).unwrap();
        let outcome = folder.output(&format!("replay link.ccsl {name}"));
        assert_eq!(outcome, "accepted: 3 instants\n", "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_malformed_trace_is_an_error_with_its_line() {
    for (name, trace, line, message) in [
        ("t.txt", "-\n\ntick sned\n", 3, "the spec has no clock `sned`"),
        ("t.csv", "tick,send\n0,0\n\n1\n", 4, "the row has 1 cells, but the header has 2"),
        ("t.csv", "# run 1\ntick,send\n0,0\n1,2", 4, "`send` is `2`"),
        ("t.csv", "tick,sned\n0,0\n", 1, "the spec has no clock `sned`"),
        ("t.csv", "", 1, "there is no header with the names of clocks"),
        ("t.vcd", "$var wire 8 ! tick $end", 1, "`tick` has 8 bits, but a clock has one"),
        ("t.vcd", "$enddefinitions $end\n#5\n#4\n", 3, "the time goes back from 5 to 4"),
        ("t.vcd", "$enddefinitions $end\n#5\n1?\n", 3, "no signal has the code `?`"),
    ] {
        let error = &with(name, trace).json(&format!("replay link.ccsl {name}"), 1)[0];
        assert_eq!((&error["line"], &error["message"]), (&json!(line), &json!(message)), "{trace}");
    }
}

#[test]
fn a_failed_simulation_leaves_the_old_file_and_its_input_alone() {
    let folder =
        Folder::with(&[("link.ccsl", LINK), ("in.txt", "tick\ntock\n"), ("out.csv", "old")]);
    folder.run("simulate link.ccsl in.txt -o out.csv").assert().code(1);
    folder.run("simulate link.ccsl in.txt --steps 1 -o in.txt").assert().code(2);
    assert_eq!(
        (folder.read("out.csv"), folder.read("in.txt")),
        ("old".into(), "tick\ntock\n".into())
    );
    assert_eq!(folder.names(), ["in.txt", "link.ccsl", "out.csv"]);
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let specs = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/specs");
    let picture =
        Folder::with(&[]).output(&format!("simulate {specs}/sampler.ccsl --steps 40 --format svg"));
    assert_eq!(picture, include_str!("../../../docs/sampler.svg"));
}
