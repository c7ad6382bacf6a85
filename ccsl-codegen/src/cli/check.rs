//! The subcommand `check` on a controller.

use std::{fmt::Write, fs, path::Path, process::ExitCode, time::Duration};

use ccsl_codegen::__driver::{Bound, ControllerDriver, Driver, Finding, Report, Trouble, Verdict};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use crate::{
    report::{AT_FAULT, Failure, INCONCLUSIVE, Reporter, citations, counted, record, say},
    subcommands::Check,
};

/// Of a longer trace, only the two ends are shown.
const MOST_STEPS_SHOWN: usize = 40;
/// A shorter search is over before a progress line could be read.
const QUIET_TIME: Duration = Duration::from_millis(500);

pub(crate) fn check(
    arguments: &Check,
    (driver, controller): (&Driver, &ControllerDriver),
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    // It draws only on a terminal.
    let style = ProgressStyle::with_template("{spinner} {human_pos} states, {elapsed}");
    let bar =
        ProgressBar::no_length().with_style(style.unwrap_or(ProgressStyle::default_spinner()));
    let report = controller.check(arguments.max_states as usize, &|states| {
        if bar.elapsed() > QUIET_TIME {
            bar.set_position(states as u64);
        }
    });
    bar.finish_and_clear();
    if let Some(folder) = &arguments.traces {
        write_traces(driver, folder, &report.findings)?;
    }
    if reporter.is_json() {
        records(&report);
    } else {
        say(&text(&report));
    }
    Ok(ExitCode::from(match report.verdict() {
        Verdict::Fine => 0,
        Verdict::Faulty => AT_FAULT,
        Verdict::Inconclusive => INCONCLUSIVE,
    }))
}

fn write_traces(driver: &Driver, folder: &Path, findings: &[Finding]) -> Result<(), Trouble> {
    fs::create_dir_all(folder).map_err(|error| {
        Trouble::Usage(format!("cannot create `{}`: {error}", folder.display()))
    })?;
    for (number, finding) in (1..).zip(findings) {
        driver.write(
            &folder.join(format!("{number}-{}.txt", finding.kind.name())),
            None,
            |file| {
                finding.message.lines().try_for_each(|line| writeln!(file, "# {line}"))?;
                Ok(finding.trace.iter().try_for_each(|step| writeln!(file, "{step}"))?)
            },
        )?;
    }
    Ok(())
}

fn severity(finding: &Finding) -> &'static str {
    if finding.kind.is_error() { "error" } else { "warning" }
}

fn rendered(finding: &Finding) -> String {
    let mut lines = vec![format!("{}: {}", severity(finding), finding.message)];
    lines.extend(finding.notes.iter().map(|note| format!("  {note}")));
    lines.extend(finding.constraints.iter().map(|constraint| format!("  see {constraint}")));
    let steps = finding.trace.iter().map(|step| format!("    {step}"));
    lines.extend((!finding.trace.is_empty()).then(|| "  shortest trace:".to_owned()));
    match finding.trace.len().checked_sub(MOST_STEPS_SHOWN + 1) {
        None => lines.extend(steps),
        Some(hidden) => {
            lines.extend(steps.clone().take(MOST_STEPS_SHOWN / 2));
            lines.push(format!("    ... {} more; `--traces DIR` writes them all", hidden + 1));
            lines.extend(steps.skip(MOST_STEPS_SHOWN / 2 + hidden + 1));
        }
    }
    lines.join("\n")
}

fn text(report: &Report) -> String {
    let mut text: String =
        report.findings.iter().map(|finding| rendered(finding) + "\n\n").collect();
    let width = report.bounds.iter().map(|bound| bound.name.len()).max();
    if let Some(width) = width {
        text += if report.stopped.is_some() { "bounds so far:\n" } else { "bounds:\n" };
        for Bound { name, least, most, capacity } in &report.bounds {
            let unit = capacity.map(|it| format!(" items, with room for {it}")).unwrap_or_default();
            let _ = writeln!(text, "  {name:width$}  {least} to {most}{unit}");
        }
        text.push('\n');
    }
    let counts = [(report.states, "state"), (report.steps, "step"), (report.deadlocks, "deadlock")];
    let counts = counts.map(|(count, noun)| counted(count, noun)).join(", ");
    text + &match (&report.stopped, report.verdict()) {
        (Some(cause), Verdict::Inconclusive) => {
            format!(
                "inconclusive: {cause}, and no deadlock or fault so far; `--max-states` sets the limit"
            )
        }
        (Some(cause), _) => format!("faulty: at least {counts}; the search stopped, since {cause}"),
        (None, Verdict::Faulty) => format!("faulty: {counts}"),
        (None, _) => format!("fine: {counts}"),
    }
}

fn records(report: &Report) {
    for finding in &report.findings {
        record(&json!({
            "type": "finding",
            "kind": finding.kind.name(),
            "severity": severity(finding),
            "message": finding.message,
            "notes": finding.notes,
            "constraints": citations(&finding.constraints),
            "trace": finding.trace,
        }));
    }
    for Bound { name, least, most, capacity } in &report.bounds {
        record(
            &json!({ "type": "bound", "name": name, "min": least, "max": most, "capacity": capacity }),
        );
    }
    let number = |count: u128| u64::try_from(count).map_or(Value::from(count as f64), Value::from);
    record(&json!({
        "type": "summary",
        "verdict": match report.verdict() {
            Verdict::Fine => "fine",
            Verdict::Faulty => "faulty",
            Verdict::Inconclusive => "inconclusive",
        },
        "complete": report.stopped.is_none(),
        "states": number(report.states),
        "steps": number(report.steps),
        "deadlocks": number(report.deadlocks),
        "finished": number(report.finished),
    }));
}
