//! `docs/clockrdl.md`, "Statements and functions".

use ccsl_rt::Fault;

#[test]
fn a_local_hides_outer_names_to_the_end_of_its_block_but_not_from_functions() {
    both!(
        "library l { relation r clock c; var x := 1; def slot() { return x } { {c} [{
            var x := x + 1;
            if x = 2 { var x := true; assert(true x) }
            x += 1
            assert([3 1], [x, slot()])
        }]; } }",
        root = "l.r"
    )
    .takes(&["c", "c"]);
}

#[test]
fn a_declared_function_hides_a_global() {
    both!(
        "library l { relation r clock c; def array(n) { return n + 1 } { {c} [assert(3, array(2))]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn return_ends_a_function_or_an_action_and_keeps_its_changes() {
    both!(
        "library l { relation r clock c done; var n := 0;
            def root(square) { var i := 0; while true { if i * i >= square { return i } i += 1 } return 0 }
            def sign(x) { if x < 0 { return -1 } else if x = 0 { return 0 } else { return 1 } }
        {
            {c} [{ n := root(n + 10) if n > 0 { return } n := 0 }];
            [[n, sign(-n), sign(0), sign(n)] = [4, -1, 0, 1]] {done};
        } }",
        root = "l.r"
    )
    .refuses("done", "r")
    .takes(&["c", "done"]);
}

#[test]
fn compound_assignments() {
    both!(
        "library l { relation r clock c; var n := 5, b := true, zero := 0; { {c} [{
            n += 4 n *= 5 n -= 2 n /= 4 n %= 7
            assert(3 n)
            b |= 1 / zero = 0 assert(true b)
            b &= false assert(false b)
            b &= 1 / zero = 0 assert(false b)
            b |= true assert(true b)
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn operands_are_evaluated_from_left_to_right_each_to_a_copy() {
    both!(
        "library l { relation r clock c; var n := 0, q := {|1 7 8|};
            def next() { n += 1 return n }
            def pair(a b) { return a * 10 + b }
        { {c} [{
            assert(1, n + next())
            assert(12, pair(n, next()))
            assert([2 3 3], [n, next(), n])
            assert({a = 5, z = 4}, {z = next(), a = next()})
            assert(n, next() - 1)
            assert(7, q[q.remove])
            assert(false, q = (q.add(1) ? q : q))
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn a_target_is_evaluated_before_the_value() {
    both!(
        "library l { relation r clock store update add;
            var n := 0, grid := [[0 0], [0 0]], a := [10 20], queues := [{|0|}, {|0|}];
            def next() { n += 1 return n - 1 }
            def spoil() { a[0] := 100 return next() }
        {
            {store} [{ n := 0 grid[next()][next()] := next() assert([[0 2], [0 0]], grid) }];
            {update} [{ n := 0 a[next()] += spoil() assert([11 20], a) }];
            {add} [{ n := 0 queues[next()].add(next()) assert([{|0 1|}, {|0|}], queues) }];
        } }",
        root = "l.r"
    )
    .takes(&["store", "update", "add"]);
}

#[test]
fn indices_of_a_target_are_checked_last_unless_it_is_read() {
    both!(
        "library l { relation r clock store inner add update read grow shrink;
            var zero := 0, bad := 5, grid := [[0 0], [0 0]], queues := [{|0|}], q := {|4|};
        {
            {store} [grid[bad][0] := 1 / zero];
            {inner} [grid[bad][1 / zero] := 1];
            {add} [queues[bad].add(1 / zero)];
            {update} [grid[bad][0] += 1 / zero];
            {read} [print(grid[bad][1 / zero])];
            {shrink} [q[0] += q.remove];
            {grow} [{ q[1] := q.add(0) ? 6 : 7 assert({|4 6|}, q) }];
        } }",
        root = "l.r"
    )
    .faults(&["store", "inner", "add"], Fault::DivisionByZero, "r")
    .faults(&["update", "read", "shrink"], Fault::IndexOutOfRange, "r")
    .takes(&["grow"]);
}

#[test]
fn a_target_can_be_an_element_or_a_field() {
    both!(
        "library l { relation r clock c; var s := {rows = [{n = 1, q = {|1|}}]}; { {c} [{
            s.rows[0].q.add(5)
            s.rows[0].n += s.rows[0].q.remove
            assert({rows = [{n = 2, q = {|5|}}]}, s)
        }]; } }",
        root = "l.r"
    )
    .takes(&["c"]);
}

#[test]
fn print_evaluates_its_argument_and_the_interpreter_shows_those_of_actions() {
    let mut both = both!(
        "library l { relation r clock c; var q := {|1, -2|};
            def noisy() { print(0) return true }
        { [noisy()] {c} [{ print(q) print({x = [q.remove], ok = true}) }]; } }",
        root = "l.r"
    )
    .takes(&["c", "c"])
    .faults(&["c"], Fault::EmptyQueue, "r");
    assert_eq!(
        both.reference.take_prints(),
        ["{|1, -2|}", "{ok = true, x = [1]}", "{|-2|}", "{ok = true, x = [-2]}", "{||}"]
    );
    assert_eq!(both.reference.take_prints(), [""; 0]);
}
