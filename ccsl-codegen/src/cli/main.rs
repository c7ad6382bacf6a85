//! The `ccsl-codegen` command.

mod arguments;
mod check;
mod report;
mod run;
mod subcommands;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use arguments::{Arguments, SpecArguments, is_standard_stream};
use ccsl_codegen::__desk::{GraphFormat, Trouble};
use clap::{CommandFactory, Parser};
use report::{Failure, Reporter};
use subcommands::{Command, Graph};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let spec = match &arguments.command {
        Some(Command::Check(check)) => Some(&check.spec),
        Some(Command::Simulate(simulate)) => Some(&simulate.spec),
        Some(Command::Replay(replay)) => Some(&replay.spec),
        Some(Command::Graph(graph)) => Some(&graph.spec),
        Some(Command::Completions { .. }) | None => arguments.spec.as_ref(),
    };
    let reporter = Reporter::new(spec.is_some_and(|spec| spec.json));
    let done = |()| ExitCode::SUCCESS;
    let outcome = match &arguments.command {
        Some(Command::Check(check)) => check::check(check, &reporter),
        Some(Command::Simulate(simulate)) => run::simulate(simulate, &reporter),
        Some(Command::Replay(replay)) => run::replay(replay, &reporter),
        Some(Command::Graph(graph)) => draw(graph, &reporter).map(done),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "ccsl-codegen", &mut script);
            print(&script).map(done)
        }
        None => spec.map_or(Ok(()), |spec| generate(&arguments, spec, &reporter)).map(done),
    };
    outcome.unwrap_or_else(|failure| reporter.fail(&failure))
}

fn generate(
    arguments: &Arguments,
    spec: &SpecArguments,
    reporter: &Reporter,
) -> Result<(), Failure> {
    let generated = spec.open()?.compile()?;
    reporter.diagnostics(generated.warnings());
    match arguments.output.as_deref().filter(|path| !is_standard_stream(path)) {
        Some(path) if arguments.up_to_date && !generated.is_up_to_date(path) => {
            return Err(Failure::OutOfDate(path.to_owned()));
        }
        Some(_) if arguments.up_to_date => {}
        Some(path) => generated.write(path)?,
        None if reporter.is_json() => reporter.code(generated.code()),
        None => print(generated.code().as_bytes())?,
    }
    Ok(())
}

fn draw(arguments: &Graph, reporter: &Reporter) -> Result<(), Failure> {
    let output = arguments.output.as_deref().filter(|path| !is_standard_stream(path));
    let format = arguments.format.or(output.map_or(Some(GraphFormat::Dot), GraphFormat::of));
    let format = format.ok_or_else(|| {
        Trouble::Usage("name the file `.dot` or `.mmd`, or give `--format`".to_owned())
    })?;
    let desk = arguments.spec.desk(reporter)?;
    let graph = desk.graph(format, arguments.states.then_some(arguments.max_states as usize))?;
    match output {
        Some(path) => desk.write(path, None, |file| Ok(file.write_all(graph.as_bytes())?))?,
        None if reporter.is_json() => reporter.code(&graph),
        None => print(graph.as_bytes())?,
    }
    Ok(())
}

fn print(text: &[u8]) -> Result<(), Failure> {
    Ok(io::stdout().lock().write_all(text).map_err(Trouble::Output)?)
}
