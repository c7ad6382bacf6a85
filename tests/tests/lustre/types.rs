//! The rules for types and declarations.

use crate::verdict::{assert_rules, body, flow, labels, program};

#[rustfmt::skip]
#[test]
fn expressions() {
    assert_rules("type", flow, &[
        ["short", "short = 1s", "short = 1", "`short`"],
        ["ushort", "ushort = 1us", "ushort = 1s", "`ushort`"],
        ["int", "int = 1", "int = 1u", "`uint`"],
        ["uint", "uint = 1u", "uint = 1us", "`ushort`"],
        ["float", "float = 1.f", "float = 1.", "`real`"],
        ["real", "real = 1.", "real = 1", "`int`"],
        ["bool", "bool = true", "bool = 1", "`bool`"],
        ["char", "char = 'a'", "char = 97", "`char`"],
        ["enum value", "mode = Low", "int = Low", "`mode`"],
        ["constant", "int = N", "real = N", "`int`"],
        ["variable", "real = r", "int = r", "`real`"],
        ["not", "bool = not c", "int = not i", "`not` takes `bool`"],
        ["sign", "real = -r + +r", "bool = -c", "takes a number"],
        ["cast gives its target", "short = short r", "real = short r", "`short`"],
        ["cast from", "float = float i", "int = int c", "a cast takes a number"],
        ["cast to", "uint = uint r", "bool = bool i", "no cast to `bool`"],
        ["arithmetic", "int = i + j * i - j / i", "bool = c + d", "takes numbers"],
        ["no promotion", "real = real i + r", "real = i + r", "different types"],
        ["div", "int = i div j", "real = r div r", "takes integers"],
        ["mod", "int = i mod j", "real = r mod r", "takes integers"],
        ["logic", "bool = c and d or c xor d => c", "int = i and j", "takes `bool`"],
        ["comparison gives bool", "bool = i < j", "int = i < j", "`bool`"],
        ["order", "bool = 'a' <= 'b'", "bool = m < Low", "numbers or `char`"],
        ["equality", "bool = p = p and a <> a", "bool = a = bits", "different types"],
        ["prefix operator", "int = $+$(i, j, 1)", "int = $+$(i, r)", "different types"],
        ["unary prefix operator", "bool = not$(c)", "bool = not$(c, d)", "one operand"],
        ["pre", "int = 0 -> pre i", "int = pre r", "`real`"],
        ["arrow", "real = 0. -> r", "real = 0 -> r", "different types"],
        ["fby", "int = 0 fby i", "int = 0 fby r", "different types"],
        ["long fby", "int = fby(i; N; 0)", "int = fby(i; 2; false)", "different types"],
        ["delay is positive", "int = fby(i; 1; 0)", "int = fby(i; 0; 0)", "from 1"],
        ["delay is constant", "int = fby(i; N + 1; 0)", "int = fby(i; j; 0)", "compile time"],
        ["when keeps the type", "int = i when c", "real = i when c", "`int`"],
        ["bool clock", "int = i when not c", "int = i when j", "`int`"],
        ["enum clock", "int = i when Low(m)", "int = i when Low(c)", "Low"],
        ["current", "int = current ic", "real = current ic", "`int`"],
        ["merge", "int = merge c ic 0", "int = merge c ic 0.", "different types"],
        ["merge on bool", "int = merge c (false -> 0) (true -> ic)", "int = merge c (true -> ic) (true -> ic)", "two arms"],
        ["merge on enum", "int = merge m (Off -> 0) (High -> 2) (Low -> 1)", "int = merge m (Off -> 0) (Low -> 1)", "misses `High`"],
        ["condition", "int = if c then i else j", "int = if i then i else j", "`bool`"],
        ["branches", "real = if c then r else 0.", "real = if c then r else 0", "different types"],
        ["case subject", "int = (case i of | -1 : 0 | _ : j)", "int = (case r of | _ : j)", "`case` takes"],
        ["case pattern", "int = (case 'a' of | 'b' : 0 | _ : j)", "int = (case i of | true : 0 | _ : j)", "different types"],
        ["case arms", "int = (case c of | true : 0 | false : j)", "int = (case c of | true : 0 | false : r)", "different types"],
        ["case is complete", "int = (case m of | Off : 0 | Low : 1 | High : 2)", "int = (case m of | Off : 0 | Low : 1)", "misses `High`"],
        ["boolred", "bool = boolred<<1, 2>>(c, d)", "bool = boolred<<1, 2>>(c, i)", "`int`"],
        ["boolred bounds", "bool = boolred<<0, 3>>(bits)", "bool = boolred<<2, 1>>(bits)", "boolred"],
        ["boolred size", "bool = boolred<<0, 1, 3>>(bits)", "bool = boolred<<0, 1, 4>>(bits)", "4"],
        ["#", "bool = #(c, d, c)", "bool = #(i, j)", "`int`"],
        ["nor", "bool = nor(bits)", "bool = nor(a)", "int"],
    ]);
}

