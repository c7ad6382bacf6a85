//! The benchmark is fair only if its twins give what the specs give, and its workloads go everywhere.

use std::{collections::HashSet, hash::Hash, ops::ControlFlow};

use bench_reactions::{
    Blame, Case, Direct, Workload, cases, each_everyday_case, each_family, replay,
    replay_on_schedulers,
    subjects::{Plain, React, Step, Subject},
    twins::Twin,
};
use ccsl_rt::{Clock, ClockSet};

/// Calls the generic function `$check` for every case.
macro_rules! check_each_case {
    ($check:ident) => {
        macro_rules! check {
            ($name:ident::$Type:ident, $weights:expr) => {
                $check::<cases::$Type>()
            };
            ($name:ident::$Type:ident, $weights:expr, statig) => {
                $check::<cases::$Type>()
            };
        }
        each_everyday_case!(check);
        #[cfg(feature = "further")]
        bench_reactions::each_further_case!(check);
        each_family!(check);
    };
}

fn workloads<C: Case>() -> impl Iterator<Item = Workload> {
    let calls = if C::WEIGHTS.is_empty() { 200 } else { 8_000 };
    (2..5).flat_map(move |seed| {
        [Workload::Firmware { seed, calls }, Workload::Uniform { seed, calls }]
    })
}

fn assert_agreement<C: Case, S: Subject>(blame: Blame) {
    for workload in workloads::<C>() {
        if let Err(difference) = replay::<C, S>(workload, blame, &mut Direct) {
            panic!("{}: {workload:?}: {difference}", std::any::type_name::<S>());
        }
    }
}

#[test]
fn generated_code_and_statecharts_agree_with_the_twins() {
    fn check<C: Case>() {
        assert_agreement::<C, React<C>>(Blame::AsTheTwin);
        assert_agreement::<C, Step<C>>(Blame::AsTheTwin);
        if C::HAS_STATECHART {
            assert_agreement::<C, Plain<C::Statechart>>(Blame::AsTheTwin);
        }
    }
    check_each_case!(check);
}

/// The solver would take ten times as long.
#[test]
fn every_case_in_the_style_of_firmware_has_reactions() {
    fn check<C: Case>() {
        assert!(C::HAS_REACTIONS, "{}", C::NAME);
    }
    macro_rules! check {
        ($name:ident::$Type:ident, $($rest:tt)*) => {
            check::<cases::$Type>()
        };
    }
    each_everyday_case!(check);
    #[cfg(feature = "further")]
    bench_reactions::each_further_case!(check);
}

#[test]
fn schedulers_react_as_they_run() {
    fn check<C: Case>() {
        for workload in workloads::<C>().take(2) {
            if let Err(difference) = replay_on_schedulers::<C, _>(workload, &mut [Direct, Direct]) {
                panic!("{}: {workload:?}: {difference}", C::NAME);
            }
        }
    }
    check_each_case!(check);
}

#[cfg(feature = "variants")]
#[test]
fn variants_take_the_steps_of_the_original() {
    macro_rules! check {
        ($name:ident::$Type:ident, $($variant:ident = $module:ident),*) => {
            $(assert_agreement::<cases::$Type, React<bench_reactions::variants::$module::$Type>>(Blame::Any);)*
        };
    }
    bench_reactions::each_varied_case!(check);
}

/// Tries every input in every state that lone inputs can reach. Only `tasks` has too many.
#[test]
fn twins_agree_on_every_sequence() {
    const MOST_STATES: usize = 50_000;

    fn check<C: Case<Twin: Eq + Hash> + Eq + Hash>() {
        let initial = (React::<C>::default(), Plain::<C::Twin>::default());
        let (mut seen, mut pending) = (HashSet::from([initial.clone()]), vec![initial]);
        while let Some(state) = pending.pop() {
            for input in (0..C::WEIGHTS.len()).map(Some).chain([None]) {
                let (mut generated, mut twin) = state.clone();
                assert_eq!(generated.answer(input), twin.answer(input), "{}: {input:?}", C::NAME);
                if seen.insert((generated.clone(), twin.clone())) {
                    pending.push((generated, twin));
                }
            }
            if seen.len() > MOST_STATES {
                println!("{}: only {MOST_STATES} states are tried", C::NAME);
                return;
            }
        }
    }
    check_each_case!(check);
}

/// How often each clock ticks, and the share of the calls that are refused.
fn tally<C: Case>(workload: Workload) -> (Vec<usize>, f64) {
    let (mut counts, mut calls, mut refused) = (vec![0; C::Clock::ALL.len()], 0.0, 0.0);
    let _ = workload.each_call::<C, ()>(&mut |call| {
        calls += 1.0;
        refused += f64::from(call.expected.is_err());
        for (clock, count) in counts.iter_mut().enumerate() {
            *count += usize::from(call.expected.is_ok_and(|ticks| ticks >> clock & 1 == 1));
        }
        ControlFlow::Continue(())
    });
    (counts, refused / calls)
}

#[test]
fn the_measured_workload_ticks_every_clock_and_is_refused_where_it_can_be() {
    fn check<C: Case>() {
        let name = C::NAME;
        assert_eq!(
            [C::WEIGHTS.len(), C::Twin::INPUTS.len()],
            [ClockSet::<C::Clock>::INPUTS.len(); 2],
            "{name}"
        );
        if C::WEIGHTS.is_empty() {
            return; // There is only one run.
        }
        let (counts, refused) = tally::<C>(Workload::measured::<C>());
        for (clock, count) in C::Clock::ALL.iter().zip(counts) {
            assert!(count >= 3, "{name}: {} ticks {count} times", clock.name());
        }
        // The timer of `tasks` is refused only if the scheduler falls behind.
        let can_refuse =
            name != "tasks" && tally::<C>(Workload::Uniform { seed: 1, calls: 10_000 }).1 > 0.0;
        assert_eq!((0.08..0.12).contains(&refused), can_refuse, "{name}: {refused} are refused");
    }
    check_each_case!(check);
}
