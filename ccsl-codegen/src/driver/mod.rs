//! What the subcommands do. This is for the command alone, and not a public interface.

mod controller;
mod ending;
mod graph;
mod monitor;
mod node;
mod policy;
mod recording;
mod run;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

pub use crate::{
    source::spelling::{is_printable, list},
    trace::Format,
    verify::{Bound, Citation, Finding, Kind, Report, Verdict},
};
pub use ccsl_rt::{BreachKind, Fault};
pub use controller::ControllerDriver;
pub use ending::{Ending, Halt, Run};
pub use graph::GraphFormat;
pub use monitor::{
    Cause, Contents, Log, MonitorDriver, Note, OpenDeadline, Place, Replayed, Since, Slot,
    Violation,
};
pub use node::{NodeDriver, NodeSimulation, Port, Signature};
pub use policy::Policy;
pub use recording::Recording;
pub use run::Simulation;

use crate::{Checked, Diagnostic, Error, Machine, Spec, output, stack};

/// A spec that compiles, ready to be run.
pub struct Driver {
    machine: Runnable,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

/// Each kind of machine has its own ways to be run.
pub enum Runnable {
    /// From CCSL, Light-CCSL or ClockRDL.
    Controller(Box<ControllerDriver>),
    /// From Lustre.
    Node(NodeDriver),
    /// From temporal rules.
    Monitor(MonitorDriver),
}

/// Runs `work` on a stack that is deep enough for any spec that compiles.
pub fn on_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    stack::on_deep_stack(work)
}

/// Why a subcommand could not do its work.
#[derive(Debug)]
pub enum Trouble {
    /// An option is wrong, or a file cannot be read.
    Usage(String),
    /// A trace is malformed.
    Trace {
        /// Counted from 1.
        line: u64,
        /// The cause.
        message: String,
        /// What to do about it.
        help: Option<String>,
    },
    /// A limit was passed.
    TooLarge(String),
    /// The result cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Driver {
    /// # Errors
    /// The spec does not compile.
    pub fn open(spec: &Spec) -> Result<Self, Error> {
        let Checked { loader, machine, warnings } = crate::check(spec, crate::Purpose::Meaning)?;
        let machine = match machine {
            Machine::Controller { controller, .. } => {
                let controller = ControllerDriver::new(controller).map_err(|problem| Error {
                    diagnostics: vec![Diagnostic::new(problem, &loader.sources)],
                })?;
                Runnable::Controller(Box::new(controller))
            }
            Machine::Monitor { program, .. } => {
                Runnable::Monitor(MonitorDriver::new(program, loader.sources))
            }
            Machine::Node { program, .. } => Runnable::Node(NodeDriver {
                program: program.expect("a spec without errors has a program"),
                sources: loader.sources,
            }),
        };
        Ok(Self { machine, warnings, files: loader.files_read })
    }

    /// What the spec compiles to.
    pub fn machine(&self) -> &Runnable {
        &self.machine
    }

    /// What the compiler has warned of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Replaces the file at `path` once `content` has written all of it.
    ///
    /// # Errors
    /// Those of `content`, or the file cannot be written, or it is a source of the spec or `input`.
    pub fn write<T>(
        &self,
        path: &Path,
        input: Option<&Path>,
        content: impl FnOnce(&mut dyn Write) -> Result<T, Trouble>,
    ) -> Result<T, Trouble> {
        let sources = [self.files.clone(), Vec::from_iter(input.map(Path::to_owned))].concat();
        let written = output::refuse_to_overwrite(path, &sources).map_err(Trouble::Output);
        written.and_then(|()| output::replace(path, content)).map_err(|trouble| match trouble {
            Trouble::Output(error) => {
                Trouble::Usage(format!("cannot write `{}`: {error}", path.display()))
            }
            other => other,
        })
    }
}
