//! The subcommand `graph`.

use std::process::ExitCode;

use ccsl_codegen::__driver::{ControllerDriver, Driver, GraphFormat, Trouble};

use crate::{
    arguments::is_standard_stream,
    report::{Failure, Reporter, print},
    subcommands::Graph,
};

pub(crate) fn draw(
    arguments: &Graph,
    (driver, controller): (&Driver, &ControllerDriver),
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let output = arguments.output.as_deref().filter(|path| !is_standard_stream(path));
    let format = arguments.format.or(output.map_or(Some(GraphFormat::Dot), GraphFormat::of));
    let format = format.ok_or_else(|| {
        Trouble::Usage("name the file `.dot` or `.mmd`, or give `--format`".to_owned())
    })?;
    let graph =
        controller.graph(format, arguments.states.then_some(arguments.max_states as usize))?;
    match output {
        Some(path) => driver.write(path, None, |file| Ok(file.write_all(graph.as_bytes())?))?,
        None if reporter.is_json() => reporter.code(&graph),
        None => print(graph.as_bytes())?,
    }
    Ok(ExitCode::SUCCESS)
}
