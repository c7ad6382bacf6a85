//! The built-in library `std/kernel.crd`, against the CCSL forms that it mirrors.

use std::collections::BTreeSet;

use ccsl_codegen::{
    Spec,
    differential::{self, Reference},
};
use ccsl_rt::{Clock, ClockSet, Controller};
use ccsl_tests::equivalence;

const LIBRARY: &str = include_str!("../../ccsl-codegen/std/kernel.crd");

/// An instance without its `kernel.`, and the constraint that it mirrors.
const FORMS: &[(&str, &str)] = &[
    ("subclock(a, b)", "a subclock of b"),
    ("equals(a, b)", "a == b"),
    ("excludes(a, b)", "a excludes b"),
    ("precedes(a, b)", "a precedes b"),
    ("precedes(a, b, ahead: 2)", "a precedes b ahead 2"),
    ("precedes(a, b, 1, 3)", "a precedes b ahead 1 max 3"),
    ("precedes(a, b, 1, 1)", "a precedes b ahead 1 max 1"),
    ("precedes(a, b, max: 0)", "a precedes b max 0"),
    ("causes(a, b)", "a causes b"),
    ("causes(a, b, 1, 2)", "a causes b ahead 1 max 2"),
    ("causes(a, b, max: 0)", "a causes b max 0"),
    ("alternates(a, b)", "a alternates b"),
    ("union(a, b, c)", "c == a + b"),
    ("exclusive_or(a, b, c)", "c == xor(a, b)"),
    ("intersection(a, b, c)", "c == a * b"),
    ("difference(a, b, c)", "c == a - b"),
    ("inf(a, b, c)", "c == inf(a, b)"),
    ("sup(a, b, c)", "c == sup(a, b)"),
    ("sampled_on(a, b, c)", "c == a.sampled_on(b)"),
    ("strictly_sampled_on(a, b, c)", "c == a.strictly_sampled_on(b)"),
    ("upto(a, b, c)", "c == a.upto(b)"),
    ("wait(a, c, 1)", "c == a.wait(1)"),
    ("wait(a, c, n: 3)", "c == a.wait(3)"),
    ("filtered(a, c, [1])", "c == a.filtered([1])"),
    ("filtered(a, c, [1, 0, 1, 0])", "c == a.filtered([1, 0, 1, 0])"),
    ("filtered(a, c, [0, 1, 1], prefix: 0)", "c == a.filtered([(0, 1, 1)])"),
    ("filtered(a, c, [1, 1, 0, 1], prefix: 2)", "c == a.filtered([1, 1, (0, 1)])"),
    ("every(a, c, 1)", "c == a.every(1)"),
    ("every(a, c, period: 3)", "c == a.every(3)"),
    ("every(a, c, 2, skip: 3)", "c == a.every(2, 3)"),
    ("delayed(a, c, 0)", "c == a.delayed(0)"),
    ("delayed(a, c, n: 3)", "c == a.delayed(3)"),
    ("deferred(a, b, c, [1])", "c == a.deferred(b, [1])"),
    ("deferred(a, b, c, [3, 1])", "c == a.deferred(b, [3, 1])"),
    ("deferred(a, b, c, [2, 1], prefix: 0)", "c == a.deferred(b, [(2, 1)])"),
    ("deferred(a, b, c, [4, 1, 2], prefix: 1)", "c == a.deferred(b, [4, (1, 2)])"),
    ("delayed_on(a, b, c, 1)", "c == a.delayed_on(b, 1)"),
    ("delayed_on(a, b, c, n: 3)", "c == a.delayed_on(b, 3)"),
    ("delayed_on(a, a, c, 2)", "c == a.delayed(2)"),
    ("always(c)", "c == always"),
    ("never(c)", "c == never"),
    ("forceOne(c)", "c subclock of c.wait(1)"),
    ("forceZero(c)", "c == never"),
];

/// Those of `a`, `b` and `c` that the text has. An idle clock would only cost depth.
fn clocks_in(text: &str) -> Vec<&'static str> {
    let has = |clock: &&str| text.split(|c: char| !c.is_alphanumeric()).any(|word| word == *clock);
    ["a", "b", "c"].into_iter().filter(has).collect()
}

fn clockrdl(instance: &str) -> Spec {
    let clocks = clocks_in(instance).join(" ");
    let text = format!(
        "import \"std/kernel.crd\" library test {{ relation top clock {clocks}; {{ {instance} }} }}"
    );
    Spec::text("spec.crd", text).root("test.top")
}

fn assert_mirrors(instance: &str, constraint: &str) {
    let text = format!("spec S {{ clock {}; {constraint}; }}", clocks_in(instance).join(", "));
    let outcome = equivalence::compare(&clockrdl(instance), &Spec::text("spec.ccsl", text));
    outcome.unwrap_or_else(|difference| panic!("{instance}: {difference}"));
}

#[test]
fn each_relation_allows_the_steps_of_its_ccsl_form() {
    for (instance, constraint) in FORMS {
        assert_mirrors(&format!("kernel.{instance}"), constraint);
    }
}

