//! Counts the instructions of generated and hand-written controllers. See `docs/performance.md`.

mod callgrind;
#[path = "../cases/mod.rs"]
mod cases;
mod report;

use std::{env, error::Error, process::ExitCode};

use cases::{CASES, Case, Operation, Tally, Workload};
use report::Row;

/// Makes the program replay the workload of one row, given by its number, and nothing else.
const REPLAY: &str = "--replay";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [flag, number] if flag == REPLAY => replay_row(number),
        _ if arguments.iter().any(|argument| argument == "--bench") => measure_all(),
        // `cargo test --all-targets` gets here, with unoptimised code that is not worth counting.
        _ => Ok(()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\n{error}");
            ExitCode::FAILURE
        }
    }
}

fn rows() -> impl Iterator<Item = (&'static Case, Operation)> {
    Operation::ALL.into_iter().flat_map(|operation| CASES.iter().map(move |case| (case, operation)))
}

fn replay(case: &Case, operation: Operation) -> Result<Tally, String> {
    let workload =
        Workload { operation, seed: 1, calls: case.calls, refuse_one_in: 10, most_clocks: 1 };
    (case.compare)(workload).map_err(|difference| format!("{}: {difference}", case.name))
}

fn replay_row(number: &str) -> Result<(), Box<dyn Error>> {
    let (case, operation) = rows().nth(number.parse()?).ok_or("there is no such row")?;
    replay(case, operation)?;
    Ok(())
}

fn measure_all() -> Result<(), Box<dyn Error>> {
    let rows =
        rows().enumerate().map(|(number, (case, operation))| measure(number, case, operation));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    report::print_table(&rows);
    let misses = report::misses(&rows);
    if misses.is_empty() { Ok(()) } else { Err(misses.join("\n").into()) }
}

fn measure(
    number: usize,
    case: &'static Case,
    operation: Operation,
) -> Result<Row, Box<dyn Error>> {
    let tally = replay(case, operation)?;
    let per_call = |side| {
        let function = format!("{side}_{}", report::method_name(operation));
        let total = callgrind::instructions_in(&function, &[REPLAY, &number.to_string()]);
        total.map(|total| total as f64 / case.calls as f64)
    };
    Ok(Row {
        case,
        operation,
        failed_share: (tally.refused + tally.faulted) as f64 / case.calls as f64,
        generated: per_call("generated")?,
        baseline: per_call("baseline")?,
    })
}
