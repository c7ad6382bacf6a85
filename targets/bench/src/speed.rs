//! The instructions of `tick` and eager `step`, beside hand-written code.

use bench_cases::{Case, Operation, each_case};
use board::println;
use ccsl_rt::Clock;

use crate::{both_sides::BothSides, measure, root::root, verdict::Verdict};

const HIGHEST_RATIO: f64 = 1.25;
/// A longer pipeline has up to 8/7 as many links for each clock as the shortest.
const MOST_GROWTH_PER_CLOCK: f64 = 8.0 / 7.0;

/// A build that favours size shares code between the methods, and specialises none.
pub fn limit(at_full_speed: f64) -> f64 {
    if ccsl_rt::__private::FAVOURS_SIZE { 2.0 } else { at_full_speed }
}

pub fn report(verdict: &mut Verdict) {
    for (operation, name) in [(Operation::Tick, "tick"), (Operation::Step, "step")] {
        println!("| `{name}` | Clocks | Mean | By hand | Ratio | Worst | By hand |");
        println!("|---|--:|--:|--:|--:|--:|--:|");
        let mut table = Table { verdict, operation, product: 1.0, rows: 0, shortest: ("", 0.0) };
        macro_rules! row {
            ($name:literal, $Generated:ident, $($rest:tt)*) => {
                table.row::<bench_cases::$Generated>();
            };
        }
        each_case!(row);
        let mean = root(table.product, table.rows);
        println!("| geometric mean | | | | {mean:.2} | | |");
        verdict.at_most("the geometric mean", mean, 1.0);
        println!();
    }
}

struct Table<'a> {
    verdict: &'a mut Verdict,
    operation: Operation,
    /// Of the ratios so far.
    product: f64,
    rows: u32,
    /// The last case's name, and what the first case of that name has cost for each clock.
    shortest: (&'static str, f64),
}

impl Table<'_> {
    fn row<G: Case>(&mut self) {
        let costs = measure::<G>(self.operation, G::CALLS, self.verdict);
        self.add(G::NAME, G::Clock::ALL.len(), &costs);
    }

    fn add(
        &mut self,
        name: &'static str,
        clocks: usize,
        BothSides { generated, by_hand }: &BothSides,
    ) {
        let (mean, ratio) = (generated.mean(), generated.mean() / by_hand.mean());
        println!(
            "| {name} | {clocks} | {mean:.1} | {:.1} | {ratio:.2} | {} | {} |",
            by_hand.mean(),
            generated.worst,
            by_hand.worst
        );
        self.verdict.at_most("the ratio", ratio, limit(HIGHEST_RATIO));
        (self.product, self.rows) = (self.product * ratio, self.rows + 1);

        let per_clock = mean / clocks as f64;
        let shortest = if self.shortest.0 == name { self.shortest.1 } else { per_clock };
        self.verdict.at_most("the growth per clock", per_clock / shortest, MOST_GROWTH_PER_CLOCK);
        self.shortest = (name, shortest);
    }
}
