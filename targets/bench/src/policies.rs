//! The instructions of `step` under the policies that have no hand-written counterpart.

use core::ops::ControlFlow;

use bench_cases::{Case, Operation, each_case};
use board::{print, println};
use ccsl_rt::{
    Clock, ClockSet, Controller, Policy, Violation,
    policy::{Eager, Fair, Lazy, Priority, Random},
};

use crate::{meter::Cost, workload};

pub fn report() {
    println!("| `step` | Clocks | `Lazy` | `Random` | `Priority` | `Fair` |");
    println!("|---|--:|--:|--:|--:|--:|");
    macro_rules! row {
        ($name:literal, $Generated:ident, $($rest:tt)*) => {
            row::<bench_cases::$Generated>();
        };
    }
    each_case!(row);
    println!();
}

/// Each policy answers the requests of the eager workload, on a copy of its state.
fn row<G: Case>() {
    let clocks = G::Clock::ALL;
    let last_two = [clocks[clocks.len() - 1], clocks[clocks.len() - 2]];
    let (mut random, mut priority, mut fair) =
        (Random::new(1), Priority::new(last_two), Fair::new());
    let (mut controller, mut costs) = (G::default(), [Cost::default(); 4]);
    let _ = workload(Operation::Step, G::CALLS / 10).each_call::<G, ()>(|operation, clocks| {
        if operation == Operation::Step {
            _ = costs[0].call(step, &mut (controller.clone(), &mut Lazy), clocks);
            _ = costs[1].call(step, &mut (controller.clone(), &mut random), clocks);
            _ = costs[2].call(step, &mut (controller.clone(), &mut priority), clocks);
            _ = costs[3].call(step, &mut (controller.clone(), &mut fair), clocks);
            _ = controller.step(clocks, &mut Eager);
        } else {
            _ = controller.tick(clocks);
        }
        ControlFlow::Continue(())
    });
    print!("| {} | {} |", G::NAME, clocks.len());
    costs.iter().for_each(|cost| print!(" {:.0} / {} |", cost.mean(), cost.worst));
    println!();
}

#[inline(never)]
fn step<G: Controller, P: Policy<G::Clock>>(
    (controller, policy): &mut (G, &mut P),
    must: ClockSet<G::Clock>,
) -> Result<ClockSet<G::Clock>, Violation<G::Clock>> {
    controller.step(must, *policy)
}
