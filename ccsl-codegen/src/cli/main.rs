//! The `ccsl-codegen` command.

mod arguments;
mod report;

use std::{
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use arguments::Arguments;
use clap::Parser;
use report::{Failure, Reporter};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let reporter = Reporter::new(arguments.spec.json);
    match generate(&arguments, &reporter) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => reporter.fail(&failure),
    }
}

fn generate(arguments: &Arguments, reporter: &Reporter) -> Result<(), Failure> {
    let generated = arguments.spec.open()?.compile()?;
    reporter.diagnostics(generated.warnings());
    match arguments.output.as_deref().filter(|path| *path != Path::new("-")) {
        Some(path) if arguments.up_to_date && !generated.is_up_to_date(path) => {
            return Err(Failure::OutOfDate(path.to_owned()));
        }
        Some(_) if arguments.up_to_date => {}
        Some(path) => generated.write(path)?,
        None if reporter.is_json() => reporter.code(generated.code()),
        None => match io::stdout().lock().write_all(generated.code().as_bytes()) {
            // A reader such as `head` has all that it wants.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(Failure::Output(error));
            }
            _ => {}
        },
    }
    Ok(())
}
