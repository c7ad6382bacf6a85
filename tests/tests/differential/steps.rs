//! `docs/clockrdl.md`, "A step".

use ccsl_rt::Fault;

#[test]
fn a_transition_lists_exactly_the_clocks_that_tick() {
    both!("library l { relation r clock a b c; { {a b}; {c}; [false] {a}; } }", root = "l.r")
        .allows(&["-", "c", "a b"])
        .refuses("a b c", "r");
}

#[test]
fn the_first_matching_transition_wins() {
    both!(
        "library l { relation r clock a one two; var n := 0; {
            [n = 0] {a} [n := 1]; {a} [n := 2]; [n = 1] {one}; [n = 2] {two};
        } }",
        root = "l.r"
    )
    .takes(&["a"])
    .allows(&["-", "one", "a"])
    .takes(&["a"])
    .allows(&["-", "two", "a"]);
}

#[test]
fn a_transition_without_clocks_fires_whenever_the_relation_is_quiet() {
    both!(
        "library l {
            relation timer clock ring; var n := 0; { [n < 2] {} [n += 1]; [n = 2] {ring} [n := 0]; }
            relation top { clock[ring] clock[free] timer(ring) }
        } l.top"
    )
    .takes(&["-"])
    .allows(&["-", "free"])
    .takes(&["free", "-", "ring", "-"])
    .refuses("ring", "timer_0");
}

#[test]
fn two_names_of_one_clock_are_listed_both_or_neither() {
    both!(
        "library l {
            relation r clock a b c d; { {a}; {b c}; {a b d}; {c}; }
            relation top { clock[x] clock[y] clock[z] r(x x y z) }
        } l.top"
    )
    .allows(&["-", "y", "x z"]);
}

#[test]
fn open_hidden_clocks_are_quiet_if_they_can_be_in_order_of_creation() {
    both!(
        "library l {
            relation either clock c x y; { {c y}; {c x}; {c x y}; }
            relation after clock cause effect; var seen := false; {
                {cause} [seen := true]; [seen] {effect};
            }
            relation top {
                clock[go] clock[one] clock[two] clock[three]
                internal clock[first] internal clock[second] internal clock[idle]
                either(go second first) after(first one) after(second two) after(idle three)
            }
        } l.top"
    )
    .takes(&["go"])
    .allows(&["-", "two", "go", "go two"]);
}

#[test]
fn a_refusal_blames_the_first_constraint_that_leaves_no_choice_of_hidden_clocks() {
    both!(
        "library l {
            relation never clock c; {}
            relation same clock a b; { {a b}; }
            relation top {
                clock[a] internal clock[h] internal clock[k]
                stop: never(k) near: same(a h) link: same(h k) late: never(a)
            }
        } l.top"
    )
    .refuses("a", "link");
}

#[test]
fn a_guard_that_faults_is_false() {
    both!(
        "library l { relation r clock a b c; var zero := 0, fell := false; {
            [!(1 / zero = 7)] {a};
            [1 / zero = 0] {b}; {b} [fell := true];
            [fell] {c} [zero := 1];
        } }",
        root = "l.r"
    )
    .allows(&["-", "b"])
    .takes(&["b", "c", "a"]);
}

#[test]
fn the_first_fault_is_returned_and_no_variable_changes() {
    both!(
        "library l {
            relation once clock c; var done := false; { [!done] {c} [done := true]; }
            relation divide clock c; var n := 1; { [n = 1] {c} [{ n -= 1 n := 1 / n }]; }
            relation doubt clock c; var n := 1; { {c} [assert(0 n)]; }
            relation top { clock[a] clock[b] clock[c] once(a) divide(c) doubt(b) }
        } l.top"
    )
    .faults(&["a b c", "a c", "c"], Fault::DivisionByZero, "divide_1")
    .faults(&["a b"], Fault::AssertionFailed, "doubt_2")
    .takes(&["a"])
    .refuses("a b", "once_0");
}

#[test]
fn arithmetic_faults() {
    both!(
        "library l { relation r clock add sub mul div neg quotient remainder fits;
            var max := 2147483647, min := -2147483648, one := 1, zero := 0, x := 0;
        {
            {add} [x := max + one - one]; {sub} [x := min - one]; {mul} [x := max * 2];
            {div} [x := min / -one]; {neg} [x := -min];
            {quotient} [x /= zero]; {remainder} [x %= zero];
            {fits} [assert([0, -1, min], [min % -one, max + min, -max - one])];
        } }",
        root = "l.r"
    )
    .faults(&["add", "sub", "mul", "div", "neg"], Fault::Overflow, "r")
    .faults(&["quotient", "remainder"], Fault::DivisionByZero, "r")
    .takes(&["fits"]);
}

#[test]
fn index_and_queue_faults() {
    both!(
        "library l { relation r clock below past store beyond first last front back add addFirst;
            var a := [0 0], q := {||}, two := 2;
        {
            {below} [print(a[1 - two])]; {past} [print(a[two])]; {store} [a[two] := 0];
            {beyond} [print(q[1])];
            {first} [print(q.first)]; {last} [print(q.last)];
            {front} [q.remove]; {back} [q.removeLast];
            {add} [q.add(1)]; {addFirst} [q.addFirst(1)];
        } }",
        root = "l.r",
        queue_capacity = 2
    )
    .faults(&["first", "last", "front", "back"], Fault::EmptyQueue, "r")
    .takes(&["add"])
    .faults(&["below", "past", "store", "beyond"], Fault::IndexOutOfRange, "r")
    .takes(&["addFirst", "beyond"])
    .faults(&["add", "addFirst"], Fault::FullQueue, "r");
}

#[test]
fn a_queue_holds_sixteen_by_default() {
    both!("library l { relation r clock c; var q := {||}; { {c} [q.add(0)]; } }", root = "l.r")
        .takes(&["c"; 16])
        .faults(&["c"], Fault::FullQueue, "r");
}

#[test]
fn the_loop_limit_counts_all_rounds_of_one_guard_or_action() {
    both!(
        "library l { relation r clock exact sum nested guard;
            def spin(n) { while n > 0 { n -= 1 } return true }
        {
            [spin(6)] {exact} [{ spin(2) spin(4) }];
            {sum} [{ spin(3) spin(4) }];
            {nested} [{ var i := 0; while i < 2 { spin(3) i += 1 } }];
            [spin(3) & spin(4)] {guard};
        } }",
        root = "l.r",
        loop_limit = 6
    )
    .takes(&["exact", "exact"])
    .faults(&["sum", "nested"], Fault::LoopLimit, "r")
    .refuses("guard", "r");
}

#[test]
fn the_loop_limit_is_100_000_by_default_and_each_action_has_its_own() {
    both!(
        "library l {
            relation spin(rounds) clock c; { {c} [{ var i := 0; while i < rounds { i += 1 } }]; }
            relation top { clock[a] clock[b] spin(100000 a) spin(100000 a) spin(100001 b) }
        } l.top"
    )
    .takes(&["a"])
    .faults(&["b"], Fault::LoopLimit, "spin_2");
}
