//! The command line.

use std::{
    ffi::OsString,
    io,
    path::{Path, PathBuf},
    str::FromStr,
};

use ccsl_codegen::{__dump::Stage, Dialect, Error, Language, Silent, Spec};
use clap::{Arg, Args, Parser, Subcommand};

use crate::subcommands::Command;

const EXAMPLES: &str = "\
Examples:
  ccsl-codegen uart.crd -o src/uart.rs               generate a controller
  ccsl-codegen uart.crd -o src/uart.rs --up-to-date  check in CI that it is current
  ccsl-codegen lib.crd --root io.link --inputs rx    pick the root, and name an input clock
  ccsl-codegen check uart.crd                        look for deadlocks and faults
  ccsl-codegen simulate filter.lus in.data           run a Lustre node
  ccsl-codegen replay safety.tlr run.evt             hold a log to temporal rules

Exit status: 0 fine, 1 the spec or the trace is at fault or the file is out of date, 2 wrong usage or I/O,
3 inconclusive.";

/// Compiles clock constraints, Lustre or temporal rules into a no_std Rust state machine.
#[derive(Parser)]
#[command(name = "ccsl-codegen", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(
    bin_name = "ccsl-codegen",
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,

    /// The file to write, replaced only on success [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// Write nothing, and fail unless the output file holds what would be written
    #[arg(long, requires = "output")]
    pub(crate) up_to_date: bool,

    /// Print this stage of the compiler and what each optimisation did, instead of Rust
    #[arg(long, value_name = "STAGE", conflicts_with_all = ["output", "json"])]
    pub(crate) dump: Option<Stage>,

    #[command(flatten)]
    pub(crate) spec: Option<SpecArguments>,
}

#[derive(Args)]
pub(crate) struct SpecArguments {
    /// The spec (.ccsl, .lc, .crd, .lus or .tlr), or - for standard input
    #[arg(value_name = "SPEC")]
    path: PathBuf,

    /// The spec or node to compile, or a ClockRDL relation such as library.relation
    #[arg(long, value_name = "PATH")]
    root: Option<String>,

    /// The name of the generated type [default: the root's, in upper camel case]
    #[arg(long, value_name = "TYPE")]
    name: Option<String>,

    /// The clocks that belong to the environment
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    inputs: Vec<String>,

    /// A further folder in which to look for imports
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// The language, if the extension does not tell: ccsl, light_ccsl, clockrdl, lustre or rules
    #[arg(long, value_name = "L", value_parser = by_name::<Language>)]
    lang: Option<Language>,

    /// How many elements a queue holds [default: 16]
    #[arg(long, value_name = "N")]
    queue_capacity: Option<usize>,

    /// How often the loops of one guard or action may go round [default: 100000]
    #[arg(long, value_name = "N")]
    loop_limit: Option<u32>,

    /// When ClockRDL transitions without ticks fire: together, interleaved or any [default: together]
    #[arg(long, value_name = "MODE", value_parser = by_name::<Silent>)]
    silent: Option<Silent>,

    /// How to read Lustre where compilers disagree: common or l2c [default: common]
    #[arg(long, value_name = "D", value_parser = by_name::<Dialect>)]
    dialect: Option<Dialect>,

    /// Hold Lustre to the rules of Lustre*: no clock is deduced, and no output may be nil
    #[arg(long)]
    strict: bool,

    /// The path by which generated code reaches ccsl-rt [default: ::ccsl_rt]
    #[arg(long = "crate", value_name = "PATH")]
    runtime_crate: Option<String>,

    /// Write one JSON object on each line of standard output
    #[arg(long)]
    pub(crate) json: bool,
}

fn by_name<T: FromStr<Err = Error>>(name: &str) -> Result<T, String> {
    name.parse().map_err(|error: Error| {
        let causes =
            error.diagnostics().iter().flat_map(|cause| [Some(cause.message()), cause.help()]);
        causes.flatten().collect::<Vec<_>>().join("; ")
    })
}

/// clap wants the options of a subcommand after it, but people also write them before.
pub(crate) fn subcommand_first(mut words: Vec<OsString>, command: &clap::Command) -> Vec<OsString> {
    let takes_value = |word: &str| {
        let is_named = |option: &Arg| {
            option.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long))
                || option.get_short().is_some_and(|short| word == format!("-{short}"))
        };
        let commands = command.get_subcommands().chain([command]);
        commands
            .flat_map(clap::Command::get_arguments)
            .any(|option| is_named(option) && option.get_action().takes_values())
    };
    let has_language = words.iter().any(|word| word.to_string_lossy().starts_with("--lang"));
    let mut position = 1;
    while let Some(word) = words.get(position).map(|word| word.to_string_lossy()) {
        if !word.starts_with('-') || word == "-" || word == "--" {
            let is_spec =
                word.contains(['.', '/', '-']) || Path::new(&*word).exists() || has_language;
            if command.find_subcommand(&*word).is_some() {
                words[1..=position].rotate_right(1);
            } else if !is_spec && word != "help" {
                // Where a spec could stand too, clap would not suggest the subcommand that was meant.
                Command::augment_subcommands(clap::Command::new("ccsl-codegen"))
                    .get_matches_from([&words[0], &words[position]]);
            }
            break;
        }
        position += 1 + usize::from(takes_value(&word));
    }
    words
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl SpecArguments {
    pub(crate) fn is_standard_input(&self) -> bool {
        is_standard_stream(&self.path)
    }

    pub(crate) fn open(&self) -> Result<Spec, Error> {
        let mut spec = if self.is_standard_input() {
            Spec::read("<stdin>", io::stdin().lock())?
        } else {
            Spec::file(&self.path)
        };
        spec =
            spec.inputs(self.inputs.iter().map(|name| name.trim()).filter(|name| !name.is_empty()));
        spec = self.include.iter().fold(spec, Spec::include);
        spec = self.root.iter().fold(spec, Spec::root);
        spec = self.name.iter().fold(spec, Spec::name);
        spec = self.lang.into_iter().fold(spec, Spec::lang);
        spec = self.queue_capacity.into_iter().fold(spec, Spec::queue_capacity);
        spec = self.loop_limit.into_iter().fold(spec, Spec::loop_limit);
        spec = self.silent.into_iter().fold(spec, Spec::silent);
        spec = self.dialect.into_iter().fold(spec, Spec::dialect).strict(self.strict);
        Ok(self.runtime_crate.iter().fold(spec, Spec::runtime_crate))
    }
}
