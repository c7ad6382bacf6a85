//! What is taken from other dialects, what is refused by name, and which node is the main one.

use ccsl_codegen::Dialect;

use crate::verdict::{body, errors, flow, program};

const NODE: &str = "node f(i : int) returns (o : int); let o = i; tel";

#[test]
fn extensions_are_accepted() {
    let programs = [
        "node f(i : int;) returns (o : int;); let o = i; tel.",
        "const k = 2; node f() returns (o : int); const l = k + 1; let o = l; tel",
        "type t = struct {a : int; b : real}; \
         node f() returns (o : t); let o = t {a = 1; b = 1.5e-3 + .5}; tel",
        "const s = {n : 2}; k = s.n; node f(i : int^k) returns (o : int^s.n); let o = i; tel",
        "node f(i : int^2us) returns (o : int^2u); let o = i; tel",
        "node g() returns (o : int); let o = 1; tel node f() returns (g : int); let g = g(); tel",
        "type colour = enum {red, green}; node f() returns (o : colour); let o = red; tel",
        "node f(mode, state, map, default : int) returns (last : int); \
         let last = mode + state + map + default; tel",
        "(* a *) node f(i : int) returns (o : int); let o = i / 2; /* b */ -- c\n tel",
    ];
    for text in programs {
        program(text).compile().unwrap();
    }
    body("o, q : int || o, _ = tap(i); q = o; assert c => d").compile().unwrap();
}

#[test]
fn what_is_not_supported_is_named() {
    let programs = [
        ("package p provides body end", "packages"),
        ("node f(i : int) returns (o : int); let o = p::g(i); tel", "packages"),
        ("node f<<const n : int>>(i : int) returns (o : int); let o = i; tel", "static recursion"),
        ("node f(i : int) returns (o : int); let automaton a state s : let tel tel", "automata"),
        ("contract c(i : int) returns (o : int); let tel", "contract declarations"),
        ("extern function f(i : int) returns (o : int);", "extern functions"),
        ("function f(i : int) returns (o : int);", "extern functions"),
        ("node f(i : int^2) returns (o : int^2); let o[0..1] = i; tel", "on the left"),
        ("node f(i : int) returns (o : real); let o = i * 1.5; tel", "int"),
    ];
    for (text, words) in programs {
        let found = errors(&program(text));
        assert!(found.first().is_some_and(|it| it.to_string().contains(words)), "{text} {found:?}");
    }
}

#[test]
fn a_contract_in_a_comment_is_a_warning() {
    let text = NODE.replace("let", "(*@contract guarantee o = i; *) let");
    assert!(program(&text).compile().unwrap().warnings()[0].message().contains("contract"));
}

#[test]
fn only_l2c_has_a_real_quotient_and_bare_lists_around_fby() {
    let lists = body("o : int; q : bool || o, q = 0, false fby i, c");
    for spec in [flow("real = i / j"), lists] {
        assert!(!errors(&spec).is_empty());
        spec.dialect(Dialect::L2c).compile().unwrap();
    }
}

#[test]
fn the_main_node_is_chosen_in_order() {
    let node = |head: &str, more: &str| format!("{head}() returns (); let {more}\n tel\n");
    let plain =
        node("node early", "") + &node("node caller", "() = late();") + &node("node late", "");
    let named = node("node main", "") + &plain;
    let written = node("main node written", "") + &plain;
    let marked = node("node marked", "--%MAIN") + &written;
    let rows = [
        (program(&plain), "Caller"),
        (program(&named), "Main"),
        (program(&written), "Written"),
        (program(&marked), "Marked"),
        (program(&marked).root("early"), "Early"),
    ];
    for (spec, name) in rows {
        assert!(spec.compile().unwrap().code().contains(&format!("pub struct {name} ")), "{name}");
    }
    assert_eq!(errors(&program(NODE).root("g"))[0].class(), Some("definition"));
}
