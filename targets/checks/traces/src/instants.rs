//! The instants of a monitor's walk, and the form of its verdicts. The host's test includes this file.

use core::fmt::{self, Write};

use ccsl_rt::{__private::Source, BreachKind};

use super::{Digest, cells::Draws};

pub const MOST_EVENTS: usize = 3;

/// As a [`Source`] it gives members. Any integer may become the length of a string or a character, so
/// none is huge, a quote or the end of a line.
pub struct Instants {
    draws: Draws,
    pub now: Now,
}

/// As a [`Source`] it gives the time, of any type.
#[derive(Clone, Copy)]
pub struct Now(i64);

impl Instants {
    pub fn new() -> Self {
        Self { draws: Draws::new(), now: Now(0) }
    }

    pub fn let_time_pass(&mut self) {
        self.now.0 += self.pick(&[0, 1, 1, 2, 4]);
    }

    /// The position of one of so many events, or none.
    pub fn event(&mut self, count: usize) -> Option<usize> {
        Some((self.draws.bits() % (2 * count as u64)) as usize).filter(|&position| position < count)
    }

    fn pick(&mut self, choices: &[i64]) -> i64 {
        choices[(self.draws.bits() % choices.len() as u64) as usize]
    }
}

impl Source for Instants {
    fn bool(&mut self) -> bool {
        self.draws.bool()
    }

    fn integer(&mut self) -> i64 {
        self.pick(&[0, 1, 1, 1, 2, 3, 97, 97, 98, 200, 255])
    }

    fn real(&mut self) -> f64 {
        self.draws.real()
    }
}

impl Source for Now {
    fn bool(&mut self) -> bool {
        self.0 > 0
    }

    /// Up to 32 bits, it wraps early in the walk.
    fn integer(&mut self) -> i64 {
        (1 << 32) - 500 + self.0
    }

    fn real(&mut self) -> f64 {
        self.0 as f64 / 4.0
    }
}

/// Ends a step with its breaches, whose order does not count: each is a rule, a text, its line and a kind.
pub fn write_breaches<'a>(
    trace: &mut dyn Write,
    breaches: impl Iterator<Item = (usize, &'a str, u32, BreachKind)>,
) -> fmt::Result {
    let mut all = Digest::EMPTY;
    for (rule, condition, line, kind) in breaches {
        let mut one = Digest::EMPTY;
        write!(one, "{rule} {condition} {line} {kind}")?;
        all = all.beside(one);
    }
    writeln!(trace, "; {all}")
}
