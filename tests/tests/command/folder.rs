//! A temporary folder in which to run the command.

use std::{fs, path::PathBuf};

use snapbox::cmd::Command;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, arguments: &str) -> Command {
        Command::new(env!("CARGO_BIN_EXE_command-under-test"))
            .current_dir(self.0.path())
            .args(arguments.split(' '))
    }

    /// The records of a run with `--json`, which has to end with this status.
    #[track_caller]
    pub fn json(&self, arguments: &str, status: i32) -> Vec<serde_json::Value> {
        let run = self.run(arguments).arg("--json").assert().code(status);
        let lines = std::str::from_utf8(&run.get_output().stdout).unwrap().lines();
        lines.map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn output(&self, arguments: &str) -> String {
        String::from_utf8(self.run(arguments).assert().success().get_output().stdout.clone())
            .unwrap()
    }
}
