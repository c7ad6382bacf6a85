//! The arguments of the subcommands.

use std::path::PathBuf;

use ccsl_codegen::__driver::{Format, GraphFormat, Policy};
use clap::{
    Args, Subcommand, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use clap_complete::Shell;

use crate::arguments::SpecArguments;

#[derive(Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Task(Box<Task>),

    /// Write a script that completes this command in a shell
    #[command(after_help = "\
Examples:
  source <(ccsl-codegen completions bash)")]
    Completions { shell: Shell },
}

/// Something to do with a spec.
#[derive(Subcommand)]
pub(crate) enum Task {
    /// Explore every reachable state for deadlocks, faults and growing counters, or check a Lustre node or rules
    #[command(after_help = "\
Examples:
  ccsl-codegen check bus.ccsl                  exit 0 only if every state is fine
  ccsl-codegen check bus.ccsl --traces found   write each finding's trace, for replay")]
    Check(Check),

    /// Let a policy take steps, and draw or record them; or run a Lustre node
    #[command(after_help = "\
Examples:
  ccsl-codegen simulate bus.ccsl --policy random --seed 7   draw a timing diagram
  ccsl-codegen simulate bus.ccsl inputs.txt -o run.vcd      follow given inputs, for a waveform viewer
  ccsl-codegen simulate filter.lus in.data                  print a node's outputs for each line of inputs")]
    Simulate(Simulate),

    /// Judge a recorded trace, or hold a log of events to temporal rules
    #[command(after_help = "\
Examples:
  ccsl-codegen replay bus.ccsl run.txt
  ccsl-codegen replay safety.tlr run.evt                              exit 1 if a rule is broken
  ccsl-codegen replay bus.ccsl capture.vcd --map D0=tick --map D1=-   rename one signal, ignore another")]
    Replay(Replay),

    /// Draw the clocks and constraints, or the states
    #[command(after_help = "\
Examples:
  ccsl-codegen graph bus.ccsl | dot -Tsvg > bus.svg
  ccsl-codegen graph bus.ccsl --states -o bus.mmd")]
    Graph(Graph),
}

impl Task {
    pub(crate) fn spec(&self) -> &SpecArguments {
        match self {
            Self::Check(Check { spec, .. })
            | Self::Simulate(Simulate { spec, .. })
            | Self::Replay(Replay { spec, .. })
            | Self::Graph(Graph { spec, .. }) => spec,
        }
    }
}

#[derive(Args)]
pub(crate) struct Check {
    /// Give up after so many states
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = value_parser!(u32).range(1..=1 << 30))]
    pub(crate) max_states: u32,

    /// A folder in which to write the trace of each finding
    #[arg(long, value_name = "DIR")]
    pub(crate) traces: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) spec: SpecArguments,
}

#[derive(Args)]
pub(crate) struct Simulate {
    #[command(flatten)]
    pub(crate) spec: SpecArguments,

    /// A trace of what has to tick in each instant or of a node's inputs, or - for standard input
    /// [default: random inputs; for a node, standard input]
    #[arg(value_name = "INPUT")]
    pub(crate) input: Option<PathBuf>,

    /// How many instants to take [default: all of INPUT, or else 30]
    #[arg(long, value_name = "N")]
    pub(crate) steps: Option<u64>,

    /// How to choose each step
    #[arg(
        long,
        value_name = "P",
        default_value = "eager",
        default_value_if("priority", clap::builder::ArgPredicate::IsPresent, "priority")
    )]
    pub(crate) policy: Policy,

    /// The most urgent clocks, for the policy priority
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub(crate) priority: Vec<String>,

    /// Fixes the random inputs and the policy random
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,

    /// The file to write: .txt, .csv, .vcd or .svg [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// What to write [default: by the extension; a diagram on a terminal, text into a pipe]
    #[arg(long, value_name = "F")]
    pub(crate) format: Option<Format>,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Replay {
    #[command(flatten)]
    pub(crate) spec: SpecArguments,

    /// The trace (text, .csv or .vcd) or, for rules, the log (.evt), or - for standard input
    #[arg(value_name = "TRACE")]
    pub(crate) trace: PathBuf,

    /// The trace's format, if the extension does not tell
    #[arg(long, value_name = "F", value_parser = readable_format())]
    pub(crate) format: Option<Format>,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Reading {
    /// Read a signal of the trace as this clock, or ignore it with SIGNAL=-
    #[arg(long, value_name = "SIGNAL=CLOCK", value_delimiter = ',', value_parser = renaming)]
    pub(crate) map: Vec<(String, String)>,

    /// The cells of a CSV trace are levels, and only rising edges are ticks
    #[arg(long)]
    pub(crate) edges: bool,
}

#[derive(Args)]
pub(crate) struct Graph {
    /// Draw the reachable states and their steps
    #[arg(long)]
    pub(crate) states: bool,

    /// Give up after so many states
    #[arg(long, value_name = "N", default_value_t = 500, requires = "states", value_parser = value_parser!(u32).range(1..=100_000))]
    pub(crate) max_states: u32,

    /// The file to write: .dot or .mmd [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// What to write [default: by the extension, or else dot]
    #[arg(long, value_name = "F")]
    pub(crate) format: Option<GraphFormat>,

    #[command(flatten)]
    pub(crate) spec: SpecArguments,
}

fn readable_format() -> impl TypedValueParser<Value = Format> {
    let names = [Format::Text, Format::Csv, Format::Vcd]
        .into_iter()
        .filter_map(|it| it.to_possible_value());
    PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, true))
}

fn renaming(text: &str) -> Result<(String, String), &'static str> {
    let (signal, clock) = text.rsplit_once('=').ok_or("write SIGNAL=CLOCK")?;
    Ok((signal.trim().to_owned(), clock.trim().to_owned()))
}
