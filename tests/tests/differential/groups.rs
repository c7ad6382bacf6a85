//! `docs/clockrdl.md`, "Sequences, loops and births".

#[test]
fn only_the_kill_of_the_last_member_outlasts_a_sequence() {
    both!(
        r#"import "std/kernel.crd" library l { relation top {
            clock[a] clock[b] sequence { kernel.forceOne(a) kernel.forceOne(b) }
        } } l.top"#
    )
    .takes(&["b", "a b", "a"])
    .has_dead("-")
    .takes(&["b", "a"])
    .has_dead("b")
    .quotes("b", "sequence_0.forceOne_1: kernel.forceOne(b)");
}

#[test]
fn a_member_dies_once_none_of_its_guards_holds_and_a_loop_starts_afresh() {
    both!(
        "library l {
            relation times clock c other; var n; { [n > 0] {c} [n -= 1]; }
            relation top { clock[a] clock[b] loop { times(a b 2) times(a b 0) times(b a 1) } }
        } l.top"
    )
    .takes(&["a"])
    .refuses("b", "loop_0.times_0")
    .takes(&["a"])
    .refuses("a", "loop_0.times_2")
    .takes(&["b", "a", "a", "b"])
    .has_dead("-");
}

#[test]
fn a_loop_dies_if_a_whole_round_is_dead_at_birth() {
    both!(
        "library l {
            relation until clock c stop; { [!dead(stop)] {c}; [!dead(stop)] {stop}; }
            relation kill clock c; { {c} [die(c)]; }
            relation only clock c; { {!c}; }
            relation top { clock[a] clock[stop] kill(stop) sequence { loop { until(a stop) } only(a) } }
        } l.top"
    )
    .takes(&["a", "stop"])
    .refuses("a", "sequence_1.only_1");
}

#[test]
fn a_member_with_a_ref_outlives_its_guards() {
    both!(
        "library l {
            relation gate clock c; ref open; { [open] {c} [die()]; }
            relation opener clock c; ref open; { {c} [open := !open]; }
            relation top var open := false; { clock[a] clock[key] sequence { gate(a) } opener(key) }
        } l.top"
    )
    .refuses("a", "sequence_0.gate_0")
    .takes(&["key", "a key", "a"]);
}

#[test]
fn a_composite_dies_with_its_last_part_and_a_kill_stands_until_then() {
    both!(
        r#"import "std/kernel.crd" library l {
            relation both clock a b; { kernel.forceOne(a) kernel.forceOne(b) }
            relation top { clock[a] clock[b] loop { both(a b) } }
        } l.top"#
    )
    .takes(&["a"])
    .has_dead("-")
    .refuses("a", "loop_0.both_0.forceOne_0")
    .takes(&["b", "a b", "b"])
    .allows(&["-", "a"]);
}

#[test]
fn a_composite_is_born_with_fresh_variables() {
    both!(
        "library l {
            relation once clock c; ref used; { [!used] {c} [{ used := true die() }]; }
            relation round clock c; var used := false; { once(c) }
            relation top { clock[a] loop { round(a) } }
        } l.top"
    )
    .takes(&["a", "a", "a"]);
}

#[test]
fn a_group_refuses_the_clocks_of_members_that_are_not_alive() {
    both!(
        "library l { relation once clock c := clock[own]; { {c} [die()]; } }
        boot: sequence { l.once(clock[given]) second: l.once }"
    )
    .has_clocks("given second.own")
    .quotes("second.own", "boot: sequence")
    .takes(&["given"])
    .allows(&["-", "second.own"])
    .takes(&["second.own"])
    .allows(&["-"]);
}

#[test]
fn a_birth_takes_the_first_slot_that_was_free_before_the_step() {
    both!(
        "library l {
            relation job clock done := clock[done]; { {done} [die(done)]; }
            relation top { clock[go] s: spawn 2 on go j: job }
        } l.top"
    )
    .has_clocks("go s.slot0.j.done s.slot1.j.done")
    .quotes("go s.slot0.j.done", "s: spawn 2 on go")
    .takes(&["go", "go s.slot0.j.done"])
    .has_dead("-")
    .allows(&["-", "s.slot1.j.done", "go", "go s.slot1.j.done"])
    .takes(&["go"])
    .refuses("go s.slot1.j.done", "s")
    .takes(&["s.slot0.j.done", "go", "s.slot0.j.done"]);
}

#[test]
fn a_kill_from_a_slot_is_for_good_if_the_clock_is_from_outside() {
    both!(
        r#"import "std/kernel.crd" library l { relation top {
            clock[go] clock[reply] spawn 1 on go kernel.forceZero(reply)
        } } l.top"#
    )
    .takes(&["go reply"])
    .allows(&["-"])
    .takes(&["-"])
    .has_dead("reply")
    .refuses("reply", "spawn_0.slot0.forceZero_0");
}
