//! The instructions of one step of a node or a monitor, beside hand-written code.

use bench_cases::{Pair, Visitor, each_monitor, each_node};
use board::println;

use crate::{both_sides::BothSides, verdict::Verdict};

pub fn report(verdict: &mut Verdict) {
    heading("Node");
    each_node(&mut Table { verdict, highest_ratio: 1.1, most_bytes: usize::MAX });
    println!();
    heading("Monitor");
    each_monitor(&mut Table { verdict, highest_ratio: 1.25, most_bytes: 8 });
    println!();
}

fn heading(kind: &str) {
    println!("| {kind} | Mean | By hand | Ratio | Worst | By hand | Bytes of state | By hand |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
}

struct Table<'a> {
    verdict: &'a mut Verdict,
    highest_ratio: f64,
    most_bytes: usize,
}

impl Visitor for Table<'_> {
    fn visit<G: Default, B: Default, A: Copy, R: PartialEq>(&mut self, pair: &Pair<G, B, A, R>) {
        let (name, mut costs) = (pair.name, BothSides::default());
        if let Err(step) = pair.compare(1, &mut costs) {
            self.verdict.fail(format_args!("{name}: the two sides differ in step {step}"));
        }
        let (BothSides { generated, by_hand }, [state, state_by_hand]) = (costs, pair.sizes());
        let (mean, mean_by_hand) = (generated.mean(), by_hand.mean());
        let (ratio, worst, worst_by_hand) = (mean / mean_by_hand, generated.worst, by_hand.worst);
        println!(
            "| {name} | {mean:.1} | {mean_by_hand:.1} | {ratio:.2} | {worst} | {worst_by_hand} | {state} | {state_by_hand} |"
        );
        self.verdict.at_most("the state", state as f64, self.most_bytes as f64);
        self.verdict.at_most("the ratio", ratio, crate::speed::limit(self.highest_ratio));
    }
}
