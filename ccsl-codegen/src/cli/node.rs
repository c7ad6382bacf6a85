//! The subcommands `check` and `simulate` on a Lustre node.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
    process::ExitCode,
    sync::atomic::{AtomicU64, Ordering},
};

use ccsl_codegen::__driver::{
    Citation, Driver, Format, NodeDriver, NodeSimulation, Port, Signature, Trouble, on_deep_stack,
};
use serde_json::{Value, json};

use crate::{
    arguments::is_standard_stream,
    report::{Failure, Reporter, citations, complain, counted, record, say},
    run::{DEFAULT_STEPS, source},
    subcommands::Simulate,
};

pub(crate) fn check(node: &NodeDriver, reporter: &Reporter) -> ExitCode {
    let Signature { name, inputs, outputs, assertions } = node.signature();
    if reporter.is_json() {
        let port = |it: &Port| json!({ "name": it.name, "type": it.ty, "clock": it.clock });
        record(&json!({
            "type": "summary",
            "verdict": "fine",
            "node": name,
            "inputs": Value::from_iter(inputs.iter().map(port)),
            "outputs": Value::from_iter(outputs.iter().map(port)),
            "assertions": citations(&assertions),
        }));
        return ExitCode::SUCCESS;
    }
    say(&format!("node {name}"));
    for (role, ports) in [("input ", &inputs), ("output", &outputs)] {
        for Port { name, ty, clock } in ports {
            let clock = clock.as_ref().map(|clock| format!(", on the clock {clock}"));
            say(&format!("  {role} {name} : {ty}{}", clock.unwrap_or_default()));
        }
    }
    let counts =
        [(inputs.len(), "input"), (outputs.len(), "output"), (assertions.len(), "assertion")];
    say(&format!("fine: {}", counts.map(|(count, noun)| counted(count as u128, noun)).join(", ")));
    ExitCode::SUCCESS
}

pub(crate) fn simulate(
    arguments: &Simulate,
    (driver, node): (&Driver, &NodeDriver),
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let standard = Path::new("-");
    let input = arguments.input.as_deref().or(node.has_inputs().then_some(standard));
    let output = arguments.output.as_deref().filter(|path| !is_standard_stream(path));
    let formats = [input.map(Format::of), arguments.format.or(output.map(Format::of))];
    if formats.into_iter().flatten().any(|format| format != Format::Text) {
        let message = "a node reads and writes only text: values split by blanks";
        return Err(Trouble::Usage(message.to_owned()).into());
    }
    let failures = AtomicU64::new(0);
    let run = |sink: &mut dyn Write| {
        let simulation = NodeSimulation {
            inputs: input.map(|path| source(path, &arguments.spec)).transpose()?,
            steps: arguments.steps.unwrap_or(if input.is_some() {
                u64::MAX
            } else {
                DEFAULT_STEPS
            }),
            is_json: reporter.is_json() && output.is_none(),
            on_failure: &mut |instant, assertion| {
                failures.fetch_add(1, Ordering::Relaxed);
                report_failure(instant, assertion, reporter);
            },
        };
        node.simulate(simulation, sink)
    };
    let instants = on_deep_stack(|| match output {
        Some(path) => driver.write(path, input, run),
        // Whoever feeds a pipe may wait for each answer, and records have to stay in order.
        None if input == Some(standard) || reporter.is_json() => run(&mut io::stdout().lock()),
        None => run(&mut BufWriter::new(io::stdout().lock())),
    });
    let instants = instants.map_err(|it| Failure::in_trace(it, input.unwrap_or(standard)))?;
    if reporter.is_json() {
        record(
            &json!({ "type": "summary", "verdict": "fine", "ending": "complete", "instants": instants, "failed_assertions": failures.into_inner() }),
        );
    }
    Ok(ExitCode::SUCCESS)
}

fn report_failure(instant: u64, assertion: &Citation, reporter: &Reporter) {
    let Citation { label, text, file, line } = assertion;
    complain(&format!("instant {instant}: `{text}` fails at {file}:{line}"));
    if reporter.is_json() {
        record(&json!({
            "type": "assertion",
            "instant": instant,
            "label": label,
            "text": text,
            "file": file,
            "line": line,
        }));
    }
}
