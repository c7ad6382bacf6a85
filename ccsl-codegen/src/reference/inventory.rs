//! The clocks and constraints of a spec, gathered while it is taken apart.
//!
//! An interpreter knows a clock by its number, which is given out on creation. Only the finished
//! [`Layout`] tells its position, since visible clocks come before hidden ones.

use super::{Citation, Clocks, Outline, Undefined};
use crate::{options::Options, source::Quote};

#[derive(Default)]
pub(super) struct Inventory {
    clock_count: usize,
    /// Numbers and names, in order.
    visible: Vec<(usize, String)>,
    pub(super) inputs: Clocks,
    constraints: Vec<Citation>,
}

pub(super) struct Layout {
    pub(super) outline: Outline,
    /// By number.
    pub(super) positions: Vec<usize>,
    /// By position.
    numbers: Vec<usize>,
}

/// `name` inside whatever is at `path`.
pub(super) fn qualified(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

impl Inventory {
    /// Also the number of the next clock.
    pub(super) fn clock_count(&self) -> usize {
        self.clock_count
    }

    /// It is hidden until it is revealed.
    pub(super) fn create_clock(&mut self) -> usize {
        self.clock_count += 1;
        self.clock_count - 1
    }

    /// Makes `clock` the last visible clock so far.
    pub(super) fn reveal(&mut self, clock: usize, name: String) {
        self.visible.push((clock, name));
    }

    /// Adds a constraint, and gives its position.
    pub(super) fn cite(&mut self, label: String, quote: Quote) -> usize {
        self.constraints.push(Citation { label, quote });
        self.constraints.len() - 1
    }

    pub(super) fn finish(self, options: &Options) -> Result<Layout, Undefined> {
        let (mut numbers, visible): (Vec<usize>, Vec<String>) = self.visible.into_iter().unzip();
        let shown = Clocks::from_iter(numbers.iter().copied());
        numbers.extend((0..self.clock_count).filter(|clock| !shown.contains(clock)));
        let mut positions = vec![0; numbers.len()];
        numbers.iter().enumerate().for_each(|(position, &number)| positions[number] = position);
        let mut outline = Outline {
            hidden_count: numbers.len() - visible.len(),
            visible,
            inputs: self.inputs.iter().map(|&input| positions[input]).collect(),
            constraints: self.constraints,
        };
        for input in &options.inputs {
            let unknown = || Undefined(format!("there is no clock `{input}`"));
            outline.inputs.insert(outline.position(input).ok_or_else(unknown)?);
        }
        Ok(Layout { outline, positions, numbers })
    }
}

impl Layout {
    pub(super) fn numbers(&self, positions: &Clocks) -> Clocks {
        positions.iter().map(|&position| self.numbers[position]).collect()
    }

    pub(super) fn visible_positions(&self, numbers: &Clocks) -> Clocks {
        let positions = numbers.iter().map(|&number| self.positions[number]);
        positions.filter(|&position| position < self.outline.visible.len()).collect()
    }
}
