//! The subcommands `check` and `replay` on temporal rules.

mod records;
mod words;

use std::{
    io::{self, Write},
    ops::ControlFlow,
    process::ExitCode,
};

use ccsl_codegen::__driver::{Format, Log, MonitorDriver, Note, Replayed, Trouble, on_deep_stack};

use crate::{
    report::{AT_FAULT, Failure, INCONCLUSIVE, Reporter, complain, printable, record, say},
    run,
    subcommands::Replay,
};

pub(crate) fn check(monitor: &MonitorDriver, reporter: &Reporter) -> ExitCode {
    if reporter.is_json() {
        record(&records::contents(&monitor.contents()));
    } else {
        say(&words::contents(&monitor.contents()));
    }
    ExitCode::SUCCESS
}

pub(crate) fn replay(
    arguments: &Replay,
    monitor: &MonitorDriver,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let file = arguments.trace.display().to_string();
    let status = on_deep_stack(|| {
        let (mut output, mut is_broken) = (Output(Ok(())), false);
        let replayed = monitor.replay(open(arguments, monitor)?, &mut |note| {
            is_broken |= matches!(note, Note::Violation(..));
            match note {
                _ if reporter.is_json() => output.line(&records::note(&note, &file).to_string()),
                Note::Warning(..) => complain(&words::note(&note, &file)),
                _ => output.line(&printable(&words::note(&note, &file))),
            }
            // When nobody reads on, only the status is left to be found.
            if is_broken && output.0.is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        let (verdict, status) = verdict(&replayed);
        if reporter.is_json() {
            records::ending(&replayed, verdict).iter().for_each(|it| output.line(&it.to_string()));
        } else {
            output.line(&printable(&words::ending(&replayed, verdict, &file)));
        }
        match output.0 {
            Err(error) if status == 0 => Err(Trouble::Output(error)),
            _ => Ok(status),
        }
    });
    status.map(ExitCode::from).map_err(|trouble| Failure::in_trace(trouble, &arguments.trace))
}

fn verdict(replayed: &Replayed) -> (&'static str, u8) {
    match replayed {
        Replayed { violations: 1.., .. } => ("faulty", AT_FAULT),
        Replayed { is_in_doubt: true, .. } => ("inconclusive", INCONCLUSIVE),
        _ => ("fine", 0),
    }
}

/// A file is a log of events, unless something says that it is a controller's trace.
fn open<'a>(arguments: &'a Replay, monitor: &MonitorDriver) -> Result<Log<'a>, Trouble> {
    let Replay { spec, trace: path, format, reading } = arguments;
    let is_txt = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    let is_trace =
        format.is_some() || Format::of(path) != Format::Text || is_txt && monitor.has_imports();
    let refusal = match is_trace {
        true if monitor.has_imports() => {
            return run::open(path, *format, reading, spec).map(Log::Trace);
        }
        true => "these rules import no spec, so they read only logs of events",
        false if reading.map.is_empty() && !reading.edges => {
            return run::source(path, spec).map(Log::Events);
        }
        false => "`--map` and `--edges` are for a controller's trace, and not for a log of events",
    };
    Err(Trouble::Usage(refusal.to_owned()))
}

/// Standard output, up to its first failure.
struct Output(io::Result<()>);

impl Output {
    fn line(&mut self, text: &str) {
        if self.0.is_ok() {
            self.0 = writeln!(io::stdout(), "{text}");
        }
    }
}
