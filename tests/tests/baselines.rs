//! The benchmark is fair only if its hand-written controllers do all that the generated ones do.

#[path = "../benches/cases/mod.rs"]
mod cases;

use cases::{CASES, Operation, Workload};

const CALLS: usize = 4_000;

#[test]
fn baselines_give_the_results_and_violations_of_generated_code() {
    for case in CASES {
        let subject = format!("{} with {} clocks", case.name, case.clocks);
        for operation in Operation::ALL {
            let mut faulted = 0;
            // With several wrong clocks several constraints refuse, and the first must be named.
            for (seed, most_clocks) in [(2, 1), (3, 3), (4, 12)] {
                let workload =
                    Workload { operation, seed, calls: CALLS, refuse_one_in: 3, most_clocks };
                let tally = (case.compare)(workload)
                    .unwrap_or_else(|difference| panic!("{subject}: {difference}"));
                let many_of_both = CALLS / 4..CALLS / 2;
                assert!(many_of_both.contains(&tally.refused), "{subject}: {workload:?} {tally:?}");
                faulted += tally.faulted;
            }
            assert_eq!(faulted > 0, case.name == "semaphore", "{subject}: faults in {operation:?}");
        }
    }
}
