//! Each kind of file, in each form in which people save it.

use std::fs;

use crate::folder::Folder;

const LINK: &str = "// café\nspec Link {\n  input tick;\n  clock send = tick.every(2), ack;\n  send alternates ack;\n}\n";
const SUM: &str =
    "-- café\nnode sum(x, y : int) returns (s : int);\nlet\n  s = x + y + (0 fby s);\ntel\n";
const WATCH: &str = "# café\non REQ: {\n  print REQ.id;\n  ACK within 2;\n}\n";
const TRACE: &str = "# café\ntick send\n-\nack\n";
const CSV: &str = "# café\ntick, send, ack\n1, 1, 0\n0, 0, 0\n0, 0, 1\n";
const VCD: &str = "$comment café $end\n$var wire 1 ! tick $end\n$var wire 1 % send $end\n\
    $enddefinitions $end\n#0 0! 0%\n#10 1! 1%\n";
const LOG: &str = "# café\n1: REQ(id = 7);\n2: ACK;\n3: REQ(id = 8);\n";

/// A file, and a subcommand that shows what was read. The file takes the place of the `*`.
const KINDS: [(&str, &str, &str); 10] = [
    ("ccsl", LINK, "simulate *"),
    (
        "lc",
        "// café\nSpecification S {\n  Clock a, b [\n    Alternates a ~ b\n  ]\n}\n",
        "simulate *",
    ),
    (
        "crd",
        "// café\nlibrary l {\n  relation r clock a b; { {a}; {b}; }\n}\nl.r(clock[a] clock[b])\n",
        "simulate *",
    ),
    ("lus", SUM, "simulate * rows.data"),
    ("tlr", WATCH, "replay * run.evt"),
    ("txt", TRACE, "replay link.ccsl *"),
    ("csv", CSV, "replay link.ccsl *"),
    ("vcd", VCD, "replay link.ccsl *"),
    ("data", "# café\n1 2\n-3 4\n", "simulate sum.lus *"),
    ("evt", LOG, "replay watch.tlr *"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn forms(text: &str) -> [(&'static str, Vec<u8>); 10] {
    let marked = format!("\u{feff}{text}");
    [
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|letter| letter as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no final newline", text.trim_end().into()),
    ]
}

/// The exit status, and both outputs with `*` for the file.
fn run(subcommand: &str, name: &str, bytes: &[u8]) -> (Option<i32>, String) {
    let files = [
        ("link.ccsl", LINK),
        ("sum.lus", SUM),
        ("watch.tlr", WATCH),
        ("rows.data", "1 2\n3 4\n"),
        ("run.evt", LOG),
        (name, ""),
    ];
    let folder = Folder::with(&files);
    fs::write(folder.path(name), bytes).unwrap();
    let (before, after) = subcommand.split_once(" *").unwrap();
    let output = folder.run(before).arg(name).args(after.split_whitespace()).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code(), text.replace(name, "*").replace(name.rsplit('/').next().unwrap(), "*"))
}

#[test]
fn every_form_of_every_kind_reads_as_the_clean_file() {
    for (extension, text, subcommand) in KINDS {
        let name = format!("file.{extension}");
        let clean = run(subcommand, &name, text.as_bytes());
        assert!(clean.0 == Some(0) && !clean.1.is_empty(), "{name}: {clean:?}");
        for (form, bytes) in forms(text) {
            assert_eq!(run(subcommand, &name, &bytes), clean, "{name} with {form}");
        }
        let name = format!("My Documents/my file.{}", extension.to_uppercase());
        assert_eq!(run(subcommand, &name, text.as_bytes()), clean, "{name}");
    }
}

#[test]
fn an_import_may_have_backslashes_spaces_and_capitals() {
    let folder = Folder::with(&[
        ("my lib/Parts.CRD", "library l { relation r clock a b; { {a}; {b}; } }"),
        ("my lib/Depth.CCSL", "const DEPTH = 2;"),
        ("my lib/Link.CCSL", LINK),
        ("my lib/Sum.LUS", SUM),
        ("a.crd", r#"import "my lib\Parts.CRD" l.r(clock[a] clock[b])"#),
        ("a.ccsl", r#"import "my lib\Depth.CCSL"; spec S { clock a, b; a precedes b max DEPTH; }"#),
        (
            "a.lus",
            r#"include "my lib\Sum.LUS" node twice(x : int) returns (y : int); let y = sum(x, x); tel"#,
        ),
        ("a.tlr", r#"import "my lib\Link.CCSL"; on send: ack within 3;"#),
    ]);
    for file in ["a.crd", "a.ccsl", "a.lus", "a.tlr"] {
        assert!(folder.output(&format!("check {file}")).contains("fine"), "{file}");
    }
}

#[test]
fn the_path_of_the_macro_may_have_backslashes() {
    ccsl_macros::ccsl!(struct Pair = r"fixtures\rules\pair.lc");
    assert!(!ccsl_rt::Controller::enabled(&Pair::new()).is_empty());
}

#[test]
fn csv_may_come_from_a_spreadsheet() {
    for csv in [
        "tick;send;ack\n1;1;0\n0;0;0\n0;0;1\n",
        "tick,send,ack\n1,1,0\n\n,,\n0,0,0\n0,0,1\n,,\n,,\n",
        "tick,send,ack\n1,1,\n,,\n,,1\n",
        "Capture of tick and send,,\nTaken on,2026-03-01,\n,,\ntick,send,ack\n1,1,0\n0,0,0\n0,0,1\n",
        "Run 1, second try\ntick;send;ack\n1;1;0\n0;0;0\n0;0;1\n",
        "Time [s];tick;send;ack\n;;;\n0,5;1;1;\n1,0;;;\n;;;\n1,5;;;1\n",
        "tick,send,ack,time_us\n1,1,0,10\n0,0,0,20\n0,0,1,30\n",
        ",tick,send,ack\n0,1,1,0\n1,0,0,0\n2,0,0,1\n",
        "Time/s,tick,send,ack\n0.1,1,1,0\n0.2,0,0,0\n0.3,0,0,1\n",
        "Capture\nVersion,1.0\nTime,tick,send,ack\n0,1,1,0\n  # a pause\n1,0,0,0\n2,0,0,1\n",
        "A title\n# tick,send,ack\n1.000e+00,1.000e+00,0.000e+00\n0,0,0\n0,0,1\n",
        "; Channels: tick, send\n; Samplerate: 1 MHz\ntick;send;ack\n1,0;1,0;0,0\n0;0;0\n0;0;1\n",
        "#,tick,send,ack\n1,1,1,0\n2,0,0,0\n3,0,0,1\n",
        "# tick,send,ack\n1,1,0\n# a \"pause,\"\n0,0,0\n0,0,1\n",
        "Trigger,tick\nCapture of tick, send\ntick,send,ack\n1,1,0\n0,0,0\n0,0,1\n",
        "tick,send,ack,Time (note)\n1,1,0,tick\n0,0,0,\n0,0,1,ack\n",
        ";tick;send;ack\n;1;1;0\n;0;0;0\n;0;0;1\n",
    ] {
        let outcome = run("replay link.ccsl *", "file.csv", csv.as_bytes());
        assert_eq!(outcome, (Some(0), "accepted: 3 instants\n".to_owned()), "{csv}");
    }
}

#[test]
fn what_is_ambiguous_or_only_looks_right_names_its_cause_and_line() {
    let trace = "replay link.ccsl *";
    let cases: [(&str, &str, &[u8], &str); 18] = [
        (trace, "csv", b"tick,send,time\n1,1,\"5 inch\n1,1,x\n", "goes on past its line"),
        (trace, "csv", b"\ntick,time_out\n0,1\n", "no clock `time_out`"),
        (trace, "csv", b"time,tick\n#N/A,1\n", "may or may not be a comment"),
        (trace, "txt", b"-\n\"tick send\n", "is never closed"),
        (trace, "dump", b"\n$var wire 1 ! tick $end", "--format vcd"),
        (trace, "csv", b"tick,send,ack\n,,\n1,1,0\n", "may or may not be an instant"),
        (trace, "csv", b"A title\ntik,snd\n1,1\ntick,send\n", "did you mean `tick`?"),
        (trace, "csv", "\n“tick”,send\n1,1\n".as_bytes(), "write a plain `\"`"),
        (trace, "txt", "tick send\n–\n".as_bytes(), "write a plain `-`"),
        ("simulate sum.lus *", "data", "1 2\n−3 4\n".as_bytes(), "write a plain `-`"),
        ("replay watch.tlr *", "evt", "ACK;\nREQ(id=“a”);\n".as_bytes(), "write a plain `\"`"),
        ("replay watch.tlr *", "evt", b"ACK;\nREQ(id=\"caf\xe9\");\n", "not UTF-8"),
        ("check *", "tlr", b"\nA.id == \"caf\xe9\";", "not UTF-8"),
        ("check *", "tlr", "\non A: A.x ≤ 3;".as_bytes(), "write `<=`"),
        ("check *", "ccsl", "spec S { clock a, b;\na ≺ b; }".as_bytes(), "write `precedes`"),
        (
            "check *",
            "lc",
            "Specification S { Clock a, b [\nPrecedence a ≼ b ] }".as_bytes(),
            "in Light-CCSL `<=`",
        ),
        ("check *", "crd", "\nimport “lib.crd”".as_bytes(), "write a plain `\"`"),
        (
            "check *",
            "lus",
            "node f() returns (c : char);\nlet c = ‘a’; tel".as_bytes(),
            "write a plain `'`",
        ),
    ];
    for (subcommand, extension, bytes, cause) in cases {
        let (status, text) = run(subcommand, &format!("file.{extension}"), bytes);
        assert!(
            status == Some(1) && text.contains(cause) && text.contains("*:2"),
            "{cause}: {text}"
        );
    }
}
