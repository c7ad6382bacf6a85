//! `docs/ccsl.md`, from "Modes" to "Limits at run time".

use ccsl_codegen::{Spec, differential};
use ccsl_rt::Controller;

use crate::both::Both;

#[test]
fn the_leaving_instant_belongs_to_the_old_mode() {
    ccsl_macros::ccsl! {
        spec Lamp {
            input tick, press;
            clock flash;
            modes Light {
                Off      { flash == never;         on press => Blinking; }
                Blinking { flash == tick.every(2); on press + flash.wait(2) => Off; }
            }
        }
    }
    let spec = Spec::from_macro("tests/differential/ccsl_structure.rs", "Lamp").unwrap();
    let mut lamp = Both::<Lamp>::new(&spec).refuses("tick press flash", "Light.Off.equals_0");
    for (step, mode) in [
        ("tick", LampLightMode::Off),
        ("tick press", LampLightMode::Blinking),
        ("tick flash", LampLightMode::Blinking),
        ("tick", LampLightMode::Blinking),
        ("tick flash", LampLightMode::Off),
    ] {
        lamp = lamp.takes(&[step]);
        assert_eq!(lamp.controller.light_mode(), mode, "after {step}");
    }
}

#[test]
fn the_first_exit_wins_and_a_mode_can_restart_itself() {
    both!(ccsl "spec S { clock a, b, again, stop; modes M {
        Run { a alternates b; on again => Run; on stop => Still; }
        Still { a + b == never; }
    } }")
    .takes(&["a"])
    .refuses("a", "M.Run.alternates_0")
    .takes(&["again stop", "a", "stop"])
    .refuses("b", "M.Still.equals_0");
}

#[test]
fn inside_a_mode_only_plain_names_pass_death_on() {
    both!(ccsl "spec S { clock a, b, c; let once = a.wait(1);
        modes M { Only { b == a.wait(1); c == once; } } }")
    .takes(&["a b c"])
    .has_dead("c");
}

#[test]
fn deaths_are_settled_before_and_after_a_change_of_mode() {
    both!(ccsl "spec S { clock go, old, new; let once = go.wait(1); modes M {
        First { old subclock of once; on go => Second; }
        Second { new subclock of once; }
    } }")
    .takes(&["go"])
    .has_dead("old new")
    .refuses("old", "M.First.subclock_0");
}

