//! How errors and warnings read, and where they point.

use ccsl_codegen::{Diagnostic, Spec};

/// Imports start at the fixtures.
pub fn rules(text: &str) -> Spec {
    Spec::text("test.tlr", text).include(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/rules"))
}

pub fn errors(text: &str) -> Vec<Diagnostic> {
    rules(text).compile().err().map_or(Vec::new(), |error| error.diagnostics().to_vec())
}

fn warnings(text: &str) -> Vec<Diagnostic> {
    rules(text).compile().unwrap_or_else(|error| panic!("{error}")).warnings().to_vec()
}

/// Each text, put on line 2, gives just one diagnostic, which is on its last line and has these words.
#[track_caller]
fn assert_each(diagnose: fn(&str) -> Vec<Diagnostic>, rows: &[(&str, &str)]) {
    let mut faults = String::new();
    for (text, words) in rows {
        let found = diagnose(&format!("true;\n{text}\ntrue;"));
        let line = Some(1 + text.lines().count());
        if !matches!(&found[..], [only] if only.message().contains(words) && only.line() == line) {
            let found = Vec::from_iter(found.iter().map(|it| (it.line(), it.message())));
            faults += &format!("`{text}` gives {found:?}, not \"{words}\"\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn syntax() {
    let rows = [
        ("on A B;", "expected `:`, found `B`"),
        ("on A: ;", "expected an expression, found `;`"),
        ("A B;", "expected `;`, found `B`"),
        ("on A or B: C;", "`on` takes only events and transitions"),
        ("on A: {\non B: C; }", "`on` can only start a line of the top level"),
        ("if A: var x;", "`var` can only start a line of the top level"),
        ("on A: rule r: B;", "`rule` can only start"),
        ("to A from B: C;", "expected `:`, found `from`"),
        ("1 < 2 < 3;", "comparisons do not chain"),
        ("A && B;", "`&&` is not an operator"),
        ("A || B;", "`||` is not an operator"),
        ("!A;", "`!` is not an operator"),
        ("A.x = 1;", "only a variable can be assigned"),
        ("if A: B; else if C: D;", "expected `:`, found `if`"),
        ("else: A;", "found `else`"),
        ("switch 1: { 1: A; }", "expected a case"),
        ("switch 1: { == 1: A; else: B; == 2: C; }", "expected `}`, found `==`"),
        ("once $INIT: A;", "`$INIT` can only follow `on`"),
        ("$now > 1;", "expected `$time` or `$time_alert`"),
        ("on A: B within 10ms;", "`10ms` is not a number"),
        ("1e999 > 1;", "this number is too large"),
        ("(A;", "expected `)`"),
        ("A; };", "found `}`"),
        ("A @ B;", "unexpected character `@`"),
        ("/* A;", "this comment is never closed"),
        ("print \"a;", "this string is never closed"),
        ("var x: int;", "expected a type"),
        ("string 0;", "a number of bytes from 1 to 4096"),
        ("import bus;", "a path in double quotes"),
    ];
    assert_each(errors, &rows);
}

#[test]
fn constructs_refused_by_name() {
    let rows = [
        ("on A: send B;", "`send` statements are not supported"),
        ("space lab: { A; }", "`space` statements are not supported"),
        ("freeze { A; }", "`freeze` statements are not supported"),
        ("for k in A: B;", "`for` statements are not supported"),
        ("k = [1, 2];", "lists are not supported"),
        ("k = {};", "maps are not supported"),
        ("A.x[0] > 1;", "lists and maps are not supported"),
        ("abs(A.x) > 1;", "functions are not supported"),
        ("function f(x): x;", "functions are not supported"),
        ("A.size() > 1;", "functions other than `count()` and `time()`"),
    ];
    assert_each(errors, &rows);
}

#[test]
fn names() {
    let rows = [
        ("speed > 1;", "`speed` is never assigned, declared or imported"),
        ("on start: A;", "there is no event `start`"),
        ("var k;\non k: A;", "`k` is not an event"),
        ("event A(x: u8);\nA.y > 1;", "`A` has no member `y`"),
        ("event A;\nevent A;", "`A` is declared twice"),
        ("event A(x: u8, x: u8);", "`A.x` is declared twice"),
        ("time u8;\ntime u8;", "this is declared twice"),
        ("const K = 1;\nK = 2;", "`K` is not a variable"),
        ("const K = L;", "`L` is not a constant"),
        ("rule r: A;\nrule r: B;", "two rules have the label `r`"),
        ("in A;", "`A` is not a state"),
        ("state_machine A, B;\nstate_machine B, C;", "`B` is a state already"),
        ("state_machine A; state_machine B;\non A->B: C;", "states of different machines"),
        ("var print: u8; print - 1 > 0;", "cannot be called `print`"),
        ("import \"missing.ccsl\";", "missing.ccsl"),
        ("import \"link.tlr\";", "only `.ccsl`, `.lc` and `.crd` files"),
        ("import \"pair.lc\";\nevent left;", "`left` is declared twice"),
        ("import \"pair.lc\";\non lfet: A;", "there is no event `lfet`"),
    ];
    assert_each(errors, &rows);
}

#[test]
fn types() {
    let rows = [
        ("A.count();", "expected a condition, found `f64`"),
        ("once 1: A;", "expected a condition, found a number"),
        ("A.x > 1;\nA.x == \"a\";", "cannot compare `f64` with `string`"),
        ("true + 1 > 1;", "expected a number, found `bool`"),
        ("true < false;", "conditions have no order"),
        ("var k: u8 = 256;", "this number does not fit in `u8`"),
        ("var k: u8;\nk = A.x;", "expected `u8`, found `f64`"),
        ("k = true;\nk = 1;", "expected `bool`, found a number"),
        ("const K = 1 / 0;", "this has no constant value"),
        ("time bool;", "time must be a number"),
        ("string 2;\nA.x == \"abc\";", "this string is longer than 2 bytes"),
        ("$time_alert > 1;", "only while a `from` or `to` rule is awake"),
        ("from $time_alert > 1: A;", "only while a `from` or `to` rule is awake"),
        ("from A: B within 1;", "a deadline needs an `on` or a `once`"),
        ("on A: B within A.x;", "`A.x` is not a constant"),
        ("on A: B within -1;", "an `f64` that is not negative"),
        ("time u8;\non A: B within 255;", "a whole number from 0 to 254"),
        ("time u8;\non A: B within 1.5;", "a whole number from 0 to 254"),
    ];
    assert_each(errors, &rows);
}

#[test]
fn what_could_hide_a_broken_rule_is_warned_of() {
    let rows = [
        ("A.x < Max;", "`Max` is an event, but is used as a number"),
        ("on STOP: A;\non Stop: A;", "`Stop` and `STOP` differ only in case"),
        ("on A: True;", "`True` is an event"),
        ("event START;\non STRAT: A;", "the event `STRAT` is not declared"),
        ("K = 1; K > 0;", "`K` is capitalised like an event"),
        ("on A: k = 1;", "`k` is never read"),
        ("A.count < 3;", "`A.count` is a member, not `A.count()`"),
        ("time u8;\n$time - A.time() < 300;", "no `u8` reaches 300"),
        ("time u16;\n$time < A.time() + 40000;", "half the period of `u16`"),
        ("time u8;\n$time - 300 < A.time();", "half the period of `u8`"),
        ("time u8; var t: f32;\nt = $time; t > 1;", "`t` is a real"),
        ("time u8; var t = 0.5;\nt = $time; t > 1;", "`t` is a real"),
        ("switch A.x: { == 0:\nif B: C; else: D; }", "takes the `else`, not the `switch`"),
        ("if A:\nif B: C; else: D;", "takes the `else`, not the `if`"),
        ("if A:\nif B: C; elif D: E;", "takes the `elif`, not the `if`"),
    ];
    assert_each(warnings, &rows);
}

#[test]
fn their_sound_neighbours_are_not() {
    let text = "time u8; event A(count: u8); A.count < 255; $time < A.time() + 127;
        if A: { if B: C; else: D; } if A: if B: C; on A: if B: C; else: D;
        if A: switch A.count: { == 0: B; else: C; }";
    assert!(warnings(text).is_empty(), "{:?}", warnings(text));
}

#[test]
fn one_run_reports_several_errors() {
    let lines = |text| Vec::from_iter(errors(text).iter().filter_map(Diagnostic::line));
    assert_eq!(
        lines("on A B;\non A: {\nB +;\nC;\nD D; }\nif A A: B; else: C;\nE && F;"),
        [1, 3, 5, 6, 7]
    );
    assert_eq!(lines("on a: {\nb;\nif c:\nd;\nelse: print e; }"), [1, 2, 3, 4, 5]);
}

#[test]
fn no_prefix_of_a_rule_passes_for_a_rule() {
    let rule = "rule r: from A -> B to not ( C or in A ) : { switch D . x % 2 : { < 1 : k += 1 ; } k > 1 ; }";
    let tokens = Vec::from_iter(rule.split(' '));
    for length in 1..=tokens.len() {
        let text = format!("state_machine A, B; {}", tokens[..length].join(" "));
        assert_eq!(errors(&text).is_empty(), length == tokens.len(), "{text}");
    }
}

#[test]
fn indentation_does_not_make_a_block() {
    assert_each(warnings, &[("on A:\n  A.x > 0;\n  A.x < 9;", "a rule of its own")]);
    for text in ["on A:\n  A.x > 0;\nA.x < 9;", "on A: A.x > 0;\n  on B: A;", "  on A: B;\n  A;"] {
        assert!(warnings(text).is_empty(), "{text}");
    }
}
