//! Which subcommands and options each kind of machine takes, and who carries them out.

use std::process::ExitCode;

use ccsl_codegen::__driver::{Driver, Runnable, Trouble};
use clap::{ArgMatches, parser::ValueSource};

use crate::{
    check, graph, monitor, node,
    report::{Failure, Reporter},
    run,
    subcommands::Task,
};

const CONTROLLER_OPTIONS: &[&str] = &["max_states", "traces", "policy", "priority", "seed"];
const TRACE_OPTIONS: &[&str] = &["map", "edges"];

/// `given` is the subcommand's part of the command line.
pub(crate) fn carry_out(
    task: &Task,
    given: &ArgMatches,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    let driver = Driver::open(&task.spec().open()?)?;
    reporter.diagnostics(driver.warnings());
    match driver.machine() {
        Runnable::Controller(controller) => match task {
            Task::Check(arguments) => check::check(arguments, (&driver, controller), reporter),
            Task::Simulate(arguments) => run::simulate(arguments, (&driver, controller), reporter),
            Task::Replay(arguments) => run::replay(arguments, controller, reporter),
            Task::Graph(arguments) => graph::draw(arguments, (&driver, controller), reporter),
        },
        Runnable::Node(node) => {
            let refusal = |what: &str| {
                let message = format!("`{what}` is not for a Lustre node");
                Failure::from(Trouble::Usage(message + ", which takes `check` and `simulate`"))
            };
            match (task, first_given(&[CONTROLLER_OPTIONS, TRACE_OPTIONS].concat(), given)) {
                (Task::Replay(_), _) => Err(refusal("replay")),
                (Task::Graph(_), _) => Err(refusal("graph")),
                (_, Some(option)) => {
                    Err(Trouble::Usage(format!("`{option}` is not for a Lustre node")).into())
                }
                (Task::Check(_), None) => Ok(node::check(node, reporter)),
                (Task::Simulate(arguments), None) => {
                    node::simulate(arguments, (&driver, node), reporter)
                }
            }
        }
        Runnable::Monitor(rules) => {
            let refusal = |what: &str| {
                let message = format!("`{what}` is not for temporal rules");
                Failure::from(Trouble::Usage(message + ", which take `check` and `replay`"))
            };
            match (task, first_given(CONTROLLER_OPTIONS, given)) {
                (Task::Simulate(_), _) => Err(refusal("simulate")),
                (Task::Graph(_), _) => Err(refusal("graph")),
                (_, Some(option)) => {
                    Err(Trouble::Usage(format!("`{option}` is not for temporal rules")).into())
                }
                (Task::Check(_), None) => Ok(monitor::check(rules, reporter)),
                (Task::Replay(arguments), None) => monitor::replay(arguments, rules, reporter),
            }
        }
    }
}

/// A default does not count.
fn first_given(options: &[&str], given: &ArgMatches) -> Option<String> {
    let typed = |id: &&str| given.value_source(id) == Some(ValueSource::CommandLine);
    let id = given.ids().map(clap::Id::as_str).filter(|id| options.contains(id)).find(typed)?;
    Some(format!("--{}", id.replace('_', "-")))
}
