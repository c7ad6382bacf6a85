//! The inputs of a node's walk, and the form of its outputs. The host's test includes this file.

use core::fmt::{self, Write};

use ccsl_rt::__private::{Cell, Source};

use super::walk::SEED;

/// Mostly small numbers, and now and then an extreme or any bits at all.
pub struct Draws(u64);

impl Draws {
    pub fn new() -> Self {
        Self(SEED)
    }

    /// Xorshift.
    pub fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }
}

impl Source for Draws {
    fn bool(&mut self) -> bool {
        self.bits() % 8 < 5
    }

    fn integer(&mut self) -> i64 {
        match self.bits() % 16 {
            0 => i32::MIN.into(),
            1 => self.bits() as i64,
            2..8 => (self.bits() % 3) as i64,
            _ => (self.bits() % 12) as i64 - 3,
        }
    }

    fn real(&mut self) -> f64 {
        match self.bits() % 16 {
            0 => f64::NAN,
            1 => f64::NEG_INFINITY,
            2 => f64::from_bits(self.bits()),
            _ => self.integer() as f64 / 3.0,
        }
    }
}

/// Reals are written as their bits, except NaN, whose bits differ between cores.
pub fn write_cell(trace: &mut dyn Write, cell: Cell) -> fmt::Result {
    match cell {
        Cell::Bool(truth) => write!(trace, "{truth} "),
        Cell::Integer(number) => write!(trace, "{number} "),
        Cell::Real(number) if number.is_nan() => trace.write_str("NaN "),
        Cell::Real(number) => write!(trace, "{:x} ", number.to_bits()),
    }
}

/// Ends a step with the position of the first assertion that has failed.
pub fn write_failure(trace: &mut dyn Write, failed: Option<usize>) -> fmt::Result {
    writeln!(trace, "; {failed:?}")
}
