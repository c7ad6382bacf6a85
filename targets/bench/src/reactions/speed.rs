//! The instructions of `react`, beside the twins and the statecharts.

#![no_std]
#![no_main]

#[path = "../root.rs"]
mod root;
#[macro_use]
mod table;

use bench_reactions::{
    Blame, Case,
    subjects::{Plain, React},
};
use board::println;

use table::Table;

// The limits are on the everyday cases alone, or on the further ones in their place.
const HIGHEST_RATIO: f64 = 2.0;
const HIGHEST_MEAN: f64 = 1.25;

#[board::entry]
fn main() -> ! {
    let level = if ccsl_rt::__private::FAVOURS_SIZE { "\"s\"" } else { "3" };
    let mut table = Table::new(format_args!("`react` at {level}"), "Twin", &["statig", "Worst"]);
    let mut ratios = Ratios { product: 1.0, count: 0 };
    rows!(each_measured_case, row(&mut table, &mut ratios, HIGHEST_RATIO));
    table.expect_within(
        format_args!("the geometric mean"),
        ratios.print_mean(),
        0.0..=HIGHEST_MEAN,
    );
    if cfg!(feature = "families") {
        rows!(each_family, row(&mut table, &mut ratios, f64::INFINITY));
        ratios.print_mean();
    }
    table.exit()
}

fn row<C: Case>(table: &mut Table, ratios: &mut Ratios, highest_ratio: f64) {
    let generated = table.measure::<C, React<C>>(Blame::AsTheTwin);
    let twin = table.measure::<C, Plain<C::Twin>>(Blame::AsTheTwin);
    ratios.product *= table.compare(C::NAME, [generated, twin], 0.0..=highest_ratio);
    ratios.count += 1;
    if C::HAS_STATECHART {
        let statechart = table.measure::<C, Plain<C::Statechart>>(Blame::AsTheTwin);
        println!(" {:.1} | {} |", statechart.mean(), statechart.worst);
    } else {
        println!(" | |");
    }
}

struct Ratios {
    product: f64,
    count: u32,
}

impl Ratios {
    fn print_mean(&self) -> f64 {
        let mean = root::root(self.product, self.count);
        println!("| geometric mean of {} | | | {mean:.2} | | | | |", self.count);
        mean
    }
}
