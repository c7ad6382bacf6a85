//! The settings that are one of a few names.

use std::{fmt, path::Path, str::FromStr};

use crate::{Error, source::Problem};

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

macro_rules! named {
    ($Setting:ident, $what:literal, $($name:literal => $Variant:ident),+) => {
        impl $Setting {
            pub(crate) fn named(name: &str) -> Result<Self, Problem> {
                match name.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$Variant),)+
                    _ => {
                        let problem = Problem::io(format!("unknown {} `{name}`", $what));
                        Err(problem.suggest_or_list(name, "choose from", &[$($name),+]))
                    }
                }
            }
        }

        /// Reads the name of a variant, in any letter case.
        impl FromStr for $Setting {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::named(name).map_err(Error::from_problem)
            }
        }

        impl fmt::Display for $Setting {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$Variant => $name,)+
                })
            }
        }
    };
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

named!(Silent, "silent mode", "together" => Together, "interleaved" => Interleaved, "any" => Any);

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

named!(Dialect, "dialect", "common" => Common, "l2c" => L2c);
