//! Holds the subcommands to generated code and to the reference interpreter.

use std::collections::VecDeque;

use ccsl_codegen::{
    __driver::{
        ControllerDriver, Driver, Finding, Format, Kind, Policy, Recording, Report, Runnable,
        Simulation,
    },
    Spec,
    differential::Reference,
};
use ccsl_rt::ViolationKind;

/// More than the harness of the random specs ever counts.
const MOST_STATES: usize = 2000;
/// How many steps the search over the interpreter takes.
const MOST_STEPS: usize = 150;
/// Longer traces take the interpreter too long.
const LONGEST_TRACE: usize = 60;
const POLICIES: [(&str, Policy); 4] = [
    ("eager", Policy::Eager),
    ("lazy", Policy::Lazy),
    ("fair", Policy::Fair),
    ("random", Policy::Random),
];

/// `generated` is what the harness of the random specs prints. Gives a line for each kind of thing
/// that there was to compare.
///
/// # Errors
/// The first difference.
pub fn compare(spec: &Spec, generated: &str) -> Result<String, String> {
    let driver = Driver::open(spec).map_err(|error| error.to_string())?;
    let Runnable::Controller(driver) = driver.machine() else {
        return Err("no controller".to_owned());
    };
    let line =
        |start: &str| generated.lines().find_map(|line| line.strip_prefix(start)).map(str::trim);
    for (name, policy) in POLICIES {
        let text = simulate(driver, policy, Some("-\n".repeat(12).as_bytes()), Format::Text).0;
        let ours = String::from_utf8_lossy(&text).replace('\n', ";");
        // A simulation stops once it is stuck.
        let rest = line(name).and_then(|theirs| theirs.strip_prefix(&ours));
        if rest.is_none_or(|rest| rest.contains(|it| it != '-' && it != ';')) {
            return Err(format!(
                "`simulate` with {name} takes {ours} but generated code {:?}",
                line(name)
            ));
        }
    }
    for format in [Format::Text, Format::Csv, Format::Vcd] {
        let (trace, instants) = simulate(driver, Policy::Random, None, format);
        let run =
            driver.replay(recording(&trace, format)).map_err(|trouble| format!("{trouble:?}"))?;
        if run.instants != instants || run.halt.is_some() {
            return Err(format!(
                "`replay` stops after {} of {instants} instants as {format:?}",
                run.instants
            ));
        }
    }
    let Some(counts) = line("counts") else { return Ok(String::new()) };
    let report = driver.check(MOST_STATES * 16, &|_| {});
    let ours = format!("{} {} {}", report.states, report.steps, report.deadlocks);
    if ours != counts || report.stopped.is_some() {
        return Err(format!(
            "`check` counts {ours} states, steps and deadlocks, but generated code {counts}"
        ));
    }
    let start = Reference::new(spec).map_err(|error| error.to_string())?;
    for finding in report.findings.iter().filter(|finding| finding.trace.len() <= LONGEST_TRACE) {
        if !is_borne_out(finding, start.clone()) {
            return Err(format!("the interpreter does not bear out {finding:?}"));
        }
    }
    search(start, &report)?;
    let found = report.findings.iter().map(|finding| format!("{} found\n", finding.kind.name()));
    Ok(format!("\ncounted\n{}", found.collect::<String>()))
}

fn recording(bytes: &[u8], format: Format) -> Recording<'_> {
    Recording { source: Box::new(bytes), format, map: &[], by_edges: false }
}

fn simulate(
    driver: &ControllerDriver,
    policy: Policy,
    inputs: Option<&[u8]>,
    format: Format,
) -> (Vec<u8>, u64) {
    let inputs = inputs.map(|inputs| recording(inputs, Format::Text));
    let simulation =
        Simulation { inputs, steps: 20, policy, priority: &[], seed: 0, format, width: 80 };
    let mut trace = Vec::new();
    let run = driver.simulate(simulation, &mut trace).expect("nothing is read from a file");
    (trace, run.instants)
}

fn is_borne_out(finding: &Finding, mut reference: Reference) -> bool {
    let steps = finding
        .trace
        .iter()
        .map(|step| step.split(' ').filter(|name| *name != "-").collect::<Vec<_>>());
    let failure =
        steps.enumerate().find_map(|(at, step)| Some((at + 1, reference.tick(&step).err()?)));
    let is_last = |at| at == finding.trace.len();
    match (finding.kind, failure) {
        (Kind::Deadlock, None) => {
            reference.steps().all(|step| step.is_empty())
                && reference.dead().len() < reference.clocks().len()
        }
        (Kind::Fault, Some((at, rejection))) => {
            is_last(at) && matches!(rejection.kind(), ViolationKind::Fault(_))
        }
        (Kind::NeverTicks | Kind::RefusedInput, Some((at, _))) => is_last(at),
        (Kind::Deadlock | Kind::Fault | Kind::NeverTicks | Kind::RefusedInput, _) => false,
        // The step that shows the finding may fault too.
        (_, failure) => failure
            .is_none_or(|(at, it)| is_last(at) && matches!(it.kind(), ViolationKind::Fault(_))),
    }
}

/// Whatever trying all short traces finds, `check` has found, and no further away.
fn search(start: Reference, report: &Report) -> Result<(), String> {
    let nearest =
        |kind| report.findings.iter().filter(|it| it.kind == kind).map(|it| it.trace.len()).min();
    let (mut pending, mut tried) = (VecDeque::from([(start, 0)]), 0);
    while let Some((state, depth)) = pending.pop_front().filter(|_| tried < MOST_STEPS) {
        let steps: Vec<Vec<&str>> = state.steps().take(MOST_STEPS).collect();
        let is_deadlock = steps.is_empty() && state.dead().len() < state.clocks().len();
        if is_deadlock && nearest(Kind::Deadlock).is_none_or(|length| length > depth) {
            return Err(format!("`check` misses a deadlock after {depth} steps"));
        }
        for step in steps {
            let never = |clock: &&&str| {
                report.findings.iter().any(|it| it.message == format!("`{clock}` can never tick"))
            };
            if let Some(clock) = step.iter().find(never) {
                return Err(format!("`{clock}` does tick, after {depth} steps"));
            }
            let mut next = state.clone();
            tried += 1;
            if next.tick(&step).is_ok() {
                pending.push_back((next, depth + 1));
            } else if nearest(Kind::Fault).is_none_or(|length| length > depth + 1) {
                return Err(format!("`check` misses a fault in step {}", depth + 1));
            }
        }
    }
    Ok(())
}
