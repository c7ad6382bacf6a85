//! The `ccsl-codegen` command.

mod arguments;
mod check;
mod dispatch;
mod graph;
mod monitor;
mod node;
mod report;
mod run;
mod subcommands;

use std::{env, process::ExitCode};

use arguments::{Arguments, SpecArguments, is_standard_stream, subcommand_first};
use ccsl_codegen::__driver::Trouble;
use clap::{CommandFactory, FromArgMatches};
use report::{Failure, Reporter, print};
use subcommands::Command;

fn main() -> ExitCode {
    let command = Arguments::command();
    let words = subcommand_first(env::args_os().collect(), &command);
    let matches = command.get_matches_from(words);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let given = matches.subcommand().map_or(&matches, |(_, given)| given);
    let spec = match &arguments.command {
        Some(Command::Task(task)) => Some(task.spec()),
        Some(Command::Completions { .. }) | None => arguments.spec.as_ref(),
    };
    let reporter = Reporter::new(spec.is_some_and(|spec| spec.json));
    let done = |()| ExitCode::SUCCESS;
    let outcome = match &arguments.command {
        Some(Command::Task(task)) => dispatch::carry_out(task, given, &reporter),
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
    if let Some(stage) = arguments.dump {
        let (text, warnings) = ccsl_codegen::__dump::dump(&spec.open()?, stage)?;
        reporter.diagnostics(&warnings);
        return print(text.as_bytes());
    }
    let generated = spec.open()?.compile()?;
    reporter.diagnostics(generated.warnings());
    match arguments.output.as_deref().filter(|path| !is_standard_stream(path)) {
        Some(path) if arguments.up_to_date && !generated.is_up_to_date(path) => {
            return Err(Failure::OutOfDate(path.to_owned()));
        }
        Some(_) if arguments.up_to_date => {}
        Some(path) => generated.write(path)?,
        None if arguments.up_to_date => {
            return Err(
                Trouble::Usage("`--up-to-date` needs a file to compare with".to_owned()).into()
            );
        }
        None if reporter.is_json() => reporter.code(generated.code()),
        None => print(generated.code().as_bytes())?,
    }
    Ok(())
}
