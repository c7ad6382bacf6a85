//! The rules for clocks, causality and initialisation.

use crate::verdict::{assert_rules, body, errors, flow, labels, program};

const CLASH: &str = "different clocks";

#[rustfmt::skip]
#[test]
fn expressions() {
    assert_rules("clock", flow, &[
        ["variable", "int when c = ic", "int when d = ic", CLASH],
        ["a constant fits any clock", "int when not c = 1 + N", "int when not c = 1 + i", CLASH],
        ["unary", "int when c = -ic", "int when c = -i", CLASH],
        ["binary", "int = ic + (i when c)", "int = ic + i", CLASH],
        ["pre", "int when c = pre ic", "int when c = pre i", CLASH],
        ["arrow", "int = ic -> ic", "int = i -> ic", CLASH],
        ["fby", "int = fby(ic; 2; 0)", "int = fby(ic; 2; i)", CLASH],
        ["when", "int when dc = ic when dc", "int = i when dc", CLASH],
        ["when not", "int when not c = i when not (c)", "int when c = i when not c", CLASH],
        ["when on an enum", "int when Low(m) = i when Low(m)", "int when Off(m) = i when Low(m)", CLASH],
        ["current goes up one level", "int when c = current (ic when dc)", "int = i + current (ic when dc)", CLASH],
        ["merge has true first", "int = merge c ic (i when not c)", "int = merge c (i when not c) ic", CLASH],
        ["merge is on its variable's clock", "int when c = merge dc 1 0", "int = i + merge dc 1 0", CLASH],
        ["merge on bool", "int = merge c (false -> 0) (true -> ic)", "int = merge c (false -> ic) (true -> 0)", CLASH],
        ["merge on an enum", "int = merge m (Off -> 0) (Low -> i when Low(m)) (High -> 2)", "int = merge m (Off -> 0) (Low -> i) (High -> 2)", CLASH],
        ["condition", "int = if dc then ic else 0", "int = if d then ic else 0", CLASH],
        ["branches", "int = if d then i else 0", "int = if d then i else ic", CLASH],
        ["case", "int = (case ic of | 0 : ic | _ : 1)", "int = (case i of | 0 : ic | _ : 1)", CLASH],
        ["boolred", "bool = boolred<<1, 1>>(dc, true)", "bool = boolred<<1, 1>>(dc, d)", CLASH],
        ["#", "bool = #(dc, dc)", "bool = #(dc, d)", CLASH],
        ["nor", "bool = nor(dc, dc)", "bool = nor(d, dc)", CLASH],
        ["array", "int^2 = [ic, 1]", "int^2 = [ic, i]", CLASH],
        ["struct", "point = {x : ic, y : 1.}", "point = {x : ic, y : r}", CLASH],
        ["index", "int = ac[ic]", "int = ac[i]", CLASH],
        ["projection", "int = (ac.[ic] default 0)", "int = (ac.[ic] default i)", CLASH],
        ["slice", "int^2 when c = ac[0..1]", "int^2 when c = a[0..1]", CLASH],
        ["with", "int^3 = (ac with [0] = ic)", "int^3 = (ac with [i] = ic)", CLASH],
    ]);
}

#[rustfmt::skip]
#[test]
fn calls_iterators_and_declarations() {
    assert_rules("clock", flow, &[
        ["call", "int when c = add(ic, 1)", "int = add(ic, i)", CLASH],
        ["clocked input", "int = hold(ic, c)", "int = hold(ic, d)", CLASH],
        ["clocked output", "int when d = gate(d, i)", "int when c = gate(d, i)", CLASH],
        ["a clock is passed by name", "int = gate(dc, ic)", "int = gate(not c, i)", "a variable"],
        ["map", "int^3 when c = map<<add; 3>>(ac, ac)", "int^3 = map<<add; 3>>(ac, a)", CLASH],
        ["red", "int when c = red<<add; 3>>(0, ac)", "int = red<<add; 3>>(i, ac)", CLASH],
        ["map, unary", "int^3 when c = map<<-$; 3>>(ac)", "int^3 when c = map<<-$; 3>>(a)", CLASH],
        ["map, binary", "int^3 = map<<$+$; 3>>(ac, ac)", "int^3 = map<<$+$; 3>>(a, ac)", CLASH],
        ["red, binary", "int = red<<$+$; 3>>(ic, ac)", "int = red<<$+$; 3>>(ic, a)", CLASH],
        ["an iterated node has one clock", "int^3 = map<<delay; 3>>(a)", "int^3 = map<<gate; 3>>(bits, a)", "cannot be iterated"],
    ]);
    assert_rules("clock", body, &[
        ["fill", "s : int; z : bool^2 when c || s, z = fill<<tap; 2>>(ic)", "s : int; z : bool^2 when d || s, z = fill<<tap; 2>>(ic)", CLASH],
        ["fillred", "s : int; z : bool^3 || s, z = fillred<<carry; 3>>(ic, ac)", "s : int; z : bool^3 || s, z = fillred<<carry; 3>>(i, ac)", CLASH],
        ["fillred, binary", "s : int; z : int^3 || s, z = fillred<<$+$; 3>>(0, ac)", "s : int; z : int^3 || s, z = fillred<<$+$; 3>>(i, ac)", CLASH],
        ["a list mixes clocks", "s : int; z : int when c || s, z = (i, ic)", "s : int; z : int when c || s, z = (ic, i)", CLASH],
        ["output as a clock", "k : bool; o : int when k || k, o = odd(i)", "k : bool; o : int when c || k, o = odd(i)", CLASH],
        ["local as a clock", "o : int || k : bool; l : int when k || k = d; l = 1; o = merge k l 0", "o : int || k : bool; l : int when k || k = d; l = 1; o = merge d l 0", CLASH],
        ["no clock of itself", "k : bool when c; l : bool when k || k = true; l = true", "k : bool when l; l : bool when k || k = true; l = true", "depends on itself"],
    ]);
    assert_rules("clock", program, &[[
        "an input is clocked on an input",
        "node f(k : bool; i : int when k) returns (o : bool); let o = k; tel",
        "node f(k : bool; i : int when o) returns (o : bool); let o = k; tel",
        "only on an input",
    ]]);
}

