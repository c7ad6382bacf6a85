//! Whether a program compiles, and how its errors read.

use ccsl_codegen::{Diagnostic, Spec};

/// What [`body`] puts before its node.
const DECLARATIONS: &str = "
type mode = enum {Off, Low, High}; point = {x : int, y : real};
const N : int = 3;
function inc(a : int) returns (b : int); let b = a + 1; tel
function add(a, b : int) returns (s : int); let s = a + b; tel
function sign(a : int) returns (b : bool); let b = a < 0; tel
function tap(a : int) returns (b : int; z : bool); let b = a + 1; z = a = 0; tel
function carry(a, b : int) returns (s : int; z : bool); let s = a + b; z = s = 0; tel
function less(a, b : int) returns (z : bool); let z = a < b; tel
node gate(k : bool; a : int) returns (b : int when k); let b = a when k; tel
node hold(a : int when k; k : bool) returns (b : int); let b = merge k a 0; tel
node odd(a : int) returns (k : bool; b : int when k); let k = a mod 2 = 1; b = a when k; tel
node delay(a : int) returns (b : int); let b = 0 fby a; tel
node cross(a, b : int) returns (p, q : int); let p = a; q = b; tel
";
const INPUTS: &str = "i, j : int; r : real; c, d : bool; m : mode; p : point; a : int^3; \
    g : int^3^2; bits : bool^3; ic : int when c; dc : bool when c; ac : int^3 when c";

pub fn program(text: &str) -> Spec {
    Spec::text("test.lus", text)
}

/// A node with inputs of many kinds, from `OUTPUTS || EQUATIONS`, perhaps with `LOCALS ||` between.
pub fn body(text: &str) -> Spec {
    let (outputs, rest) = text.split_once(" || ").expect("outputs and equations");
    let (locals, equations) = rest
        .split_once(" || ")
        .map_or((String::new(), rest), |(locals, rest)| (format!("var {locals};"), rest));
    program(&format!(
        "{DECLARATIONS}node main({INPUTS}) returns ({outputs}); {locals}\nlet\n{equations};\ntel"
    ))
}

/// An output of a type, perhaps with a clock, from `TYPE = VALUE`.
pub fn flow(text: &str) -> Spec {
    let (ty, value) = text.split_once(" = ").expect("a type and a value");
    body(&format!("o : {ty} || o = {value}"))
}

pub fn errors(spec: &Spec) -> Vec<Diagnostic> {
    spec.compile().err().map_or(Vec::new(), |error| error.diagnostics().to_vec())
}

/// Each row has a rule, a text that keeps it, one that breaks it, and words of the error, which is
/// of `class`.
#[track_caller]
pub fn assert_rules(class: &str, make: impl Fn(&str) -> Spec, rows: &[[&str; 4]]) {
    let mut faults = String::new();
    for [rule, good, bad, words] in rows {
        if let Err(error) = make(good).compile() {
            faults += &format!("{rule}: `{good}` is refused:\n{error}\n");
        }
        let found = errors(&make(bad));
        let fits = |it: &Diagnostic| it.class() == Some(class) && it.to_string().contains(words);
        if !found.first().is_some_and(fits) {
            faults +=
                &format!("{rule}: no {class} error with \"{words}\" for `{bad}`: {found:?}\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// The labels of the first error, each with the text that it underlines.
pub fn labels(spec: &Spec) -> Vec<(String, String)> {
    let rendered = errors(spec).first().expect("an error").to_string();
    let (mut source, mut found) = ("", Vec::new());
    for (margin, line) in rendered.lines().filter_map(|line| line.split_once(" | ")) {
        if !margin.trim().is_empty() {
            source = line;
        } else if let Some(start) = line.find(['^', '-']) {
            let (marks, label) = line[start..].split_once(' ').expect("one label a line");
            found.push((source[start..start + marks.len()].to_owned(), label.to_owned()));
        }
    }
    found
}
