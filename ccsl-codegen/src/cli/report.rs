//! Tells the user, or their tools, what happened.

use std::{
    env,
    io::{self, IsTerminal, Write},
    path::PathBuf,
    process::ExitCode,
};

use ccsl_codegen::{Diagnostic, Error, Severity};
use serde_json::{Value, json};

const SPEC_AT_FAULT: u8 = 1;
const USAGE_OR_IO: u8 = 2;

pub(crate) enum Failure {
    Compile(Error),
    OutOfDate(PathBuf),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Compile(error)
    }
}

/// Writes without `println!`, which panics on a closed pipe.
pub(crate) struct Reporter {
    json: bool,
    colours: bool,
}

impl Reporter {
    pub(crate) fn new(json: bool) -> Self {
        let no_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { json, colours: io::stderr().is_terminal() && !no_colour }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn code(&self, code: &str) {
        record(&json!({ "type": "code", "code": code }));
    }

    pub(crate) fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            if self.json {
                record(&json!({
                    "type": "diagnostic",
                    "severity": if diagnostic.severity() == Severity::Error { "error" } else { "warning" },
                    "message": diagnostic.message(),
                    "help": diagnostic.help(),
                    "file": diagnostic.file(),
                    "line": diagnostic.line(),
                    "column": diagnostic.column(),
                    "rendered": diagnostic.to_string(),
                }));
            } else if self.colours {
                let _ = writeln!(io::stderr(), "{diagnostic:#}\n");
            } else {
                let _ = writeln!(io::stderr(), "{diagnostic}\n");
            }
        }
    }

    pub(crate) fn fail(&self, failure: &Failure) -> ExitCode {
        let (message, status) = match failure {
            Failure::Compile(error) => {
                self.diagnostics(error.diagnostics());
                return ExitCode::from(if error.is_usage() { USAGE_OR_IO } else { SPEC_AT_FAULT });
            }
            Failure::OutOfDate(path) => (
                format!("`{}` is out of date; run again without `--up-to-date`", path.display()),
                SPEC_AT_FAULT,
            ),
            Failure::Output(error) => {
                (format!("cannot write to standard output: {error}"), USAGE_OR_IO)
            }
        };
        let rendered = format!("error: {message}");
        if self.json {
            record(
                &json!({ "type": "diagnostic", "severity": "error", "message": message, "rendered": rendered }),
            );
        } else {
            let _ = writeln!(io::stderr(), "{rendered}");
        }
        ExitCode::from(status)
    }
}

fn record(value: &Value) {
    let _ = writeln!(io::stdout(), "{value}");
}
