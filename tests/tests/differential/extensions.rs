//! `docs/clockrdl.md`, from "Absence and `always`" to "Death", and the capacities of queues.

use ccsl_rt::Fault;

#[test]
fn an_absent_clock_is_as_one_left_out() {
    both!(
        "library l {
            relation r clock a b; { {a !b}; }
            relation still clock c; { {!c}; }
            relation top { clock[a] clock[b] clock[c] r(a b) still(c) }
        } l.top"
    )
    .allows(&["-", "a"]);
}

#[test]
fn a_relation_over_always_cannot_rest() {
    both!(
        "library l { relation r clock a t := clock[always]; var n := 0; {
            [n = 0] {t} [n := 1]; [n = 1] {t a} [n := 2];
        } }",
        root = "l.r"
    )
    .has_clocks("a")
    .allows(&["-"])
    .takes(&["-"])
    .allows(&["a"])
    .takes(&["a"])
    .allows(&[]);
}

#[test]
fn with_silent_any_a_transition_without_ticks_waits_for_its_clock() {
    both!(
        "library l { relation r clock a := clock[a]; var armed := false; {
            [!armed] {} [armed := true]; {a} [armed := false];
        } relation top { x: r y: s } relation s clock b := clock[b]; { {b}; } } l.top",
        silent = "any"
    )
    .has_clocks("x.a x.silent y.b")
    .refuses("x.a x.silent", "x")
    .takes(&["-", "x.silent"])
    .refuses("x.silent", "x");
}

#[test]
fn the_silent_clock_of_a_dead_instance_is_quiet() {
    both!("library l { relation r clock a; { {} [die()]; } }", root = "l.r", silent = "any")
        .takes(&["silent"])
        .allows(&["-", "a"])
        .refuses("silent", "r");
}

#[test]
fn with_silent_interleaved_exactly_one_of_those_that_could_fires() {
    both!(
        "library l {
            relation r clock a; var done := false; { [!done] {} [done := true]; {a}; }
            relation top { clock[a] clock[b] x: r(a) y: r(b) }
        } l.top",
        silent = "interleaved"
    )
    .allows(&["y.silent", "x.silent", "b x.silent", "a y.silent", "a b"])
    .quotes("x.silent y.silent", "silent: interleaved")
    .takes(&["x.silent"])
    .refuses("-", "silent")
    .takes(&["y.silent", "-"]);
}

#[test]
fn guards_see_a_ref_before_the_step_and_actions_see_each_other() {
    both!(
        "library l {
            relation add clock c; ref n; { [n = 1] {c} [n += 2]; }
            relation double clock c; ref total; { [total = 1] {c} [total *= 2]; }
            relation six clock c; ref n; { [n = 6] {c}; }
            relation inner clock c; { six(c) }
            relation top var n := 1; { clock[a] clock[b] clock[c] add(a) double(b n) inner(c) }
        } l.top"
    )
    .refuses("c", "inner_2.six_0")
    .takes(&["a b"])
    .allows(&["-", "c"]);
}

#[test]
fn two_refs_to_one_variable_are_that_variable() {
    both!(
        "library l {
            relation r clock a b; ref x y; { [x = 0] {a} [{ x += 1 y += 1 }]; [x = 2] {b}; }
            relation top var n := 0; { clock[a] clock[b] r(a b n n) }
        } l.top"
    )
    .takes(&["a"])
    .allows(&["-", "b"]);
}

#[test]
fn a_dead_instance_constrains_nothing_but_the_clock_that_it_killed() {
    both!("library l { relation r clock a b; { {a} [die(a)]; } }", root = "l.r")
        .allows(&["-", "a"])
        .takes(&["a"])
        .has_dead("a")
        .allows(&["-", "b"])
        .refuses("a", "r");
}

#[test]
fn an_action_runs_on_after_die_and_a_fault_undoes_the_death() {
    both!(
        "library l { relation r clock a b; { {a} [{ die(b) assert(1 2) }]; {b}; } }",
        root = "l.r"
    )
    .faults(&["a"], Fault::AssertionFailed, "r")
    .has_dead("-")
    .allows(&["-", "b", "a"]);
}

#[test]
fn dead_tells_the_state_before_the_step() {
    both!(
        "library l {
            relation kill clock c; { {c} [die(c)]; }
            relation watch clock c after; var early := false; {
                {c} [early := dead(c)]; [dead(c) & !early] {after};
            }
            relation top { clock[c] clock[after] kill(c) watch(c after) }
        } l.top"
    )
    .allows(&["-", "c"])
    .takes(&["c"])
    .allows(&["-", "after"]);
}

#[test]
fn a_queue_has_the_capacity_of_its_origin() {
    both!(
        "library l { relation r clock a b c; var own := queue(1) short := [1].asQueue() long := [1 2 3].asQueue(); {
            {a} [own.add(1)]; {b} [short.add(1)]; {c} [long.add(1)];
        } }",
        root = "l.r",
        queue_capacity = 2
    )
    .takes(&["a", "b"])
    .faults(&["a", "b", "c"], Fault::FullQueue, "r");
}
