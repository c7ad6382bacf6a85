//! What `check` and `replay` say of rules to a tool. Only a violation has a field `entry`.

use ccsl_codegen::__driver::{
    BreachKind, Cause, Citation, Contents, Fault, Note, Replayed, Since, Slot, Violation,
};
use serde_json::{Value, json};

use super::words;
use crate::report::citations;

pub(super) fn contents(contents: &Contents) -> Value {
    let slot = |Slot { name, ty }: &Slot| json!({ "name": name, "type": ty });
    let events = contents.events.iter().map(|(name, members)| {
        json!({ "name": name, "members": Value::from_iter(members.iter().map(slot)) })
    });
    json!({
        "type": "summary",
        "verdict": "fine",
        "time": contents.time,
        "string_capacity": contents.text_capacity,
        "events": Value::from_iter(events),
        "variables": Value::from_iter(contents.variables.iter().map(|(it, _)| slot(it))),
        "rules": citations(contents.rules),
    })
}

pub(super) fn note(note: &Note, log: &str) -> Value {
    match note {
        Note::Print(place, rule, text) => json!({
            "type": "print",
            "instant": place.number,
            "time": number(&place.time),
            "label": rule.label,
            "text": text,
        }),
        Note::Warning(line, message) => json!({
            "type": "diagnostic",
            "severity": "warning",
            "message": message,
            "file": log,
            "line": line,
            "rendered": words::note(note, log),
        }),
        Note::Violation(place, Violation { rule, causes }) => json!({
            "type": "violation",
            "entry": place.number,
            "instant": place.number,
            "label": rule.label,
            "text": rule.text,
            "file": rule.file,
            "line": rule.line,
            "time": number(&place.time),
            "log_text": place.events,
            "log_line": place.line,
            "origin": place.origin,
            "causes": Value::from_iter(causes.iter().map(cause)),
        }),
    }
}

fn cause(cause: &Cause) -> Value {
    let kind = match cause.kind {
        BreachKind::Late => "late",
        BreachKind::TwoStates => "two_states",
        BreachKind::Fault(Fault::DivisionByZero) => "division_by_zero",
        BreachKind::Fault(_) => "overflow",
        _ => "failed",
    };
    json!({
        "kind": kind,
        "condition": cause.condition,
        "line": cause.line,
        "values": Value::from_iter(cause.values.iter().cloned()),
        "since": cause.since.as_ref().map(since),
    })
}

pub(super) fn ending(replayed: &Replayed, verdict: &str) -> Vec<Value> {
    let open = replayed.open.iter().map(|open| {
        json!({
            "type": "open",
            "label": open.rule.label,
            "line": open.rule.line,
            "condition": open.condition,
            "since": since(&open.since),
        })
    });
    let skips = replayed.skips.iter().map(|(Citation { label, line, .. }, count)| {
        json!({ "type": "skipped", "label": label, "line": line, "statements": count })
    });
    let summary = json!({
        "type": "summary",
        "verdict": verdict,
        "instants": replayed.instants,
        "violations": replayed.violations,
        "open": replayed.open.len(),
        "never_occurred": replayed.absent,
    });
    open.chain(skips).chain([summary]).collect()
}

fn since(Since { line, time }: &Since) -> Value {
    json!({ "time": number(time), "log_line": line })
}

fn number(time: &str) -> Value {
    time.parse::<u64>().map_or_else(|_| time.parse::<f64>().ok().into(), Value::from)
}
