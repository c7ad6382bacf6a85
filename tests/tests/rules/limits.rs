//! Huge rules give a result or a clear error, and soon.

use std::time::{Duration, Instant};

use ccsl_tests::extremes::expansion;

use crate::mistakes::errors;

/// Only there to tell a hang from an answer, so it is far above what any of them needs.
const PATIENCE: Duration = Duration::from_secs(30);

/// `Ok` for rules that compile, else words of their error.
#[track_caller]
fn assert_answer(text: &str, expected: Result<(), &str>) {
    let start = Instant::now();
    let found = errors(text);
    let first = found.first().map(|it| it.message());
    match expected {
        Ok(()) => assert_eq!(first, None),
        Err(words) => assert!(first.is_some_and(|it| it.contains(words)), "{first:?}"),
    }
    assert!(start.elapsed() < PATIENCE, "took {:?}", start.elapsed());
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn chain(link: &str, operators: usize) -> String {
    format!("{}A.x > 0;", link.repeat(operators))
}

fn branches(count: usize, last: &str) -> String {
    format!("if A.x == 0: B; {} else: {last}", "elif A.x == 1: B;".repeat(count - 1))
}

#[test]
fn deep_nesting() {
    for link in ["(", "{", "not ", "- ", "if A: ", "switch 1: { == 1: "] {
        assert_answer(&chain(link, 50_000), Err("128"));
    }
    assert_answer(&chain("if A: ", 120), Ok(()));
}

#[test]
fn long_chains() {
    for link in ["A.x + ", "B and ", "B or "] {
        assert_answer(&chain(link, 255), Ok(()));
        assert_answer(&chain(link, 256), Err("256 operators"));
    }
}

#[test]
fn many_branches() {
    assert_answer(&branches(256, "B;"), Ok(()));
    assert_answer(&branches(257, "B;"), Err("256 branches"));
    assert_answer(&(branches(250, "").repeat(100) + "B;"), Err("256 branches"));
    assert_answer(&"if A: B; ".repeat(257), Ok(()));
}

#[test]
fn switches_that_copy_much() {
    let cases = "== 1: B;".repeat(250);
    for subject in ["A.x + ".repeat(250) + "1", format!("\"{}\"", "x".repeat(1 << 20))] {
        assert_answer(&format!("switch {subject}: {{ {cases} }}").repeat(5), Err("262144"));
    }
}

#[test]
fn many_events_rules_and_breaches() {
    let events = |count| numbered(count, |n| format!("event E{n};"));
    assert_answer(&events(4096), Ok(()));
    assert_answer(&events(4097), Err("4096 events"));
    assert_answer(&numbered(4097, |n| format!("E{n};")), Err("4096 events"));
    assert_answer(&"A;".repeat(32_768), Err("32767 rules"));
    assert_answer(&format!("{{ {} }}", "A;".repeat(65_536)), Err("65535 ways"));
}

#[test]
fn long_strings() {
    let compared = |bytes| format!("A.x == \"{}\";", "x".repeat(bytes));
    assert_answer(&compared(4096), Ok(()));
    assert_answer(&compared(4097), Err("4096 bytes"));
    assert_answer("string 4097;", Err("4096"));
}

#[test]
fn the_macro_keeps_within_its_stack() {
    let texts = [
        (chain("A.x + ", 255), true),
        (branches(256, &chain("A.x + ", 255)), true),
        (chain("A.x + ", 50_000), false),
        (chain("if A: ", 50_000), false),
    ];
    for (text, is_accepted) in texts {
        assert_eq!(!expansion("rules", &text).contains("compile_error"), is_accepted);
    }
}
