//! The form of a trace. The host's test includes this file, so that both sides keep to one form.

use core::fmt::{self, Write};

use super::Digest;

pub const SEED: u64 = 0x5eed_0000_c10c;
pub const STEPS: usize = 1_000;
const STEPS_PER_DIGEST: usize = 100;

/// A machine on a walk.
pub trait Walk {
    /// Takes the step of this number, and writes all that can be seen of it.
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result;
}

/// Writes one line: `name`, then a digest for each stretch of steps.
pub fn summarise(name: &str, walk: &mut dyn Walk, line: &mut dyn Write) -> fmt::Result {
    write!(line, "{name:20}")?;
    for start in (0..STEPS).step_by(STEPS_PER_DIGEST) {
        let mut digest = Digest::EMPTY;
        for number in start..start + STEPS_PER_DIGEST {
            walk.step(number, &mut digest)?;
        }
        write!(line, " {digest}")?;
    }
    writeln!(line)
}

/// Most steps let the policy choose a controller's inputs, since nothing else would tick them.
pub fn allows_inputs(number: usize) -> bool {
    number % 8 != 7
}

/// Writes the names of a set of clocks.
pub fn write_names<'a>(
    trace: &mut dyn Write,
    names: impl IntoIterator<Item = &'a str>,
) -> fmt::Result {
    names.into_iter().try_for_each(|name| write!(trace, "{name} "))?;
    trace.write_str("; ")
}
