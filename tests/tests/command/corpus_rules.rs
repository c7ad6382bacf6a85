//! `replay` against what the original engine recorded for its own examples.

use std::{collections::BTreeSet, fs};

use ccsl_codegen::Spec;
use ccsl_tests::corpus;

use crate::folder::Folder;

#[derive(Clone, Debug, Default, PartialEq)]
struct Instant {
    broken_lines: BTreeSet<u64>,
    prints: Vec<String>,
}

/// Numbers are compared by value.
fn normal(print: &str) -> String {
    print.parse::<f64>().map_or(print.to_owned(), |number| number.to_string())
}

/// The first instant is `$INIT`.
fn recorded(transcript: &str) -> Vec<Instant> {
    let mut instants: Vec<Instant> = Vec::new();
    for (head, rest) in transcript.lines().filter_map(|line| line.split_once(':')) {
        let rest = rest.trim();
        if head.parse::<f64>().is_ok() && !rest.starts_with("by ") {
            instants.push(Instant::default());
        } else if let Some(print) = rest.strip_prefix("<<").and_then(|it| it.strip_suffix(">>")) {
            instants.last_mut().unwrap().prints.push(normal(print.trim()));
        } else if let Some((line, _)) = rest.split_once(':').filter(|_| rest.ends_with("broken")) {
            instants.last_mut().unwrap().broken_lines.insert(line.parse().unwrap());
        }
    }
    instants
}

#[test]
fn the_examples_of_rules_give_the_recorded_verdicts_lines_and_prints() {
    let Some(cases) = corpus::folder("rules") else { return };
    let (logs, mut repeats) = (corpus::files(&cases, "evt"), 0);
    for log in &logs {
        let read = |extension| fs::read_to_string(log.with_extension(extension)).unwrap();
        let (folder, transcript) = (
            Folder::with(&[("x.tlr", &read("tlr")), ("x.evt", &read("evt"))]),
            read("upstream.txt"),
        );
        let records = folder.json("replay x.tlr x.evt", transcript.contains("[FAIL]").into());
        let number = |value: &serde_json::Value| value.as_u64().unwrap() as usize;
        let mut ours = vec![Instant::default(); number(&records.last().unwrap()["instants"]) + 1];
        for record in &records {
            if record["type"] == "violation" {
                ours[number(&record["entry"])]
                    .broken_lines
                    .insert(record["line"].as_u64().unwrap());
            } else if record["type"] == "print" {
                ours[number(&record["instant"])]
                    .prints
                    .push(normal(record["text"].as_str().unwrap()));
            }
        }
        // Against its own manual, that engine skips a `once` whose event also occurred the instant before.
        if log.ends_with("state_machine.evt") {
            for (before, now) in ours.clone().iter().zip(&mut ours[1..]) {
                let is_repeat = |it: &mut String| it.contains("once") && before.prints.contains(it);
                repeats += now.prints.extract_if(.., is_repeat).count();
            }
        }
        assert_eq!(ours, recorded(&transcript), "{}", log.display());
    }
    assert_eq!((logs.len(), repeats), (7, 18));
    Spec::file(cases.join("dude.tlr")).compile().unwrap();
}
