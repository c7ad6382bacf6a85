//! The table, and the limits that generated code must keep.

use crate::cases::{Case, Operation};

/// A longer pipeline has up to 8/7 as many links for each clock as the shortest.
const MOST_GROWTH_PER_CLOCK: f64 = 8.0 / 7.0;

/// Instructions are the mean for one call.
pub struct Row {
    pub case: &'static Case,
    pub operation: Operation,
    pub failed_share: f64,
    pub generated: f64,
    pub baseline: f64,
}

impl Row {
    fn ratio(&self) -> f64 {
        self.generated / self.baseline
    }

    fn highest_ratio(&self) -> f64 {
        match self.operation {
            Operation::Tick => 1.5,
            Operation::Step => 2.5,
        }
    }

    fn per_clock(&self, instructions: f64) -> f64 {
        instructions / self.case.clocks as f64
    }

    fn other_sizes<'a>(&'a self, rows: &'a [Self]) -> impl Iterator<Item = &'a Self> {
        rows.iter().filter(|other| {
            (other.case.name, other.operation) == (self.case.name, self.operation)
                && other.case.clocks != self.case.clocks
        })
    }
}

pub fn method_name(operation: Operation) -> &'static str {
    match operation {
        Operation::Tick => "tick",
        Operation::Step => "step",
    }
}

pub fn print_table(rows: &[Row]) {
    println!(
        "| Call | Case        | Clocks | Errors | Generated | By hand | Ratio | Per clock (by hand) |\n\
         |------|-------------|-------:|-------:|----------:|--------:|------:|--------------------:|"
    );
    for row in rows {
        let per_clock = row.other_sizes(rows).next().map_or_else(String::new, |_| {
            format!("{:.1} ({:.1})", row.per_clock(row.generated), row.per_clock(row.baseline))
        });
        println!(
            "| {} | {:11} | {:6} | {:5.1}% | {:9.1} | {:7.1} | {:5.2} | {per_clock:>19} |",
            method_name(row.operation),
            row.case.name,
            row.case.clocks,
            100.0 * row.failed_share,
            row.generated,
            row.baseline,
            row.ratio(),
        );
    }
}

/// One line for each limit that is exceeded.
pub fn misses(rows: &[Row]) -> Vec<String> {
    let mut misses = Vec::new();
    for row in rows {
        let Case { name, clocks, .. } = row.case;
        let subject = format!("`{}` of {name} with {clocks} clocks", method_name(row.operation));
        let (ratio, limit) = (row.ratio(), row.highest_ratio());
        if ratio > limit {
            misses.push(format!("{subject} is {ratio:.2} times hand-written, over {limit}"));
        }
        for smaller in row.other_sizes(rows).filter(|other| other.case.clocks < *clocks) {
            let growth = row.per_clock(row.generated) / smaller.per_clock(smaller.generated);
            if growth > MOST_GROWTH_PER_CLOCK {
                misses.push(format!(
                    "{subject} costs {growth:.2} times as much per clock as with {}",
                    smaller.case.clocks
                ));
            }
        }
    }
    misses
}
