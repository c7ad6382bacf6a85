//! The settings that the library, the macro and the command share.

use std::{
    fmt,
    path::{Path, PathBuf},
    str::FromStr,
};

use crate::{Error, limits, source::Problem};

/// The notation that a spec is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Relations between clocks as small automata: `.crd`.
    ClockRdl,
    /// The Clock Constraint Specification Language: `.ccsl`.
    Ccsl,
    /// The notation of F. Mallet's CCSL tools: `.lc`.
    LightCcsl,
    /// Synchronous data flow, for nodes: `.lus`.
    Lustre,
    /// Temporal rules, for monitors: `.tlr`.
    Rules,
}

impl Language {
    /// Each language with its name and its file extension.
    const TABLE: &[(Self, &str, &str)] = &[
        (Self::Ccsl, "ccsl", "ccsl"),
        (Self::LightCcsl, "light_ccsl", "lc"),
        (Self::ClockRdl, "clockrdl", "crd"),
        (Self::Lustre, "lustre", "lus"),
        (Self::Rules, "rules", "tlr"),
    ];

    pub(crate) fn of_file(path: &Path) -> Result<Self, Problem> {
        let extension = path.extension().unwrap_or_default();
        let found = Self::TABLE.iter().find(|row| extension.eq_ignore_ascii_case(row.2));
        found.map(|row| row.0).ok_or_else(|| {
            let known: Vec<String> =
                Self::TABLE.iter().map(|row| format!("`.{}`", row.2)).collect();
            Problem::io(format!("cannot tell the language of `{}`", path.display())).help(format!(
                "end the file's name in {}, or set the option `lang`",
                known.join(" or ")
            ))
        })
    }

    pub(crate) fn named(name: &str) -> Result<Self, Problem> {
        let matches = |text: &str| name.replace('-', "_").eq_ignore_ascii_case(text);
        let found = Self::TABLE.iter().find(|row| matches(row.1) || matches(row.2));
        found.map(|row| row.0).ok_or_else(|| {
            let known: Vec<&str> = Self::TABLE.iter().map(|row| row.1).collect();
            Problem::io(format!("unknown language `{name}`")).suggest_or_list(
                name,
                "choose from",
                &known,
            )
        })
    }
}

/// Reads a name such as `clockrdl`, or an extension such as `crd`.
impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).map_err(Error::from_problem)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::TABLE.iter().find(|row| row.0 == *self).map_or("", |row| row.1))
    }
}

/// When a ClockRDL transition in which no clock ticks fires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Silent {
    /// In every instant in which its guard holds and its relation's clocks are quiet.
    #[default]
    Together,
    /// Of the relations that could fire so, exactly one does. Each gets a clock `<path>.silent`.
    Interleaved,
    /// Each relation that could fire so may or may not. Each gets a clock `<path>.silent`.
    Any,
}

impl Silent {
    pub(crate) fn named(name: &str) -> Result<Self, Problem> {
        choose(
            "silent mode",
            name,
            [("together", Self::Together), ("interleaved", Self::Interleaved), ("any", Self::Any)],
        )
    }
}

/// Reads `together`, `interleaved` or `any`.
impl FromStr for Silent {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).map_err(Error::from_problem)
    }
}

/// How to read the Lustre texts on which compilers disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// As most do: `/` on integers gives an integer, `else` reaches past `->`, and `fby` binds tightly.
    #[default]
    Common,
    /// As L2C does: `/` on integers gives a `real`, `else` stops at `->`, and `fby` binds loosest.
    L2c,
}

impl Dialect {
    pub(crate) fn named(name: &str) -> Result<Self, Problem> {
        choose("dialect", name, [("common", Self::Common), ("l2c", Self::L2c)])
    }
}

/// Reads `common` or `l2c`.
impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).map_err(Error::from_problem)
    }
}

fn choose<T: Copy, const N: usize>(
    what: &str,
    name: &str,
    choices: [(&str, T); N],
) -> Result<T, Problem> {
    choices
        .iter()
        .find(|choice| choice.0.eq_ignore_ascii_case(name))
        .map(|choice| choice.1)
        .ok_or_else(|| {
            Problem::io(format!("unknown {what} `{name}`")).suggest_or_list(
                name,
                "choose from",
                &choices.map(|choice| choice.0),
            )
        })
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) language: Option<Language>,
    pub(crate) root: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) inputs: Vec<String>,
    pub(crate) search_folders: Vec<PathBuf>,
    /// What relative paths start from; empty for the working folder.
    pub(crate) base: PathBuf,
    pub(crate) queue_capacity: usize,
    pub(crate) loop_limit: u32,
    pub(crate) silent: Silent,
    pub(crate) dialect: Dialect,
    pub(crate) is_strict: bool,
    pub(crate) runtime_crate: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: None,
            root: None,
            name: None,
            inputs: Vec::new(),
            search_folders: Vec::new(),
            base: PathBuf::new(),
            queue_capacity: 16,
            loop_limit: 100_000,
            silent: Silent::Together,
            dialect: Dialect::Common,
            is_strict: false,
            runtime_crate: "::ccsl_rt".to_owned(),
        }
    }
}

impl Options {
    /// The language of the spec at `path`, if the options make sense.
    pub(crate) fn language_of(&self, path: &Path) -> Result<Language, Problem> {
        check_queue_capacity(self.queue_capacity)?;
        self.language.map_or_else(|| Language::of_file(path), Ok)
    }
}

pub(crate) fn check_queue_capacity(capacity: usize) -> Result<(), Problem> {
    if (1..=limits::VALUE_CELLS).contains(&capacity) {
        return Ok(());
    }
    Err(Problem::io(format!("the queue capacity must be from 1 to {}", limits::VALUE_CELLS)))
}
