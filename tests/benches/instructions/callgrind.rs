//! Counts instructions by running this program again under valgrind.

use std::{env, error::Error, fs, process::Command};

/// The instructions executed inside `function` and its callees, when this program is given `arguments`.
pub fn instructions_in(function: &str, arguments: &[&str]) -> Result<u64, Box<dyn Error>> {
    let profile = tempfile::NamedTempFile::new()?;
    let status = Command::new("valgrind")
        .args(["--tool=callgrind", "--quiet"])
        .arg(format!("--toggle-collect=*::{function}*"))
        .arg(format!("--callgrind-out-file={}", profile.path().display()))
        .arg(env::current_exe()?)
        .args(arguments)
        .status()
        .map_err(|error| format!("cannot run valgrind: {error}"))?;
    if !status.success() {
        return Err(format!("the run under valgrind failed: {status}").into());
    }
    let profile = fs::read_to_string(profile.path())?;
    let total = profile.lines().find_map(|line| line.strip_prefix("totals:"));
    match total.ok_or("callgrind wrote no total")?.trim().parse()? {
        0 => Err(format!("callgrind saw no call of `{function}`").into()),
        total => Ok(total),
    }
}
