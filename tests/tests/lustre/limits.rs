//! A huge program gives a result or a clear error, and soon.

use std::time::{Duration, Instant};

use crate::verdict::{errors, flow, program};

/// Only there to tell a hang from an answer, so it is far above what any of them needs.
const PATIENCE: Duration = Duration::from_secs(30);

/// `Ok` for a program that compiles, else words of its error.
#[track_caller]
fn assert_answer(spec: &ccsl_codegen::Spec, expected: Result<(), &str>) {
    let start = Instant::now();
    let found = errors(spec);
    let first = found.first().map(|it| it.message());
    match expected {
        Ok(()) => assert_eq!(first, None),
        Err(words) => assert!(first.is_some_and(|it| it.contains(words)), "{first:?}"),
    }
    assert!(start.elapsed() < PATIENCE, "took {:?}", start.elapsed());
}

#[test]
fn huge_arrays() {
    for value in ["(i^2000000000)[0]", "(i^9000^9000)[0][0]", "fby(i; 2000000000; 0)"] {
        assert_answer(&flow(&format!("int = {value}")), Err("262144"));
    }
    assert_answer(&flow("int = fby(i^200000; 200000; 0^200000)[0]"), Err("more than"));
    assert_answer(&flow("int = red<<add; 100000>>(0, map<<delay; 100000>>(i^100000))"), Ok(()));
    assert_answer(&flow("int = fby(i; 100000; 0)"), Ok(()));
}

fn doubling(leaf: &str, main: &str) -> ccsl_codegen::Spec {
    let head = "(i : int) returns (o : int); let o =";
    let level = |n: usize| format!("node f{}{head} f{n}(f{n}(i)); tel\n", n + 1);
    let levels: String = (0..40).map(level).collect();
    program(&format!("node f0{head} {leaf}; tel\n{levels}node main{head} {main}; tel"))
}

#[test]
fn a_hierarchy_that_doubles() {
    assert_answer(&doubling("i + 1", "f40(i)"), Err("more than"));
    assert_answer(&doubling("0 fby i", "f40(i)"), Err("more than"));
    assert_answer(&doubling("0 fby i", "f40(o)"), Err("more than"));
}

#[test]
fn types_and_constants_that_double() {
    let types: String = (0..40).map(|n| format!("type t{} = {{a, b : t{n}}};", n + 1)).collect();
    let node = "node f(i : t40) returns (); let tel";
    assert_answer(&program(&format!("type t0 = int; {types} {node}")), Err("more than"));
    let constants: String = (0..40).map(|n| format!("const k{} = [k{n}, k{n}];", n + 1)).collect();
    let node = "node f() returns (o : bool); let o = k40 = k40; tel";
    assert_answer(&program(&format!("const k0 = 1; {constants} {node}")), Err("more than"));
}

#[test]
fn deep_nesting() {
    for (open, close) in [("(", ")"), ("[", "]"), ("inc(", ")"), ("a[", "]"), ("{x : ", "}")] {
        let text = format!("int = {}i{}", open.repeat(100_000), close.repeat(100_000));
        assert_answer(&flow(&text), Err("128"));
    }
    let ty = format!("{}int{} = i", "{x : ".repeat(100_000), "}".repeat(100_000));
    assert_answer(&flow(&ty), Err("128"));
}

#[test]
fn long_chains() {
    for link in ["i + ", "i -> ", "i fby ", "pre ", "- ", "if c then i else "] {
        assert_answer(&flow(&format!("int = {}i", link.repeat(1000))), Ok(()));
        assert_answer(&flow(&format!("int = {}i", link.repeat(100_000))), Err("4096"));
    }
    assert_answer(&flow(&format!("int{} = i", "^1".repeat(100_000))), Err("more than"));
}

#[test]
fn twenty_thousand_equations() {
    let locals: String = (0..20_000).map(|n| format!("v{n}, ")).collect();
    let chain: String = (0..20_000).map(|n| format!("v{n} = v{} + i;\n", n + 1)).collect();
    let node = |last: &str| {
        program(&format!(
            "node f(i : int) returns (o : int); var {locals} v20000 : int;
             let o = v0; {chain} v20000 = {last}; tel"
        ))
    };
    assert_answer(&node("0 fby o"), Ok(()));
    assert_answer(&node("o"), Err("itself"));
}