#[rustfmt::skip]
#[test]
fn arrays_and_structs() {
    assert_rules("type", flow, &[
        ["struct", "point = {x : i, y : r}", "point = {x : i, y : j}", "different types"],
        ["field order", "{y : real, x : int} = {y : r, x : i}", "point = {y : r, x : i}", "different types"],
        ["field", "real = p.y", "real = i.y", "`int`"],
        ["index", "int = a[2]", "int = i[0]", "`int`"],
        ["index type", "int = a[i]", "int = a[r]", "`real`"],
        ["index range", "int^3 = g[1]", "int^3 = g[2]", "2"],
        ["repeat", "int^3 = i^N", "int^3 = i^2", "int^2"],
        ["array", "int^2 = [i, j]", "int^2 = [i, r]", "different types"],
        ["projection", "int = (g.[i][j] default 0)", "int = (g.[i] default 0)", "different types"],
        ["projection index", "int = (a.[i] default 0)", "int = (a.[c] default 0)", "`bool`"],
        ["slice", "int^2 = a[1..2]", "int^3 = a[1..2]", "int^2"],
        ["slice of one", "int^1 = a[1..1]", "int^1 = a[2..1]", "slice"],
        ["slice range", "int^3 = a[0..2]", "int^3 = a[1..3]", "3"],
        ["slice bounds are constant", "int^2 = a[0..N - 2]", "int^2 = a[0..i]", "compile time"],
        ["with gives the whole", "int^3 = (a with [i] = j)", "int = (a with [i] = j)", "int^3"],
        ["with", "point = (p with .y = r)", "point = (p with .y = i)", "different types"],
        ["whole arrays", "int^3 = map<<+, 3>>(a, a)", "int^3 = a + a", "whole arrays"],
    ]);
}

#[rustfmt::skip]
#[test]
fn calls_iterators_and_equations() {
    assert_rules("type", flow, &[
        ["argument", "int = inc(i)", "int = inc(r)", "different types"],
        ["arity", "int = add((i, j))", "int = add(i)", "2 inputs"],
        ["result", "bool = sign(i)", "int = sign(i)", "`bool`"],
        ["map", "bool^3 = map<<sign; 3>>(a)", "bool^2 = map<<sign; 2>>(a)", "int^2"],
        ["red", "int = red<<add; 3>>(0, a)", "int = red<<inc; 3>>(0)", "`red` takes"],
        ["red accumulator", "int = red<<add; N>>(i, a)", "bool = red<<less; 3>>(0, a)", "accumulator"],
        ["map, unary", "real^3 = map<<real$; 3>>(a)", "int^3 = map<<not$; 3>>(a)", "`not` takes"],
        ["map, binary", "bool^3 = map<<$<$; 3>>(a, a)", "int^3 = map<<$+$; 3>>(a, i)", "an array"],
        ["red, binary", "int = red<<$*$; 3>>(1, a)", "bool = red<<$<$; 3>>(1, a)", "accumulator"],
    ]);
    assert_rules("type", body, &[
        ["fill", "s : int; z : bool^2 || s, z = fill<<tap; 2>>(i)", "s : int || s = fill<<inc; 2>>(i)", "`fill` takes"],
        ["fill, unary", "s : int; z : int^2 || s, z = fill<<-$; 2>>(i)", "s : int; z : int^2 || s, z = fill<<real$; 2>>(i)", "accumulator"],
        ["fillred", "s : int; z : bool^3 || s, z = fillred<<carry; 3>>(i, a)", "s : int; z : bool^3 || s, z = fillred<<carry; 3>>(a, a)", "different types"],
        ["fillred, binary", "s : int; z : int^3 || s, z = fillred<<$+$; 3>>(i, a)", "s : int || s = fillred<<$+$; 3>>(i, a)", "2"],
        ["list", "s : int; z : real || (s, z) = (i, (r))", "s : int; z : real || (s, z) = (r, i)", "different types"],
        ["list length", "s, z : int || s, z = if c then (i, j) else (j, i)", "s, z : int || s, z = (i, j, i)", "3"],
        ["call equation", "s : int; z : bool || s, z = tap(i)", "s, z : int || s, z = tap(i)", "`bool`"],
        ["assert", "s : int || s = i; assert c", "s : int || s = i; assert i", "`bool`"],
        ["declared clock", "s : int when c || s = ic", "s : int when i || s = ic", "`int`"],
    ]);
}

