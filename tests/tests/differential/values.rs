//! `docs/clockrdl.md`, "Values". Operands are variables, so that the work is done at run time.

#[test]
fn division_truncates_and_a_remainder_has_the_sign_of_the_left_side() {
    both!(
        "library l { relation r clock c; var n := 7, d := 2; { {c} [{
            assert([3, -3, -3, 3], [n / d, -n / d, n / -d, -n / -d])
            assert([1, -1, 1, -1], [n % d, -n % d, n % -d, -n % -d])
            n += 7 d += 2
            assert([18, 10, 56, 14], [n + d, n - d, n * d, +n])
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn comparisons_and_truth_tables() {
    both!(
        "library l { relation r clock c; var t := true, f := false, one := 1;
            def order(a b) { return [a < b, a <= b, a > b, a >= b, a = b, a != b] }
            def logic(a b) { return [a & b, a | b, a nand b, a nor b, a xor b, !a] }
        { {c} [{
            assert([true true false false false true], order(0 one))
            assert([false true false true true false], order(1 one))
            assert([false false true true false true], order(2 one))
            assert([false false true true false true], logic(f f))
            assert([false true true false true true], logic(f t))
            assert([false true true false true false], logic(t f))
            assert([true true false false false false], logic(t t))
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn only_the_sides_that_are_needed_are_evaluated() {
    both!(
        "library l { relation r clock c; var t := true, f := false, log := 0;
            def note(digit) { log := log * 10 + digit return true }
        { {c} [{
            assert([false true true false], [f & note(9), t | note(9), f nand note(9), t nor note(9)])
            assert([true true false false], [t & note(1), f | note(2), t nand note(3), f nor note(4)])
            assert([false true], [t xor note(5), f xor note(6)])
            assert([true true], [t ? note(7) : note(9), f ? note(9) : note(8)])
            assert(12345678 log)
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn operators_bind_and_group_as_listed() {
    both!(
        "library l { relation r clock c; var t := true, f := false, two := 2, a := [5]; { {c} [{
            assert([7, 5, 1, 2, -3], [1 + two * 3, 10 - 3 - two, 12 / 6 / two, 7 * two % 3, -a[0] + two])
            assert(true, 1 + 1 < two + 1 = t)
            assert([false true], [f & f = f, !f | t])
            assert(1, t | f ? 1 : 2)
            assert([[1 2] [3 4]], [[1, two], [3, 4]])
            assert([1], [[1] [0]])
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn queues() {
    both!(
        "library l { relation r clock c; var q := {|2|}; { {c} [{
            assert([true true true], [q.add(3), q.addLast(4), q.addFirst(1)])
            assert({|1 2 3 4|}, q)
            assert([4 1 4 2], [q.size, q.first, q.last(), q[1]])
            assert([false true], [q.isEmpty, q.isNotEmpty])
            q[1] := 7
            assert([1 4 7 3], [q.remove, q.removeLast, q.removeFirst, q.remove()])
            assert([true false], [q.isEmpty(), q.isNotEmpty])
            q.add(2)
        }]; } }",
        root = "l.r",
        queue_capacity = 4
    )
    .takes(&["c"; 5]);
}

#[test]
fn arrays_and_records_compare_by_value() {
    both!(
        "library l { relation r clock c; const n := 2;
            var a := array(n + 1), r := {x = 1, ok = true}, m := {size = 7, remove = 8};
        { {c} [{
            assert([0 0 0], a)
            assert(3, a.size)
            assert([true false], [r = {ok = true, x = 1}, r = {ok = true, x = 2}])
            assert([true true], [a != [0 0 1], {|r.x|} != {|1 1|}])
            assert([7 8], [m.size, m.remove])
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn assigning_passing_and_returning_copy() {
    both!(
        "library l { relation r clock c; var a := [1 2], b := [0 0];
            def spoil(p) { p[0] := 9 return p }
            def get() { return a }
        { {c} [{
            var got := get();
            b := a
            a[1] := 3
            assert([9 3], spoil(a))
            assert([[1 3], [1 2], [1 2]], [a b got])
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn types_are_inferred_for_each_instance() {
    both!(
        "library l {
            relation swap clock c d; var now next; { {c} [now := next]; [now = next] {d}; }
            relation top { clock[c] clock[d] swap(c d 1 2) swap(c d, [true], next: [false]) }
        } l.top"
    )
    .refuses("d", "swap_0")
    .takes(&["c", "d"]);
}

#[test]
fn changing_a_part_of_an_item_that_never_exists_faults() {
    both!(
        "library l {
            relation r clock index field push; var v := {||}; {
                {index} [v[0][0] %= 2]; {field} [v[0].x := true]; {push} [v[0][1].addFirst(3)];
            }
        } r: l.r(clock[index] clock[field] clock[push])"
    )
    .faults(&["index", "field", "push"], ccsl_rt::Fault::IndexOutOfRange, "r");
}
