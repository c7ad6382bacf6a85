//! What the tables of `react` share. They count instructions on RV32.

#[path = "../meter.rs"]
mod meter;

use core::{fmt, fmt::Write, ops::RangeInclusive};

use bench_reactions::{Blame, Case, Difference, Meter, Workload, replay, subjects::Subject};
use board::{print, println};

pub use meter::Cost;

impl Meter for Cost {
    fn call<S, A, R>(&mut self, function: fn(&mut S, A) -> R, state: &mut S, argument: A) -> R {
        Cost::call(self, function, state, argument)
    }
}

/// Calls `$row::<Case>($arguments)` for each case of the list `$each`.
#[rustfmt::skip] // It would indent the inner macro further on every run.
macro_rules! rows {
    ($each:ident, $row:ident $arguments:tt) => {{
        #[allow(unused_macros, reason = "a list may be empty")]
        macro_rules! one_row {
            ($case:ident::$Type:ident, $weights:expr) => {
                $row::<bench_reactions::cases::$Type> $arguments
            };
            ($case:ident::$Type:ident, $weights:expr, statig) => {
                $row::<bench_reactions::cases::$Type> $arguments
            };
        }
        bench_reactions::$each!(one_row);
    }};
}

/// It keeps the failures until the last row is out.
pub struct Table {
    failures: heapless::String<8192>,
    has_failed: bool,
}

impl Table {
    /// Starts a table of one thing beside `reference`, with further columns after those of `compare`.
    pub fn new(title: fmt::Arguments, reference: &str, further: &[&str]) -> Self {
        print!("| {title} | Mean | {reference} | Ratio | Worst | {reference} |");
        further.iter().for_each(|column| print!(" {column} |"));
        print!("\n|---|");
        (0..5 + further.len()).for_each(|_| print!("--:|"));
        println!();
        Self { failures: heapless::String::new(), has_failed: false }
    }

    pub fn measure<C: Case, S: Subject>(&mut self, blame: Blame) -> Cost {
        let mut cost = Cost::default();
        self.expect_agreement(C::NAME, replay::<C, S>(Workload::measured::<C>(), blame, &mut cost));
        cost
    }

    pub fn expect_agreement(&mut self, name: &str, agreement: Result<(), Difference>) {
        if let Err(difference) = agreement {
            self.fail(format_args!("{name}: {difference}"));
        }
    }

    /// Prints a row without ending its line, and gives the ratio.
    pub fn compare(
        &mut self,
        name: impl fmt::Display,
        [cost, reference]: [Cost; 2],
        limits: RangeInclusive<f64>,
    ) -> f64 {
        let (mean, other) = (cost.mean(), reference.mean());
        let ratio = mean / other;
        print!(
            "| {name} | {mean:.1} | {other:.1} | {ratio:.2} | {} | {} |",
            cost.worst, reference.worst
        );
        self.expect_within(format_args!("the ratio of {name}"), ratio, limits);
        ratio
    }

    pub fn expect_within(
        &mut self,
        what: fmt::Arguments,
        figure: f64,
        limits: RangeInclusive<f64>,
    ) {
        if figure < *limits.start() {
            self.fail(format_args!("{what} is {figure:.2}, under {:.2}", limits.start()));
        } else if !limits.contains(&figure) {
            self.fail(format_args!("{what} is {figure:.2}, over {:.2}", limits.end()));
        }
    }

    fn fail(&mut self, reason: fmt::Arguments) {
        self.has_failed = true;
        // A reason that finds no room is only left unprinted.
        let _ = writeln!(self.failures, "FAILED {reason}");
    }

    pub fn exit(self) -> ! {
        println!("{}", self.failures);
        board::exit(self.has_failed.into())
    }
}