#[test]
fn a_use_names_and_orders_what_it_declares() {
    both!(ccsl "relation half(base, n: int) { clock out = base.every(n); out excludes never; }
        spec S { clock a; slow: half(n: 3, a); half(a, 2); clock z; }")
    .has_clocks("a slow.out half_1.out z")
    .quotes("a", "slow.out: out = base.every(n)")
    .takes(&["a slow.out half_1.out", "a", "a half_1.out", "a slow.out"]);
}

#[test]
fn an_argument_that_is_an_expression_is_evaluated_once() {
    both!(ccsl "relation again(e) { clock out = e.repeat(); } spec S { clock a; r: again(a.wait(2)); }")
        .takes(&["a", "a r.out"])
        .has_dead("r.out");
}

#[test]
fn a_relation_in_a_mode_is_born_and_ends_with_it() {
    both!(ccsl "relation first(a) { let once = a.wait(1); clock out; out == once; }
        spec S { clock a, flip; modes M {
            Off { on flip => On; }
            On { r: first(a); on flip => Off; }
        } }")
    .quotes("a M.On.r.out", "M: modes M")
    .takes(&["a flip", "a M.On.r.out", "a"])
    .has_dead("-")
    .takes(&["flip", "flip", "a M.On.r.out"]);
}

#[test]
fn a_clockrdl_kill_is_for_good_outside_a_mode_and_ends_with_one() {
    both!(ccsl r#"import "std/kernel.crd"; spec S {
        clock a, below, b, flip;
        kernel.forceOne(a);
        below subclock of a;
        modes M { On { kernel.forceOne(b); on flip => Off; } Off { on flip => On; } }
    }"#)
    .takes(&["a b"])
    .has_dead("a below")
    .quotes("a", "forceOne_0: kernel.forceOne(a)")
    .refuses("b", "M.On.forceOne_0")
    .takes(&["flip", "b", "b flip", "b"])
    .refuses("b", "M.On.forceOne_0");
}

#[test]
fn a_missing_label_counts_relations_and_uses_only() {
    both!(ccsl "spec S { clock a, b; clock c = a; named: a excludes b; let l = b; a precedes l max 1; }")
        .quotes("a", "c: c = a")
        .quotes("a b c", "named: a excludes b")
        .quotes("b", "precedes_1: a precedes l max 1");
}

#[test]
fn a_let_holds_for_the_constraints_before_it() {
    both!(ccsl "spec S { clock a, b; l excludes b; let l = a; }").refuses("a b", "excludes_0");
}

#[test]
fn an_unbounded_precedence_stops_at_the_highest_count() {
    both!(ccsl "spec S { clock a, b, c; a precedes b ahead 2147483646; a excludes c; }")
        .takes(&["a"])
        .allows(&["-", "c", "b", "b c"])
        .hits_limit("a b", "precedes_0")
        .hits_limit("a c", "precedes_0")
        .takes(&["b", "a"]);
}

#[test]
fn an_unbounded_causality_at_the_highest_count_allows_both_sides_together() {
    both!(ccsl "spec S { clock a, b, c; a excludes c; a causes b ahead 2147483646; }")
        .takes(&["a", "a b"])
        .hits_limit("a", "causes_1")
        .refuses("a c", "excludes_0");
}

#[test]
fn a_written_max_is_no_limit() {
    both!(ccsl "spec S { clock a, b; a precedes b ahead 2147483647 max 2147483647; }")
        .refuses("a", "precedes_0");
}

#[test]
fn long_delays_have_room_for_so_many_different_bookings() {
    both!(ccsl "spec S { clock a, b; clock x = a.delayed_on(b, 257); }", queue_capacity = 2)
        .takes(&["a", "a b", "a"])
        .hits_limit("a b", "x")
        .refuses("a b x", "x")
        .takes(&["b"; 255])
        .hits_limit("a", "x")
        .takes(&["a b x", "b x", "b"]);
}

#[test]
fn delays_up_to_256_have_no_limit() {
    both!(ccsl "spec S { clock a; clock x = a.delayed_on(a, 256); }", queue_capacity = 1)
        .takes(&["a"; 256])
        .takes(&["a x"; 3]);
}

#[test]
fn lets_arguments_and_exits_answer_for_their_limits() {
    both!(ccsl "relation quiet(e) { e == never; }
        spec S {
            clock a, b, c;
            let l = a.delayed_on(a, 300);
            r: quiet(b.delayed_on(b, 300));
            modes M { Only { on c.delayed_on(c, 300) => Only; } }
        }", queue_capacity = 1)
    .takes(&["a b c"])
    .hits_limit("a b c", "l")
    .hits_limit("b c", "r")
    .hits_limit("c", "M");
}

#[test]
fn an_expression_that_has_ended_has_no_limit() {
    both!(ccsl "spec S { clock a, stop; clock x = a.delayed_on(a, 300).upto(stop); }", queue_capacity = 1)
        .takes(&["a"])
        .hits_limit("a", "x")
        .takes(&["stop", "a", "a"]);
}

#[test]
fn both_sides_explain_and_display_a_limit_alike() {
    ccsl_macros::ccsl! {
        spec Brim { clock a, b, c; a causes b ahead 2147483646; c subclock of a; }
    }
    let spec = Spec::from_macro("tests/differential/ccsl_structure.rs", "Brim").unwrap();
    differential::check::<Brim>(&spec, 0).unwrap();

    let (mut brim, mut reference) = (Brim::new(), differential::Reference::new(&spec).unwrap());
    brim.tick(BrimClock::A).unwrap();
    reference.tick(&["a"]).unwrap();
    let shown = brim.tick(BrimClock::A).unwrap_err().to_string();
    assert!(shown.starts_with("a counter or buffer is at its limit in `causes_0: "), "{shown}");
    assert_eq!(reference.tick(&["a"]).unwrap_err().to_string(), shown);
}
