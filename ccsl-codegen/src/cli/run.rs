//! The subcommands `simulate` and `replay` on a controller.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, BufWriter, IsTerminal},
    path::Path,
    process::ExitCode,
};

use ccsl_codegen::__driver::{
    ControllerDriver, Driver, Ending, Format, Policy, Recording, Run, Simulation, Trouble, list,
};
use serde_json::json;

use crate::{
    arguments::{SpecArguments, is_standard_stream},
    report::{AT_FAULT, Failure, Reporter, citations, complain, counted, record, say},
    subcommands::{Reading, Replay, Simulate},
};

pub(crate) const DEFAULT_STEPS: u64 = 30;

pub(crate) fn replay(
    arguments: &Replay,
    controller: &ControllerDriver,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let path = &arguments.trace;
    let recording = open(path, arguments.format, &arguments.reading, &arguments.spec)?;
    let run = controller.replay(recording).map_err(|it| Failure::in_trace(it, path))?;
    match run.halt {
        _ if reporter.is_json() => summary(&run),
        Some(_) => say(&halt_text(&run, Some(path))),
        None => {
            if !run.absent.is_empty() {
                complain(&format!(
                    "note: never ticked: {}",
                    list(&Vec::from_iter(run.absent.iter().map(String::as_str)))
                ));
            }
            say(&format!("accepted: {}", counted(run.instants.into(), "instant")));
        }
    }
    Ok(status(&run))
}

pub(crate) fn simulate(
    arguments: &Simulate,
    (driver, controller): (&Driver, &ControllerDriver),
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let input = arguments.input.as_deref();
    let Reading { map, edges } = &arguments.reading;
    let slips = [
        (
            arguments.format.is_none() && arguments.output.as_deref().is_some_and(is_picture),
            "name a picture `.svg`",
        ),
        (input.is_none() && (*edges || !map.is_empty()), "`--map` and `--edges` need an INPUT"),
        (
            !arguments.priority.is_empty() && arguments.policy != Policy::Priority,
            "`--priority` is for the policy `priority`",
        ),
    ];
    if let Some((_, message)) = slips.into_iter().find(|(is_made, _)| *is_made) {
        return Err(Trouble::Usage(message.to_owned()).into());
    }
    let inputs =
        input.map(|path| open(path, None, &arguments.reading, &arguments.spec)).transpose()?;
    let output = arguments.output.as_deref().filter(|path| !is_standard_stream(path));
    let on_screen = if io::stdout().is_terminal() { Format::Diagram } else { Format::Text };
    let simulation = Simulation {
        steps: arguments.steps.unwrap_or(if inputs.is_some() { u64::MAX } else { DEFAULT_STEPS }),
        inputs,
        policy: arguments.policy,
        priority: &arguments.priority,
        seed: arguments.seed,
        format: match output {
            None if reporter.is_json() => Format::Json,
            _ => arguments.format.or(output.map(Format::of)).unwrap_or(on_screen),
        },
        width: console::Term::stdout().size().1.into(),
    };
    let run = match output {
        Some(path) => driver.write(path, input, |file| controller.simulate(simulation, file)),
        None => controller.simulate(simulation, &mut BufWriter::new(io::stdout().lock())),
    };
    let run = run.map_err(|trouble| Failure::in_trace(trouble, input.unwrap_or(Path::new("-"))))?;
    match run.ending {
        _ if reporter.is_json() => summary(&run),
        Ending::Complete => {}
        Ending::Finished => complain(&format!(
            "finished after {}: every clock is dead",
            counted(run.instants.into(), "instant")
        )),
        _ => complain(&halt_text(&run, input)),
    }
    Ok(status(&run))
}

pub(crate) fn open<'a>(
    path: &Path,
    format: Option<Format>,
    reading: &'a Reading,
    spec: &SpecArguments,
) -> Result<Recording<'a>, Trouble> {
    let (source, format) = (source(path, spec)?, format.unwrap_or(Format::of(path)));
    if reading.edges && format == Format::Text {
        return Err(Trouble::Usage("`--edges` is for CSV, and this trace is text".to_owned()));
    }
    Ok(Recording { source, format, map: &reading.map, by_edges: reading.edges })
}

pub(crate) fn source(path: &Path, spec: &SpecArguments) -> Result<Box<dyn BufRead>, Trouble> {
    Ok(match is_standard_stream(path) {
        true if spec.is_standard_input() => {
            return Err(Trouble::Usage(
                "the spec and the trace cannot both be standard input".to_owned(),
            ));
        }
        true => Box::new(io::stdin().lock()),
        false => Box::new(BufReader::new(File::open(path).map_err(|error| {
            Trouble::Usage(format!("cannot read `{}`: {error}", path.display()))
        })?)),
    })
}

/// Any other extension that is not known means text.
fn is_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["png", "jpg", "jpeg", "gif", "pdf"]
        .iter()
        .any(|picture| extension.eq_ignore_ascii_case(picture))
}

fn status(run: &Run) -> ExitCode {
    ExitCode::from(if run.halt.is_some() { AT_FAULT } else { 0 })
}

fn halt_text(run: &Run, trace: Option<&Path>) -> String {
    let Some(halt) = &run.halt else { return String::new() };
    let mut lines = vec![format!("error: {}", halt.message)];
    lines.extend(
        trace.zip(halt.line).map(|(path, line)| format!("  --> {}:{line}", path.display())),
    );
    lines.extend(halt.notes.iter().map(|note| format!("  {note}")));
    let verb = if run.ending == Ending::Deadlock { "see" } else { "by" };
    lines.extend(halt.constraints.iter().map(|constraint| format!("  {verb} {constraint}")));
    lines.extend((!halt.allowed.is_empty()).then(|| "  allowed instead:".to_owned()));
    lines.extend(halt.allowed.iter().map(|step| format!("    {step}")));
    lines.extend(halt.allows_more.then(|| "    and others".to_owned()));
    lines.join("\n")
}

fn summary(run: &Run) {
    let ending = match run.ending {
        Ending::Complete => "complete",
        Ending::Finished => "finished",
        Ending::Deadlock => "deadlock",
        Ending::Refused => "refused",
        Ending::Limit => "limit",
        Ending::Fault => "fault",
    };
    if let Some(halt) = &run.halt {
        record(&json!({
            "type": "halt",
        "instant": run.instants + 1,
            "message": halt.message,
            "log_line": halt.line,
            "notes": halt.notes,
            "constraints": citations(&halt.constraints),
            "allowed": halt.allowed,
        }));
    }
    let verdict = if run.halt.is_some() { "faulty" } else { "fine" };
    record(
        &json!({ "type": "summary", "verdict": verdict, "ending": ending, "instants": run.instants, "never_occurred": run.absent }),
    );
}
