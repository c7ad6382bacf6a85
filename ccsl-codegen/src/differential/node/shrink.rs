//! Makes the rows that show a difference fewer and plainer.

use super::{
    compare::{Bench, Difference},
    inputs::Row,
};
use crate::{differential::Coverage, reference::lustre::Value};

/// Shrinking stops after running so many rows.
const MOST_ROWS: usize = 200_000;

struct Shrinker<'a, 's> {
    bench: &'a Bench<'a, 's>,
    rows: Vec<Row>,
    difference: String,
    rows_run: usize,
}

pub(super) fn shrink(bench: &Bench, mut rows: Vec<Row>, found: Difference) -> (Vec<Row>, String) {
    rows.truncate(found.rows);
    let mut shrinker = Shrinker { bench, rows, difference: found.text, rows_run: 0 };
    loop {
        let length = shrinker.rows.len();
        shrinker.drop_rows();
        shrinker.zero_cells();
        if shrinker.rows.len() == length {
            return (shrinker.rows, shrinker.difference);
        }
    }
}

impl Shrinker<'_, '_> {
    /// Keeps the candidate if the two still differ on it.
    fn adopt(&mut self, mut candidate: Vec<Row>) -> bool {
        self.rows_run += candidate.len();
        let Err(found) = self.bench.run(&candidate, &mut Coverage::default()) else { return false };
        candidate.truncate(found.rows);
        (self.rows, self.difference) = (candidate, found.text);
        true
    }

    fn drop_rows(&mut self) {
        let mut stretch = self.rows.len().next_power_of_two() / 2;
        while stretch > 0 {
            let mut start = 0;
            while start + stretch < self.rows.len() && self.rows_run < MOST_ROWS {
                if !self.adopt([&self.rows[..start], &self.rows[start + stretch..]].concat()) {
                    start += stretch;
                }
            }
            stretch /= 2;
        }
    }

    fn zero_cells(&mut self) {
        let inputs = self.bench.program.main().input_variables();
        for row in 0..self.rows.len() {
            for (position, input) in inputs.iter().enumerate() {
                for cell in 0..input.ty.cells() {
                    if row >= self.rows.len() || self.rows_run >= MOST_ROWS {
                        return;
                    }
                    let mut old = self.rows[row][position].cells(&input.ty).into_iter().enumerate();
                    let mut candidate = self.rows.clone();
                    candidate[row][position] =
                        Value::build(&input.ty, &mut |ty| match old.next() {
                            Some((at, (value, _))) if at != cell => value,
                            _ => Value::zero(ty),
                        });
                    self.adopt(candidate);
                }
            }
        }
    }
}