#[test]
fn both_clocks_are_shown_at_their_places() {
    let rows = [
        ("int = i\n+ ic", [("i", "`base`"), ("ic", "on c`")]),
        ("int = ic\n-> (i when Low(m))", [("ic", "on c`"), ("i when Low(m)", "Low(m)`")]),
        ("int = add(ic,\ni when not d)", [("ic", "on c`"), ("i when not d", "not d`")]),
    ];
    for (text, sides) in rows {
        let found = labels(&flow(text));
        for (place, clock) in sides {
            let is_there = |it: &(String, String)| it.0.trim_start_matches('(').starts_with(place);
            assert!(found.iter().any(|it| is_there(it) && it.1.contains(clock)), "{found:?}");
        }
    }
}

#[rustfmt::skip]
#[test]
fn strict_refuses_what_is_otherwise_deduced_or_a_warning() {
    let clocks = [
        ["deduction", "o : int when c || o = ic", "o : int || o = ic", CLASH],
        ["current", "o : int || o = i; assert current dc", "o : int || o = current i", "`current` takes"],
        ["output on a local", "k : bool; o : int when k || k = c; o = 1", "o : int when k || k : bool || k = c; o = 1", "on a local"],
    ];
    let nil = [
        ["pre", "o : int || o = 0 -> pre i", "o : int || o = pre i", "`o`"],
        ["pre twice", "o : int || o = 0 -> pre (0 -> pre i)", "o : int || o = 0 -> pre pre i", "`o`"],
        ["current", "o : int || o = merge c ic (0 fby o when not c)", "o : int || o = current ic", "`o`"],
        ["through a call", "o : int || o = 0 -> inc(pre i)", "o : int || o = 0 -> delay(pre i)", "`o`"],
        ["on a slower clock", "o : int when c || o = 0 -> pre ic", "o : int || o = 0 -> merge c (pre ic) 0", "`o`"],
    ];
    let strict = |text: &str| body(text).strict(true);
    assert_rules("clock", strict, &clocks);
    assert_rules("initialisation", strict, &nil);
    for [_, _, lax, _] in clocks {
        body(lax).compile().unwrap();
    }
    for [_, safe, lax, _] in nil {
        assert!(body(safe).compile().unwrap().warnings().is_empty(), "{safe}");
        assert_eq!(body(lax).compile().unwrap().warnings()[0].class(), Some("initialisation"));
    }
}

#[rustfmt::skip]
#[test]
fn causality() {
    assert_rules("causality", body, &[
        ["itself", "o : int || o = 0 -> pre o", "o : int || o = 0 -> o", "`o`"],
        ["first value of fby", "o : int || o = i fby o", "o : int || o = o fby i", "`o`"],
        ["list", "o, q : int || o, q = (q, i)", "o, q : int || o, q = (q, o)", "`q`"],
        ["branch", "o, q : int || o = if c then q else 0; q = i", "o, q : int || o = if c then q else 0; q = if c then 0 else o", "`q`"],
        ["clock", "k : bool || k = merge c true false", "k : bool || k = merge k true false", "`k`"],
        ["current", "k : bool || k = true fby current (c when k)", "k : bool || k = current (c when k)", "`k`"],
        ["delay in a callee", "o : int || o = delay(o)", "o : int || o = inc(o)", "`o`"],
        ["outputs of a callee", "o, q : int || o, q = cross(i, o)", "o, q : int || o, q = cross(q, o)", "`o`"],
        ["map", "o : int^3 || o = map<<delay; 3>>(o)", "o : int^3 || o = map<<inc; 3>>(o)", "`o`"],
        ["fillred", "o : int; q : int^3 || o, q = fillred<<cross; 3>>(i, o^3)", "o : int; q : int^3 || o, q = fillred<<cross; 3>>(q[0], o^3)", "`o`"],
    ]);
}

#[test]
fn a_cycle_is_shown_as_a_chain() {
    let spec = body("o : int || one, two : int || o = one; one = two + 1; two = o");
    let text = errors(&spec)[0].to_string();
    let note = text.lines().find(|line| line.contains("note")).unwrap();
    assert!(["`o`", "`one`", "`two`"].iter().all(|name| note.contains(name)), "{text}");
}
