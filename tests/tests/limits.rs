//! Specs of any size either compile or are refused with the limit that they pass.

use ccsl_codegen::Spec;
use proptest::{prelude::*, test_runner::RngSeed};
use quote::ToTokens;

fn compile(text: &str) -> Result<String, String> {
    let compiled = Spec::text("spec.crd", text).compile();
    compiled
        .map(|generated| generated.code().to_owned())
        .map_err(|error| error.diagnostics()[0].message().to_owned())
}

fn relation(declarations: &str, action: &str) -> String {
    format!(
        "library l {{ relation r clock a; {declarations} {{ {{a}} [{{ {action} }}]; }} }} l.r(clock[a])"
    )
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let message = compile(text).err().unwrap_or_else(|| "it compiles".to_owned());
    assert!(message.contains(expected), "{message}");
}

#[test]
fn deep_nesting_is_refused() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("-", ""), ("{|", "|}"), ("{x = ", "}"), ("f(", ")"), ("n[", "]")]
    {
        let nest = format!("n := {}n{}", open.repeat(100_000), close.repeat(100_000));
        assert_refused(&relation("var n := 0;", &nest), "nested more than 128");
    }
    assert_refused(&relation("", &"if true {".repeat(100_000)), "nested more than 128");
    assert_refused(&"library l {".repeat(100_000), "nested more than 128");
}

#[test]
fn long_chains_compile_up_to_a_limit() {
    let sum = |terms: usize| relation("var n := 0;", &format!("n := n{}", " + n".repeat(terms)));
    assert!(compile(&sum(4000)).is_ok());
    assert_refused(&sum(100_000), "operators in one chain");
}

#[test]
fn lists_of_lists_parse_in_polynomial_time() {
    let list = (0..15).fold("[0 0]".to_owned(), |inner, _| format!("[[0 0] {inner}]"));
    assert!(compile(&relation(&format!("const n := {list}.size;"), "")).is_ok());
}

#[test]
fn endless_evaluation_is_refused() {
    assert_refused(
        &relation("const n := f(); def f { var on := true; while true { on := !on } }", ""),
        "more than 10000000 steps",
    );
    assert_refused(
        &relation("const n := f(); def f { return f() }", ""),
        "nested more than 10000 deep",
    );
}

#[test]
fn huge_values_are_refused() {
    assert_refused(&relation("var n := array(2000000000);", ""), "not 2000000000");
    let doubling = numbered(40, |level| format!("v{} := [v{level} v{level} v{level}]", level + 1));
    for spec in [
        relation(&format!("const v0 := 0 {doubling};"), ""),
        relation("", &format!("var v0 := 0 {doubling};")),
    ] {
        assert_refused(&spec, "holds more than 262144 values");
    }
}

#[test]
fn a_doubling_hierarchy_is_refused() {
    let levels = numbered(40, |level| format!("relation r{} {{ r{level} r{level} }}", level + 1));
    assert_refused(
        &format!("library l {{ relation r0 {{ {{}}; }} {levels} }} l.r40"),
        "more than 32768 instances",
    );
}

#[test]
fn a_doubling_call_tree_stays_small_up_to_a_limit() {
    let functions = numbered(40, |level| format!("def f{} {{ f{level}() f{level}() }}", level + 1));
    let spec = |action| relation(&format!("var n := 0; def f0 {{ n += 1 }} {functions}"), action);
    assert!(compile(&spec("f21()")).unwrap().len() < 30_000);
    assert_refused(&spec("f22()"), "more than 4194304 calls");
    assert_refused(&spec("f40()"), "more than 4194304 calls");
}

#[test]
fn else_if_is_no_nesting() {
    let branches = |count, last: &str| {
        numbered(count, |number| format!("if n = {number} {{ n += 1 }} else")) + "{" + last + "}"
    };
    assert!(compile(&relation("var n := 0;", &branches(256, "n := 0"))).is_ok());
    for action in [branches(257, ""), branches(200, &branches(57, "")), branches(100_000, "")] {
        assert_refused(&relation("var n := 0;", &action), "more than 256 branches");
    }
}

