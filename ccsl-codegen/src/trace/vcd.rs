//! Value change dumps, in which a rising edge is a tick.

use std::io::{self, BufRead, Write};

use rustc_hash::FxHashMap;
use vcd::{Command, IdCode, Parser, SimulationCommand, TimescaleUnit, Value, VarType};

use super::{Flaw, Reader, Signals, Writer};

/// The signal that rises in every instant, so that empty ones are not lost.
const STROBE: &str = "instant";
/// Its scope. The clocks are in one below, since one of them may have its name.
const SCOPE: &str = "ccsl";
/// The time from one instant to the next.
const PERIOD: u64 = 10;

/// A name as one word that is no command. The bytes that it cannot hold are written as in a URL.
pub(super) fn identifier(name: &str) -> String {
    let spelled = |byte: u8| match byte.is_ascii_graphic() && !b"$%[\\".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    name.bytes().map(spelled).collect()
}

#[derive(Default)]
struct Wire {
    clocks: Vec<usize>,
    is_strobe: bool,
    /// Its name and line, if it is neither known nor ignored. A logic analyser exports all its
    /// channels, so this is an error only once it rises.
    unknown: Option<(String, u64)>,
    is_known: bool,
    is_low: bool,
    /// A dump has only the 1s of an event.
    is_event: bool,
}

pub(super) struct VcdReader<'a, R> {
    parser: Parser<R>,
    signals: &'a Signals<'a>,
    wires: FxHashMap<IdCode, Wire>,
    has_strobe: bool,
    time: u64,
    /// Inside `$dumpvars` and its like, which repeat values that have not changed.
    is_in_snapshot: bool,
}

impl<'a, R: BufRead> VcdReader<'a, R> {
    pub(super) fn new(source: R, signals: &'a Signals) -> Result<Self, Flaw> {
        let mut reader = Self {
            parser: Parser::new(source),
            signals,
            wires: FxHashMap::default(),
            has_strobe: false,
            is_in_snapshot: false,
            time: 0,
        };
        let mut scopes: Vec<String> = Vec::new();
        loop {
            match reader.command()? {
                Some(Command::ScopeDef(_, name)) => scopes.push(name),
                Some(Command::Upscope) => drop(scopes.pop()),
                Some(Command::VarDef(kind, width, code, name, index)) => {
                    let index = index.map(|index| index.to_string()).unwrap_or_default();
                    reader.declare(code, &scopes, format!("{name}{index}"), width)?;
                    reader.wires.entry(code).or_default().is_event |= kind == VarType::Event;
                }
                Some(Command::Enddefinitions) => return Ok(reader),
                Some(
                    Command::Comment(_)
                    | Command::Date(_)
                    | Command::Version(_)
                    | Command::Timescale(..),
                ) => {}
                _ => return Err(Flaw::at(reader.parser.line(), "expected `$enddefinitions`")),
            }
        }
    }

    fn command(&mut self) -> Result<Option<Command>, Flaw> {
        self.parser.next().transpose().map_err(|error| {
            match error.get_ref().and_then(|cause| cause.downcast_ref::<vcd::ParseError>()) {
                Some(cause) => Flaw::at(cause.line(), cause.kind().to_string()),
                None => Flaw::of_io(&error, self.parser.line()),
            }
        })
    }

    /// A signal is known by its name after any number of its scopes, the more the better.
    fn declare(
        &mut self,
        code: IdCode,
        scopes: &[String],
        name: String,
        width: u32,
    ) -> Result<(), Flaw> {
        let path =
            |skipped: usize| [&scopes[skipped..], std::slice::from_ref(&name)].concat().join(".");
        let is_own = scopes == [SCOPE, "clocks"];
        let meaning = (0..=scopes.len()).find_map(|skipped| {
            let path = path(skipped);
            // In a dump of ours, only the user means a clock by its scopes.
            let may_be_clock = !is_own || skipped == scopes.len();
            self.signals
                .mapped(&path.replace("%20", " "))
                .or_else(|| self.signals.get(&path).filter(|_| may_be_clock))
        });
        let (line, wire) = (self.parser.line(), self.wires.entry(code).or_default());
        match meaning {
            _ if name == STROBE
                && (meaning.is_none() || scopes == [SCOPE] && meaning != Some(None)) =>
            {
                (wire.is_strobe, self.has_strobe) = (true, true);
            }
            Some(Some(_)) if width != 1 => {
                return Err(Flaw::at(
                    line,
                    format!("`{name}` has {width} bits, but a clock has one"),
                ));
            }
            Some(clock) => wire.clocks.extend(clock),
            None if width != 1 => {}
            None => {
                wire.unknown = Some((name.replace("%20", " "), line));
                return Ok(());
            }
        }
        wire.is_known = true;
        Ok(())
    }
}