fn beside_a_node(declarations: &str) -> ccsl_codegen::Spec {
    program(&format!("{declarations} node main(i : int) returns (o : int); let o = i; tel"))
}

#[rustfmt::skip]
#[test]
fn declarations() {
    assert_rules("type", beside_a_node, &[
        ["constant", "const k : int = -2 * 3;", "const k : int = 2.;", "`real`"],
        ["constant array", "const j = 1; k : int^2 = [j, 2];", "const k : int^2 = [1, true];", "`bool`"],
        ["constant struct", "const j = 1; k : {x : int} = {x : j};", "const k : {x : int} = {y : 1};", "different types"],
        ["constant enum", "type e = enum {A}; const k : e = A;", "type e = enum {A}; f = enum {B}; const k : e = B;", "`f`"],
        ["type name", "type t = u; u = int;", "type t = u;", "`u`"],
        ["array size", "type t = int^(2 + 1);", "type t = int^1.5;", "`real`"],
    ]);
    assert_rules("definition", beside_a_node, &[
        ["types differ", "type t = int; u = int;", "type t = int; t = bool;", "`t`"],
        ["no recursive type", "type t = {x : int};", "type t = {x : t};", "`t`"],
        ["fields differ", "type t = {x, y : int};", "type t = {x, x : int};", "`x`"],
        ["enum values differ", "type t = enum {A, B};", "type t = enum {A, A};", "`A`"],
        ["constants differ", "const j = 1; k = 1;", "const k = 1; k = 1;", "`k`"],
        ["no recursive constant", "const j = k; k = 1;", "const j = k; k = j;", "`j`"],
        ["nodes differ", "node f() returns (); let tel", "node main() returns (); let tel", "`main`"],
        ["no recursion", "node f() returns (o : int); let o = main(1); tel", "node f() returns (o : int); let o = 0 -> pre f(); tel", "calls itself"],
        ["no mutual recursion", "node f() returns (o : int); let o = g(); tel node g() returns (o : int); let o = 1; tel", "node f() returns (o : int); let o = g(); tel node g() returns (o : int); let o = f(); tel", "calls itself"],
    ]);
    assert_rules("definition", body, &[
        ["variables differ", "o : int || l : int || l = i; o = l", "o : int || o : int || o = i", "`o`"],
        ["known variable", "o : int || o = i", "o : int || o = k", "`k`"],
        ["known node", "o : int || o = inc(i)", "o : int || o = ink(i)", "`inc`"],
        ["declared target", "o : int || l : int || o = i; l = i", "o : int || o = i; l = i", "`l`"],
        ["no input on the left", "o : int || o = i", "o : int || o = i; i = 1", "input"],
        ["an equation each", "o, q : int || o = i; q = o", "o, q : int || o = i", "`q`"],
        ["only one each", "o : int || o, _ = (i, j)", "o : int || o = i; o = j", "`o`"],
    ]);
}

#[test]
fn a_const_input_takes_a_constant_of_its_type() {
    let make = |size: &str| {
        program(&format!(
            "function first(const n : int; a : int^n) returns (o : int); let o = a[0]; tel
             node f(i : int) returns (o : int); let o = first({size}, [i, i]); tel"
        ))
    };
    let rows = [["type", "2", "2u", "`uint`"], ["constant", "1 + 1", "i", "needs a constant"]];
    assert_rules("type", make, &rows);
}

#[test]
fn a_function_has_no_state() {
    let make = |text: &str| {
        let (kind, value) = text.split_once(' ').unwrap();
        program(&format!(
            "node last(a : int) returns (b : int); let b = 0 fby a; tel
             {kind} f(i : int; c : bool) returns (o : int); let o = {value}; tel"
        ))
    };
    let values =
        ["pre i", "0 -> i", "0 fby i", "current (i when c)", "last(i)", "map<<last; 1>>([i])[0]"];
    for value in values {
        let [good, bad] = ["node", "function"].map(|kind| format!("{kind} {value}"));
        assert_rules("type", make, &[[value, &good, &bad, "function"]]);
    }
}

#[test]
fn both_types_are_shown_at_their_places() {
    let rows = [
        ("int = i\n+ r", [("i", "`int`"), ("r", "`real`")]),
        ("int = if c then p\nelse a", [("p", "`point`"), ("a", "`int^3`")]),
        ("int = 0\n-> m", [("0", "`int`"), ("m", "`mode`")]),
        ("int^2 = [i,\nc]", [("i", "`int`"), ("c", "`bool`")]),
        ("int = inc(r)", [("a", "`int`"), ("r", "`real`")]),
    ];
    for (text, sides) in rows {
        let found = labels(&flow(text));
        for (place, ty) in sides {
            assert!(found.iter().any(|it| it.0 == place && it.1.contains(ty)), "{text}: {found:?}");
        }
    }
}