#[test]
fn code_too_long_to_lay_out_is_still_rust_that_rustfmt_skips() {
    let asserts = format!("assert {};", "a".repeat(1000)).repeat(2200);
    let text = format!(
        "type t = enum {{ A }}; type u = t; node f({} : bool; x : u) returns (); let {asserts} tel",
        "a".repeat(1000)
    );
    let generated = Spec::text("long.lus", text).compile().unwrap();
    assert!(generated.code().lines().any(|line| line.len() > 1_000_000), "it is laid out");
    let items = syn::parse_file(generated.code()).unwrap().items;
    let skips =
        |item: &syn::Item| item.to_token_stream().to_string().matches("rustfmt :: skip").count();
    assert!(items.len() > 4 && items.iter().all(|item| skips(item) == 1));
}

/// `clocks` clocks, and for each pair that `links` gives, a relation that couples the two by its state.
fn network(clocks: usize, links: impl Iterator<Item = (usize, usize)>) -> String {
    let causes = "relation causes clock a b; var d := 0; { [d < 2] {a} [d += 1]; [d > 0] {b} [d -= 1]; {a b}; }";
    let clocks = numbered(clocks, |clock| format!("clock[c{clock}]"));
    let links: String = links.map(|(from, to)| format!("causes(c{from} c{to})\n")).collect();
    format!("library l {{ {causes} relation top {{ {clocks} {links} }} }} l.top")
}

#[test]
fn there_can_be_1024_visible_clocks() {
    let pipeline = |clocks: usize| network(clocks, (1..clocks).map(|clock| (clock - 1, clock)));
    let logic = |code: String| code.split("impl rt::Machine").nth(1).unwrap().len();
    let [short, long] = [128, 1024].map(|clocks| logic(compile(&pipeline(clocks)).unwrap()));
    assert!(long < short * 11 / 10, "the code of a pipeline grows from {short} to {long} bytes");
    assert_refused(&pipeline(1025), "more than 1024 visible clocks");
}

#[test]
fn code_grows_linearly_whatever_the_order_of_declaration() {
    let shapes: [fn(usize) -> String; 3] = [
        |clocks| network(clocks, (0..clocks - 1).map(|leaf| (leaf, clocks - 1))),
        |clocks| {
            network(
                clocks,
                (1..clocks).map(|child| (clocks - 1 - child, clocks - 1 - (child - 1) / 2)),
            )
        },
        |clocks| {
            network(
                clocks,
                (0..clocks).map(|place| (place * 37 % clocks, (place + 1) * 37 % clocks)),
            )
        },
    ];
    for shape in shapes {
        let [small, large] = [256, 1024].map(|clocks| compile(&shape(clocks)).unwrap().len());
        assert!(large < small * 5, "{small} bytes grow to {large}");
    }
}

#[test]
fn a_knot_is_refused() {
    let pairs = (0..40).flat_map(|from| (0..from).map(move |to| (from, to)));
    assert_refused(&network(40, pairs), "too tightly knit");
}

const WORDS: &[&str] = &[
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "{|",
    "|}",
    ";",
    ",",
    ":",
    ".",
    "?",
    ":=",
    "+=",
    "=",
    "<",
    "-",
    "/",
    "!",
    "&",
    "|",
    "0",
    "-2147483648",
    "true",
    "a",
    "n",
    "q",
    "f",
    "r",
    "x",
    "add",
    "remove",
    "size",
    "clock",
    "internal",
    "const",
    "var",
    "def",
    "if",
    "else",
    "while",
    "return",
    "relation",
    "library",
    "array",
    "assert",
    "\"",
    "é",
];

const SOUND: &str = "library l { relation r ( x ) clock a ; const k := [ 1 2 ] ; var n := 0 q := {| |} p := { x = 1 } ; \
    def f ( v ) { var i := 0 ; while i < v { i += 1 } if i = 2 { return k [ i - 1 ] } else { return - i } } \
    { [ q . size < x & ! ( n = 3 ) ] { a } [ { q . add ( f ( n ) ) p . x := n > 1 ? q . remove ( ) : 0 } ] ; { } [ n := 1 ] ; } \
    relation top { clock [ a ] internal clock [ x ] r ( 2 a ) one : r ( a : x x : 1 ) } } l . top";

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_spec_gets_code_or_a_real_error(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..2_usize, prop::option::of(prop::sample::select(WORDS))), 0..3)) {
        let mut words: Vec<&str> = SOUND.split_whitespace().collect();
        for (place, removed, inserted) in &edits {
            let start = place.index(words.len());
            words.splice(start..start + removed, *inserted);
        }
        match compile(&words.join(" ")) {
            Ok(code) => prop_assert!(code.contains("impl rt::Machine")),
            Err(message) => prop_assert!(!edits.is_empty() && !message.contains("internal error"), "{message}"),
        }
    }
}
