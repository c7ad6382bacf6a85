//! `docs/ccsl.md`, from "Syntax" to "Birth and death".

#[test]
fn names_can_be_used_before_their_declaration_and_hide_outer_ones() {
    both!(ccsl "const N = 7; const M = N - 5;
        spec S { clock c = late.every(N); const N = M + 1; let late = never; clock never; }")
    .has_clocks("c never")
    .takes(&["c never", "never", "-", "never", "c never"]);
}

#[test]
fn methods_bind_tightest_and_then_intersection() {
    both!(ccsl "spec S { clock a, b, c; clock x = a + b * c.delayed(1) - c * a; }")
        .takes(&["a x", "b c", "b c x", "a c", "b"]);
}

#[test]
fn a_full_precedence_refuses_its_left_side_even_with_its_right() {
    both!(ccsl "spec S { clock a, b; a precedes b ahead 1 max 2; }")
        .allows(&["-", "b", "a", "a b"])
        .takes(&["a"])
        .allows(&["-", "b"])
        .takes(&["b", "b"])
        .allows(&["-", "a"]);
}

#[test]
fn causality_judges_the_difference_after_the_step() {
    both!(ccsl "spec S { clock a, b; a causes b max 1; }")
        .allows(&["-", "a", "a b"])
        .takes(&["a"])
        .allows(&["-", "b", "a b"]);
}

#[test]
fn inf_follows_the_faster_clock_and_sup_the_slower() {
    both!(ccsl "spec S { clock a, b; clock i = inf(a, b), s = sup(a, b); }")
        .takes(&["a b i s", "a i", "a b i s", "b s", "b i", "b i", "a s"]);
}

#[test]
fn only_strict_sampling_keeps_a_simultaneous_tick_for_later() {
    both!(ccsl "spec S { clock a, b; clock now = a.sampled_on(b), later = a.strictly_sampled_on(b); }")
        .takes(&["b", "a b now", "b later", "b", "a", "a", "b now later", "b"]);
}

#[test]
fn filters_count_from_the_first_tick() {
    both!(ccsl "spec S { clock a; clock e = a.every(2, 1), d = a.delayed(3), f = a.filtered([1, (0, 0, 1)]); }")
        .takes(&["a f", "a e", "-", "a", "a e d f", "a d", "a e d", "a d f"]);
}

#[test]
fn bookings_start_strictly_later_and_merge() {
    both!(ccsl "spec S { clock a, b; clock x = a.deferred(b, [2, 1, 3]); }")
        .takes(&["a b", "b", "a", "b x", "a", "a b", "b"])
        .has_dead("-")
        .takes(&["b x"])
        .has_dead("x");
}

#[test]
fn a_finite_word_dies_only_when_it_is_used_up() {
    both!(ccsl "spec S { clock a; clock x = a.filtered([1, 0]); }")
        .takes(&["a x"])
        .has_dead("-")
        .takes(&["a"])
        .has_dead("x");
}

#[test]
fn a_dead_cause_kills_once_its_effect_has_caught_up() {
    both!(ccsl "spec S { clock a, b, c; a.wait(1) precedes b; c subclock of b; }")
        .takes(&["a"])
        .has_dead("-")
        .takes(&["b"])
        .has_dead("b c");
}

#[test]
fn a_relation_kills_no_expression() {
    both!(ccsl "spec S { clock a, b; a + b subclock of always.wait(1); }")
        .takes(&["-"])
        .has_dead("-")
        .allows(&["-"]);
}

#[test]
fn a_killed_let_keeps_its_definition() {
    both!(ccsl "spec S { clock a; let l = a.every(2); clock seen = l; ends: l subclock of always.wait(1); }")
        .takes(&["a seen"])
        .has_dead("seen")
        .takes(&["a"])
        .allows(&["-"])
        .refuses("a", "seen");
}

#[test]
fn what_is_born_counts_from_the_next_instant() {
    both!(ccsl "spec S { clock a; clock x = a.wait(1).then(a.wait(2)), y = a.wait(2).repeat(); }")
        .takes(&["a x", "a y", "a x", "a y"])
        .has_dead("x");
}

#[test]
fn a_named_clock_is_never_reborn() {
    both!(ccsl "spec S { clock a; let second = a.wait(2); clock x = second.repeat(), y = a.wait(1).then(second); }")
        .takes(&["a y", "a x y"])
        .has_dead("x y");
}

#[test]
fn a_repetition_dies_with_a_body_that_is_dead_at_birth() {
    both!(ccsl "spec S { clock a, stop; let early = a.upto(stop); clock x = early.wait(2).repeat(); }")
        .takes(&["a", "a x", "a"])
        .has_dead("-")
        .takes(&["stop"])
        .has_dead("x");
}

#[test]
fn never_is_silent_but_not_dead() {
    both!(ccsl "spec S { clock a; clock x = never.then(a), beat = always; }")
        .has_dead("-")
        .allows(&["beat", "a beat"]);
}
