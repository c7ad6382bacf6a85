//! Tells the user, or their tools, what happened.

use std::{
    env,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use ccsl_codegen::{
    __driver::{Citation, Trouble, is_printable},
    Diagnostic, Error, Severity,
};
use serde_json::{Value, json};

pub(crate) const AT_FAULT: u8 = 1;
const USAGE_OR_IO: u8 = 2;
pub(crate) const INCONCLUSIVE: u8 = 3;

pub(crate) enum Failure {
    Compile(Error),
    OutOfDate(PathBuf),
    /// With the trace that was being read.
    Driver(Trouble, PathBuf),
}

impl Failure {
    pub(crate) fn in_trace(trouble: Trouble, path: &Path) -> Self {
        Self::Driver(trouble, path.to_owned())
    }
}

impl From<Trouble> for Failure {
    fn from(trouble: Trouble) -> Self {
        Self::Driver(trouble, PathBuf::new())
    }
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
                    "class": diagnostic.class(),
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
                return ExitCode::from(if error.is_usage() { USAGE_OR_IO } else { AT_FAULT });
            }
            Failure::OutOfDate(path) => (
                format!("`{}` is out of date; run again without `--up-to-date`", path.display()),
                AT_FAULT,
            ),
            Failure::Driver(Trouble::Trace { line, message, help }, path) => {
                let (file, hint) = (
                    path.display().to_string(),
                    help.as_ref().map(|it| format!("\n  = help: {it}")),
                );
                let rendered =
                    format!("error: {message}\n  --> {file}:{line}{}", hint.unwrap_or_default());
                self.error(
                    &json!({ "message": message, "help": help, "file": file, "line": line }),
                    &rendered,
                );
                return ExitCode::from(AT_FAULT);
            }
            Failure::Driver(Trouble::Usage(message), _) => (message.clone(), USAGE_OR_IO),
            Failure::Driver(Trouble::TooLarge(message), _) => {
                (format!("{message}; `--max-states` sets the limit"), INCONCLUSIVE)
            }
            // A reader such as `head` has all that it wants.
            Failure::Driver(Trouble::Output(error), _)
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                return ExitCode::SUCCESS;
            }
            Failure::Driver(Trouble::Output(error), _) => {
                (format!("cannot write to standard output: {error}"), USAGE_OR_IO)
            }
        };
        self.error(&json!({ "message": message }), &format!("error: {message}"));
        ExitCode::from(status)
    }

    fn error(&self, fields: &Value, rendered: &str) {
        if !self.json {
            return complain(rendered);
        }
        let mut fields = fields.clone();
        for (name, value) in [("type", "diagnostic"), ("severity", "error"), ("rendered", rendered)]
        {
            fields[name] = value.into();
        }
        record(&fields);
    }
}

pub(crate) fn print(text: &[u8]) -> Result<(), Failure> {
    Ok(io::stdout().lock().write_all(text).map_err(Trouble::Output)?)
}

pub(crate) fn record(value: &Value) {
    let _ = writeln!(io::stdout(), "{value}");
}

pub(crate) fn say(text: &str) {
    let _ = writeln!(io::stdout(), "{}", printable(text));
}

pub(crate) fn complain(text: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

/// Text from a file must not steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|letter| !is_printable(letter) && letter != '\n', "\u{fffd}")
}

pub(crate) fn counted(count: u128, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        u128::MAX => format!("over 10^38 {noun}s"),
        _ => format!("{count} {noun}s"),
    }
}

pub(crate) fn citations(constraints: &[Citation]) -> Value {
    let fields = |Citation { label, text, file, line }: &Citation| json!({ "label": label, "text": text, "file": file, "line": line });
    constraints.iter().map(fields).collect()
}
