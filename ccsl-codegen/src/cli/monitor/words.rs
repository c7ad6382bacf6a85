//! What `check` and `replay` say of rules to a person.

use ccsl_codegen::__driver::{
    BreachKind, Cause, Citation, Contents, Note, OpenDeadline, Place, Replayed, Since, Slot,
};

use crate::report::counted;

pub(super) fn contents(Contents { time, events, variables, rules, .. }: &Contents) -> String {
    let slot = |Slot { name, ty }: &Slot| format!("{name}: {ty}");
    let mut lines = vec![format!("time {time}")];
    lines.extend(events.iter().map(|(name, members)| match members.as_slice() {
        [] => format!("event {name}"),
        _ => format!("event {name}({})", Vec::from_iter(members.iter().map(slot)).join(", ")),
    }));
    lines.extend(variables.iter().map(|(it, first)| format!("var {} = {first}", slot(it))));
    lines.extend(rules.iter().map(|rule| format!("rule {rule}")));
    let counts = [(events.len(), "event"), (variables.len(), "variable"), (rules.len(), "rule")];
    let counts = counts.map(|(count, noun)| counted(count as u128, noun));
    lines.push(format!("fine: {}", counts.join(", ")));
    lines.join("\n")
}

pub(super) fn note(note: &Note, log: &str) -> String {
    match note {
        Note::Print(place, _, text) => format!("{}: {text}", place.time),
        Note::Warning(line, message) => format!("warning: {message}\n  --> {log}:{line}"),
        Note::Violation(place, violation) => {
            let mut lines = vec![format!("violation of {}", violation.rule), culprit(place, log)];
            violation.causes.iter().for_each(|it| cause(it, &mut lines, log));
            let awake = violation.causes.iter().filter(|it| it.kind != BreachKind::Late);
            let awake = awake.filter_map(|it| it.since.as_ref()).take(1);
            lines.extend(awake.map(|it| format!("  awake since {}", since(it, log))));
            lines.join("\n")
        }
    }
}

fn culprit(Place { number, line, time, events, origin }: &Place, log: &str) -> String {
    let origin = origin.map(|origin| format!(", from {origin}")).unwrap_or_default();
    let place = format!("at time {time} (entry {number}, {log}:{line}{origin})");
    match (number, *events) {
        (0, _) => "  by `$INIT`".to_owned(),
        (_, "") => format!("  with no event {place}"),
        _ => format!("  by `{events}` {place}"),
    }
}

fn cause(cause: &Cause, lines: &mut Vec<String>, log: &str) {
    let Cause { condition, line, kind, values, .. } = cause;
    lines.push(format!("  line {line}: `{condition}` {kind}"));
    lines.extend(values.iter().map(|(written, value)| format!("    `{written}` is {value}")));
    let start = cause.since.as_ref().filter(|_| *kind == BreachKind::Late);
    lines.extend(start.map(|start| format!("    running since {}", since(start, log))));
}

fn since(Since { line, time }: &Since, log: &str) -> String {
    if *line == 0 { "the start".to_owned() } else { format!("time {time} ({log}:{line})") }
}

pub(super) fn ending(replayed: &Replayed, verdict: &str, log: &str) -> String {
    let brief =
        |Citation { label, file, line, .. }: &Citation| format!("`{label}` at {file}:{line}");
    let mut lines = Vec::new();
    for OpenDeadline { rule, condition, since: start } in &replayed.open {
        lines.push(format!("open: `{condition}` of {}, since {}", brief(rule), since(start, log)));
    }
    for &(rule, count) in &replayed.skips {
        lines.push(format!("skipped: {} of {}", counted(count.into(), "statement"), brief(rule)));
    }
    if !replayed.absent.is_empty() {
        lines.push(format!("never occurred: `{}`", replayed.absent.join("`, `")));
    }
    let counts = [
        (replayed.instants, "instant"),
        (replayed.violations, "violation"),
        (replayed.open.len() as u64, "open deadline"),
    ];
    let counts = counts.map(|(count, noun)| counted(count.into(), noun));
    lines.push(format!("{verdict}: {}", counts.join(", ")));
    lines.join("\n")
}
