//! The bytes of state and of stack, beside hand-written code.

use bench_cases::{Case, Operation, each_case};
use board::println;
use ccsl_rt::{Clock, ClockSet};

use crate::{measure, verdict::Verdict};

pub fn report(verdict: &mut Verdict) {
    println!("| Bytes | Clocks | RAM | By hand | Clock set | Stack | By hand |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    macro_rules! row {
        ($name:literal, $Generated:ident, $($rest:tt)*) => {
            row::<bench_cases::$Generated>(verdict);
        };
    }
    each_case!(row);
    println!();
}

// Apart, so that the cases' states are not all on the stack at once.
#[inline(never)]
fn row<G: Case>(verdict: &mut Verdict) {
    let [tick, step] =
        Operation::ALL.map(|operation| measure::<G>(operation, G::CALLS / 5, verdict));
    let (ram, by_hand, set) =
        (size_of::<G>(), size_of::<G::Baseline>(), size_of::<ClockSet<G::Clock>>());
    println!(
        "| {} | {} | {ram} | {by_hand} | {set} | {} | {} |",
        G::NAME,
        G::Clock::ALL.len(),
        tick.generated.worst.max(step.generated.worst),
        tick.by_hand.worst.max(step.by_hand.worst),
    );
    verdict.at_most("the RAM", ram as f64, (by_hand + 2 * set) as f64);
}
