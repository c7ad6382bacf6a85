//! Each relation and expression of `docs/ccsl.md` on its own: generated code and the definition over
//! histories agree on every short trace, also where an operand dies.

// A warning about a spec arrives as a deprecation, and some of these specs are odd on purpose.
#![allow(deprecated)]

use ccsl_codegen::{Spec, differential::Reference};
use ccsl_rt::{Clock, ClockSet, Controller};

const LONGEST_TRACE: usize = 6;

fn names<C: Clock>(clocks: ClockSet<C>) -> Vec<&'static str> {
    clocks.iter().map(Clock::name).collect()
}

/// Compares the state after `trace`, and after every way to go on from there.
fn compare<M: Controller + Clone>(
    controller: &M,
    reference: &Reference,
    trace: &mut Vec<Vec<&str>>,
    text: &str,
) {
    let steps = Vec::from_iter(controller.steps());
    let found = Vec::from_iter(steps.iter().copied().map(names));
    assert_eq!(found, Vec::from_iter(reference.steps()), "steps after {trace:?} in {text}");
    assert_eq!(names(controller.dead()), reference.dead(), "dead after {trace:?} in {text}");
    if trace.len() == LONGEST_TRACE {
        return;
    }
    for step in steps {
        let (mut controller, mut reference) = (controller.clone(), reference.clone());
        trace.push(names(step));
        assert_eq!(controller.tick(step), Ok(()), "{trace:?} in {text}");
        assert_eq!(reference.tick(&names(step)), Ok(()), "{trace:?} in {text}");
        compare(&controller, &reference, trace, text);
        trace.pop();
    }
}

macro_rules! agree {
    ($($file:tt)*) => {{
        ccsl_macros::ccsl! { struct Generated = ccsl { $($file)* } }
        let text = stringify!($($file)*);
        let reference = Reference::new(&Spec::text("spec.ccsl", text)).unwrap();
        compare(&Generated::new(), &reference, &mut Vec::new(), text);
    }};
}

/// Relations over `a` and `b`. Only the two free clocks multiply the traces, so a side that is to
/// die is made from a free one.
macro_rules! relations {
    ($($name:ident { $($relation:tt)* })*) => {$(
        #[test]
        fn $name() {
            agree! { spec Immortal { clock a, b; $($relation)*; } }
            agree! { spec LeftDies { clock x, b; clock a = x.filtered([1, 1]); $($relation)*; } }
            agree! { spec RightDies { clock a, y; clock b = y.filtered([1, 1]); $($relation)*; } }
        }
    )*};
}

/// Expressions over `a` and `b`. They constrain nothing, so several can share the same traces.
macro_rules! binary_expressions {
    ($($name:ident { $($expression:tt)* })*) => {$(
        #[test]
        fn $name() {
            agree! { spec Immortal { clock a, b; clock out = $($expression)*; } }
            agree! {
                relation apply(a, b) { clock out = $($expression)*; }
                spec Mortal {
                    clock x, y;
                    left_dies: apply(x.filtered([1, 1]), y);
                    right_dies: apply(x, y.upto(x.wait(3)));
                    both_die: apply(x.upto(y.wait(3)), y.filtered([1, 0, 1, 0]));
                }
            }
        }
    )*};
}

/// Expressions over `a`.
macro_rules! unary_expressions {
    ($($name:ident { $($expression:tt)* })*) => {$(
        #[test]
        fn $name() {
            agree! { spec Immortal { clock a; clock out = $($expression)*; } }
            agree! {
                spec Mortal { clock x; let a = x.upto(always.wait(5)); clock out = $($expression)*; }
            }
        }
    )*};
}

relations! {
    subclock { a subclock of b }
    equality { a == b }
    exclusion { a excludes b }
    exclusion_of_three { exclusive(a, b, always.every(3)) }
    alternation { a alternates b }
    precedence { a precedes b }
    precedence_with_max { a precedes b max 2 }
    precedence_that_starts_full { a precedes b ahead 2 max 2 }
    causality { a causes b }
    causality_without_room { a causes b max 0 }
    causality_with_a_head_start { a causes b ahead 1 max 2 }
}

binary_expressions! {
    union { a + b }
    xor { xor(a, b) }
    intersection { a * b }
    difference { a - b }
    inf { inf(a, b) }
    inf_of_three { inf(a, b, always.every(2)) }
    sup { sup(a, b) }
    sup_of_three { sup(a, b, always.every(2)) }
    sampling { a.sampled_on(b) }
    strict_sampling { a.strictly_sampled_on(b) }
    upto { a.upto(b) }
    deferral_by_a_finite_word { a.deferred(b, [3, 1]) }
    deferral_by_an_endless_word { a.deferred(b, [2, (1, 3)]) }
    deferral_with_a_long_delay { a.deferred(b, [2, 1, 300, (1)]) }
    delay_by_one { a.delayed_on(b, 1) }
    delay_by_three { a.delayed_on(b, 3) }
    concatenation { a.then(b) }
    concatenation_of_expressions { a.wait(2).then(b.every(2)) }
    repetition_of_a_concatenation { a.wait(1).then(b.wait(2)).repeat() }
    repetition_of_upto { a.delayed(1).upto(b).repeat() }
}

unary_expressions! {
    wait_for_one { a.wait(1) }
    wait_for_three { a.wait(3) }
    filter_by_a_finite_word { a.filtered([0, 1, 0]) }
    filter_by_an_endless_word { a.filtered([1, 0, (0, 1)]) }
    every_tick { a.every(1) }
    every_third { a.every(3) }
    every_second_after_three { a.every(2, 3) }
    delayed_by_none { a.delayed(0) }
    delayed_by_two { a.delayed(2) }
    repetition_of_a_name { a.repeat() }
    repetition_of_wait { a.wait(2).repeat() }
    always_ticks { always - a }
    never_ticks { never + a }
}
