//! `docs/clockrdl.md`, "Instances".

#[test]
fn libraries_merge_and_the_innermost_whole_path_wins() {
    both!(
        "library shut { relation gate clock c; {} }
        library outer {
            relation gate clock c; { {c}; }
            library inner {
                library shut { relation other clock c; { {c}; } }
                relation top {
                    clock[near] clock[enclosing] clock[whole]
                    gate(near) later(enclosing) shut.gate(whole)
                }
                relation gate clock c; {}
            }
        }
        library outer { relation later clock c; { gate(c) } }
        outer.inner.top"
    )
    .allows(&["-", "enclosing"]);
}

#[test]
fn named_arguments_go_first_and_the_others_fill_the_slots_by_kind() {
    both!(
        "library l { relation r(p q) var v w := 9; const k; clock c; {
            {c} [assert([1 2 3 4 9], [p q k v w])];
        } }
        l.r(2, clock[x], 3, p: 1, 4)"
    )
    .takes(&["x"]);
}

#[test]
fn a_default_uses_any_slot_that_has_a_value() {
    both!(
        "library l { relation r clock c; const a := v + 1, b := a * 2; var v; {
            {c} [assert([6 12], [a b])];
        } }
        l.r(clock[x], v: 5)"
    )
    .takes(&["x"]);
}

#[test]
fn arguments_are_copied() {
    both!(
        "library l {
            relation once clock c; var left; { [left[0] > 0] {c} [left[0] -= 1]; }
            relation top var tickets := [1]; {
                clock[a] clock[b] once(a tickets) once(b tickets)
            }
        } l.top"
    )
    .takes(&["a"])
    .allows(&["-", "b"]);
}

#[test]
fn clocks_are_named_where_they_are_evaluated_and_ordered_by_creation() {
    both!(
        "library l {
            relation leaf clock given, own := clock[loop]; { {given own}; }
            relation pair clock c, d := clock[default]; {
                clock[body] internal clock[secret]
                leaf(clock[argument]) second: leaf(c) leaf(secret)
            }
            relation top clock c; { clock[first] left: pair(d: clock[d], c: clock[c]) pair(c) }
        }
        root: l.top(clock[outside])"
    )
    .has_clocks(
        "outside first d c
        left.body left.argument left.leaf_0.loop left.second.loop left.leaf_2.loop
        pair_1.default pair_1.body pair_1.argument
        pair_1.leaf_0.loop pair_1.second.loop pair_1.leaf_2.loop",
    )
    .refuses("c", "left.second")
    .refuses("pair_1.argument", "pair_1.leaf_0");
}

#[test]
fn the_option_root_makes_clocks_without_a_default_visible() {
    both!(
        "library l { relation r clock a c := clock[fresh] b d := a; { {a c d}; } }
        l.r(clock[ignored] clock[too])",
        root = "l.r"
    )
    .has_clocks("a fresh b")
    .allows(&["-", "a fresh"])
    .quotes("b", "r: relation r");
}

#[test]
fn a_parameter_or_an_array_can_carry_a_clock() {
    both!(
        "library l {
            relation never clock c; {}
            relation pick(clocks index) { never(clocks[index]) }
            relation top { clock[a] clock[b] pick([a b], 1) }
        } l.top"
    )
    .allows(&["-", "a"]);
}

#[test]
fn a_primitive_root_has_its_label_or_its_relations_name() {
    both!("library l { relation never clock c; {} } l.never(clock[x])")
        .quotes("x", "never: l.never(clock[x])");
    both!(
        "library l { relation never clock c; {} }
        stop: l.never( // a comment
            c: clock[x])"
    )
    .quotes("x", "stop: l.never( c: clock[x])");
}

#[test]
fn constraints_are_ordered_depth_first() {
    both!(
        "library l {
            relation never clock c; {}
            relation wrap clock c; { inner: never(c) }
            relation top { clock[a] clock[b] z: wrap(b) y: never(a) }
        } l.top"
    )
    .refuses("a b", "z.inner")
    .refuses("a", "y");
}

#[test]
fn constants_may_recurse_and_loop_without_the_limits_of_run_time() {
    both!(
        "library l { relation r clock c; const f := factorial(5), n := count(10);
            def factorial(k) { return k = 0 ? 1 : k * factorial(k - 1) }
            def count(k) { var q := {||}; while q.size < k { q.add(0) } return q.size }
        { {c} [assert([120 10], [f n])]; } }",
        root = "l.r",
        queue_capacity = 2,
        loop_limit = 3
    )
    .takes(&["c"]);
}

#[test]
fn a_mistake_in_what_is_never_used_is_no_error() {
    both!(
        "library l {
            relation unused clock c; { [1 + true] {c}; }
            relation r clock c; def unused() { return 1 + true } { {c}; }
        }",
        root = "l.r"
    )
    .allows(&["-", "c"]);
}