impl<R: BufRead> Reader for VcdReader<'_, R> {
    fn next(&mut self, ticks: &mut Vec<usize>) -> Result<Option<u64>, Flaw> {
        // Of the first rising edge at the present time.
        let (mut line, mut strobes) = (None, false);
        loop {
            let (code, value) = match self.command()? {
                Some(Command::ChangeScalar(code, value)) => (code, Some(value)),
                Some(Command::ChangeVector(code, bits)) => (code, bits.iter().last()),
                Some(Command::Timestamp(time)) if time < self.time => {
                    return Err(Flaw::at(
                        self.parser.line(),
                        format!("the time goes back from {} to {time}", self.time),
                    ));
                }
                Some(Command::Timestamp(time)) if time > self.time => {
                    self.time = time;
                    if line.is_some() { break } else { continue }
                }
                Some(command @ (Command::Begin(_) | Command::End(_))) => {
                    self.is_in_snapshot = matches!(command, Command::Begin(_));
                    continue;
                }
                Some(_) => continue,
                None => break,
            };
            let here = self.parser.line();
            let wire = self.wires.get_mut(&code);
            let wire =
                wire.ok_or_else(|| Flaw::at(here, format!("no signal has the code `{code}`")))?;
            let was_low = std::mem::replace(&mut wire.is_low, value == Some(Value::V0));
            let can_rise = if wire.is_event { !self.is_in_snapshot } else { was_low };
            if can_rise && value == Some(Value::V1) {
                if let Some((name, line)) = wire.unknown.as_ref().filter(|_| !wire.is_known) {
                    return Err(self.signals.unknown(name, *line));
                }
                if let Some(clock) = wire.clocks.iter().find(|clock| ticks.contains(clock)) {
                    let name = self.signals.clocks[*clock];
                    return Err(Flaw::at(here, format!("`{name}` rises twice at one time")).help(
                        "if two scopes have this name, ignore one with `--map SCOPE.NAME=-`",
                    ));
                }
                ticks.extend(&wire.clocks);
                strobes |= wire.is_strobe;
                line = line.or((wire.is_strobe || !wire.clocks.is_empty()).then_some(here));
            }
        }
        match (line, ticks.first()) {
            (Some(line), Some(&clock)) if self.has_strobe && !strobes => {
                let name = self.signals.clocks[clock];
                Err(Flaw::at(line, format!("`{name}` rises, but `{STROBE}` does not"))
                    .help(format!("to do without the strobe, give `--map {STROBE}=-`")))
            }
            _ => Ok(line),
        }
    }
}

pub(super) struct VcdWriter<'a> {
    dump: vcd::Writer<&'a mut dyn Write>,
    strobe: IdCode,
    clocks: Vec<IdCode>,
    time: u64,
}

impl<'a> VcdWriter<'a> {
    pub(super) fn new(sink: &'a mut dyn Write, names: &[&str]) -> io::Result<Self> {
        let mut dump = vcd::Writer::new(sink);
        dump.timescale(1, TimescaleUnit::US)?;
        dump.add_module(SCOPE)?;
        let strobe = dump.add_wire(1, STROBE)?;
        dump.add_module("clocks")?;
        let clocks = names
            .iter()
            .map(|name| dump.add_wire(1, &identifier(name)))
            .collect::<io::Result<Vec<_>>>()?;
        dump.upscope()?;
        dump.upscope()?;
        dump.enddefinitions()?;
        dump.timestamp(0)?;
        dump.begin(SimulationCommand::Dumpvars)?;
        [strobe].iter().chain(&clocks).try_for_each(|&code| dump.change_scalar(code, false))?;
        dump.end()?;
        Ok(Self { dump, strobe, clocks, time: 0 })
    }
}

impl Writer for VcdWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        self.time += PERIOD;
        for (time, level) in [(self.time, true), (self.time + PERIOD / 2, false)] {
            self.dump.timestamp(time)?;
            self.dump.change_scalar(self.strobe, level)?;
            ticks
                .iter()
                .try_for_each(|&clock| self.dump.change_scalar(self.clocks[clock], level))?;
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.dump.timestamp(self.time + PERIOD)?;
        self.dump.flush()
    }
}
