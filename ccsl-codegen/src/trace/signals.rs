use rustc_hash::FxHashMap;

use super::{Flaw, Format, csv, vcd};
use crate::source::spelling;

/// What the names in a trace stand for.
pub(crate) struct Signals<'a> {
    pub(super) clocks: &'a [&'a str],
    known: FxHashMap<String, usize>,
    /// What the user has said. `None` for a signal that is to be ignored.
    mapped: FxHashMap<String, Option<usize>>,
}

impl<'a> Signals<'a> {
    /// A clock is known by its name, and by what `format` is given in its place.
    pub(crate) fn new(clocks: &'a [&'a str], format: Format) -> Self {
        let written = match format {
            Format::Csv => csv::heading,
            Format::Vcd => vcd::identifier,
            _ => str::to_owned,
        };
        let known = [str::to_owned, written].into_iter().flat_map(|spell| {
            clocks.iter().zip(0..).map(move |(name, clock)| (spell(name), clock))
        });
        Self { clocks, known: known.collect(), mapped: FxHashMap::default() }
    }

    pub(crate) fn map(&mut self, signal: &str, clock: Option<usize>) {
        self.mapped.insert(signal.to_owned(), clock);
    }

    pub(super) fn get(&self, signal: &str) -> Option<Option<usize>> {
        self.mapped(signal).or_else(|| self.known.get(signal).copied().map(Some))
    }

    pub(super) fn mapped(&self, signal: &str) -> Option<Option<usize>> {
        self.mapped.get(signal).copied()
    }

    pub(super) fn unknown(&self, signal: &str, line: u64) -> Flaw {
        let signal: String = signal.chars().take(80).collect();
        let help = match spelling::nearest(&signal, self.clocks.iter().copied()) {
            Some(clock) => format!("did you mean `{clock}`?"),
            None if signal.starts_with('$') => {
                "if this is a value change dump, give `--format vcd`".to_owned()
            }
            None => format!(
                "rename it with `--map '{signal}=CLOCK'`, or ignore it with `--map '{signal}=-'`"
            ),
        };
        Flaw::at(line, format!("the spec has no clock `{signal}`")).help(help).or_pasted(&signal)
    }
}