#[test]
fn no_relation_dies_early_inside_a_sequence() {
    for &(instance, constraint) in FORMS {
        // This one has no transition to take, so it is dead at birth.
        let constraint = if instance == "precedes(a, b, max: 0)" { "a == a" } else { constraint };
        assert_mirrors(&format!("sequence {{ kernel.{instance} }}"), constraint);
    }
}

#[test]
fn every_relation_has_a_form() {
    let declared = LIBRARY.lines().filter_map(|line| line.trim().strip_prefix("relation "));
    let declared: BTreeSet<&str> = declared.filter_map(|rest| rest.split(' ').next()).collect();
    let tested = FORMS.iter().filter_map(|(instance, _)| instance.split('(').next()).collect();
    assert_eq!(declared, tested);
}

#[test]
fn the_comparison_sees_a_difference_of_one_tick() {
    let [five, six] = [5, 6].map(|n| clockrdl(&format!("kernel.delayed(a, c, {n})")));
    assert!(equivalence::compare(&five, &six).unwrap_err().contains("one allows"));
}

#[test]
fn sequence_is_then_and_loop_is_repeat() {
    for (first, expression) in [
        ("wait(a, c, 2)", "a.wait(2)"),
        ("upto(a, b, c)", "a.upto(b)"),
        ("filtered(a, c, [1, 0])", "a.filtered([1, 0])"),
        ("deferred(a, b, c, [2, 1])", "a.deferred(b, [2, 1])"),
    ] {
        assert_mirrors(
            &format!("sequence {{ kernel.{first} kernel.every(b, c, 2) }}"),
            &format!("c == {expression}.then(b.every(2))"),
        );
        assert_mirrors(
            &format!("loop {{ kernel.{first} }}"),
            &format!("c == {expression}.repeat()"),
        );
    }
}

#[test]
fn senseless_arguments_are_compile_errors() {
    for instance in [
        "precedes(a, b, 2, 1)",
        "causes(a, b, -1)",
        "wait(a, c, 0)",
        "filtered(a, c, [2])",
        "filtered(a, c, [1], 2)",
        "every(a, c, 0)",
        "delayed(a, c, -1)",
        "deferred(a, b, c, [1, 0])",
        "delayed_on(a, b, c, 0)",
    ] {
        let error = clockrdl(&format!("kernel.{instance}")).compile().unwrap_err();
        assert!(error.to_string().contains("assert"), "{instance}: {error}");
    }
}

ccsl_macros::ccsl! {
    struct Forced = clockrdl {
        import "std/kernel.crd"
        library test {
            relation top {
                clock[c]
                sequence { kernel.forceOne(c) kernel.forceZero(c) kernel.forceOne(c) }
            }
        }
        test.top
    }
}

#[test]
fn force_one_and_force_zero_follow_each_other_in_a_sequence() {
    let mut reference = Reference::new(&inline("Forced")).unwrap();
    let mut controller = Forced::new();
    // Whether `c` may tick, whether it is dead, and whether it then ticks.
    let run = [
        (true, false, false),
        (true, false, true),
        (false, false, false),
        (true, false, false),
        (true, false, true),
        (false, true, false),
        (false, true, false),
    ];
    for (instant, (allowed, dead, ticks)) in run.into_iter().enumerate() {
        let generated = (controller.accepts(ForcedClock::C), !controller.dead().is_empty());
        assert_eq!(generated, (allowed, dead), "generated code, instant {instant}");
        let interpreted = (reference.steps().any(|step| step == ["c"]), reference.dead() == ["c"]);
        assert_eq!(interpreted, (allowed, dead), "interpreter, instant {instant}");

        let step = ClockSet::from_iter(ticks.then_some(ForcedClock::C));
        controller.tick(step).unwrap();
        reference.tick(&Vec::from_iter(step.iter().map(Clock::name))).unwrap();
    }
}

ccsl_macros::ccsl! {
    struct Stateful = clockrdl {
        import "std/kernel.crd"
        library test {
            relation top {
                clock[a] clock[b] clock[c]
                kernel.precedes(a, clock[later], 1, 3)
                kernel.inf(a, b, clock[first])
                kernel.filtered(a, clock[kept], [1, 0, 1], prefix: 1)
                kernel.deferred(a, b, clock[due], [3, 1, 2], prefix: 1)
                kernel.delayed_on(a, b, clock[late], 3)
                kernel.always(clock[beat])
                kernel.never(clock[off])
                loop {
                    kernel.wait(a, c, 2)
                    kernel.upto(a, b, c)
                    kernel.filtered(b, c, [0, 1])
                    kernel.deferred(a, b, c, [2, 1])
                }
            }
        }
        test.top
    }
}

#[test]
fn generated_code_agrees_with_the_interpreter() {
    differential::check::<Stateful>(&inline("Stateful"), 1).unwrap();
}

fn inline(name: &str) -> Spec {
    Spec::from_macro("tests/kernel.rs", name).unwrap()
}
