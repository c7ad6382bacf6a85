//! The benchmark is fair only if its hand-written controllers do all that the generated ones do.

use std::ops::ControlFlow;

use bench_cases::{
    Case, Direct, Operation, Pair, Tasks, TasksClock, Visitor, Workload, compare, each_case,
    each_node,
};
use ccsl_rt::{Clock, ClockSet, Controller, policy::Eager};

#[test]
fn baselines_give_the_results_and_violations_of_generated_code() {
    macro_rules! check {
        ($name:literal, $Generated:ident, $($rest:tt)*) => {
            assert_agreement::<bench_cases::$Generated>();
        };
    }
    each_case!(check);
}

fn assert_agreement<G: Case>() {
    let subject = format!("{} with {} clocks", G::NAME, G::Clock::ALL.len());
    let calls = G::CALLS * 2 / 5;
    for operation in Operation::ALL {
        let mut faulted = 0;
        // With several wrong clocks several constraints refuse, and the first must be named.
        for (seed, most_clocks) in [(2, 1), (3, 3), (4, 12)] {
            let workload = Workload { operation, seed, calls, refuse_one_in: 3, most_clocks };
            let tally = compare::<G>(workload, &mut Direct)
                .unwrap_or_else(|difference| panic!("{subject}: {workload:?}: {difference}"));
            let many_of_both = calls / 4..calls / 2;
            assert!(many_of_both.contains(&tally.refused), "{subject}: {workload:?} {tally:?}");
            faulted += tally.faulted;
        }
        assert_eq!(faulted > 0, G::NAME == "semaphore", "{subject}: faults in {operation:?}");
    }
}

#[test]
fn baselines_give_the_results_of_generated_nodes_and_monitors() {
    struct Agreement;

    impl Visitor for Agreement {
        fn visit<G: Default, B: Default, A: Copy, R: PartialEq>(
            &mut self,
            pair: &Pair<G, B, A, R>,
        ) {
            let changes = pair.compare(2, &mut Direct);
            assert!(changes.is_ok_and(|changes| changes > 1_000), "{}: {changes:?}", pair.name);
        }
    }
    each_node(&mut Agreement);
    bench_cases::each_monitor(&mut Agreement);
}

/// A workload that stalled the timer, or never came near a deadline, would measure an idle scheduler.
#[test]
fn the_workload_keeps_every_task_running_and_presses_the_deadlines() {
    for operation in Operation::ALL {
        let workload =
            Workload { operation, seed: 1, calls: 4_000, refuse_one_in: 10, most_clocks: 1 };
        let mut calls = Vec::new();
        let _ = workload.each_call::<Tasks, ()>(|operation, clocks| {
            calls.push((operation, clocks));
            ControlFlow::Continue(())
        });
        let mut tasks = Tasks::new();
        let mut steps = Vec::new();
        let mut pressed = 0;
        for &(operation, clocks) in &calls {
            let runs = ClockSet::from_iter(
                TasksClock::ALL.iter().copied().filter(|clock| clock.name().starts_with("run")),
            );
            pressed += usize::from(tasks.solve(TasksClock::Timer, runs, ClockSet::EMPTY).is_none());
            steps.extend(match operation {
                Operation::Tick => tasks.tick(clocks).map(|()| clocks),
                Operation::Step => tasks.step(clocks, &mut Eager),
            });
        }
        assert!(pressed > calls.len() / 50, "{operation:?}: {pressed} calls at a deadline");
        for (part, steps) in steps.chunks_exact(250).enumerate() {
            let ticked: ClockSet<_> = steps.iter().flatten().collect();
            assert_eq!(ticked, ClockSet::ALL, "{operation:?}: part {part}");
        }
    }
}
