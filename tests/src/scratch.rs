//! Cargo projects that tests write, build and run.

use std::{
    collections::BTreeSet,
    env,
    fs::{self, File},
    io::{Read, Seek},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;

/// Only there to turn a hang into a failure, so it is far above what any program needs.
const RUN_LIMIT: Duration = Duration::from_secs(120);

/// The same for every project, or they could not share compiled dependencies. With `lto` set here
/// rather than by a flag, macros and programs would not share them either.
const PROFILE: &str = "\
[profile.dev]
debug = false
incremental = false

[profile.dev.package.ccsl-codegen]
opt-level = 1
debug-assertions = false
";

/// A package under the target folder. All of them build offline, with the workspace's lock file, into
/// one target folder.
///
/// A project stays on disk, so that a failure can be looked into and an unchanged one is not built
/// again. Methods panic if the file system or cargo cannot be used.
#[derive(Debug)]
pub struct Project {
    name: String,
    folder: PathBuf,
    edition: &'static str,
    dependencies: Vec<String>,
    build_dependencies: Vec<String>,
    written: BTreeSet<PathBuf>,
    _lock: File,
}

/// How a command ended.
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome {
    /// Did it exit with status 0?
    pub success: bool,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
    /// The errors and warnings of rustc, clippy or rustdoc.
    pub messages: Vec<Message>,
}

/// An error or a warning from rustc, clippy or rustdoc.
#[derive(Clone, Debug)]
pub struct Message {
    /// The name of the lint, or the code of the error. It may be empty.
    pub code: String,
    /// The file that it points into, from the project's folder.
    pub file: PathBuf,
    /// The text as a terminal would show it.
    pub rendered: String,
}

impl Project {
    /// Opens the package `name`, and waits while another test has it open.
    pub fn new(name: &str) -> Self {
        let folder = scratch_folder().join("projects").join(name);
        fs::create_dir_all(&folder).expect("the target folder is writable");
        let lock = File::create(folder.with_added_extension("lock")).expect("a lock file");
        lock.lock().expect("the file system has locks");
        Self {
            name: name.to_owned(),
            folder,
            edition: "2024",
            dependencies: Vec::new(),
            build_dependencies: Vec::new(),
            written: BTreeSet::new(),
            _lock: lock,
        }
    }

    /// Sets the edition. The default is 2024.
    pub fn edition(mut self, edition: &'static str) -> Self {
        self.edition = edition;
        self
    }

    /// Depends on `ccsl-rt`, under the name `alias`.
    pub fn runtime_as(self, alias: &str) -> Self {
        self.depend(alias, "ccsl-rt", "")
    }

    /// Depends on `ccsl-rt`.
    pub fn runtime(self) -> Self {
        self.runtime_as("ccsl-rt")
    }

    /// Depends on `ccsl-macros`, with the compiler's features as in every other project.
    pub fn macros(self) -> Self {
        self.depend("ccsl-macros", "ccsl-macros", "").codegen_in_build_script()
    }

    /// Depends on the library `ccsl-codegen`, with the differential test.
    pub fn codegen(self) -> Self {
        let features = r#", default-features = false, features = ["differential"]"#;
        self.depend("ccsl-codegen", "ccsl-codegen", features)
    }

    /// Lets `build.rs` use the library `ccsl-codegen`.
    pub fn codegen_in_build_script(self) -> Self {
        let mut project = self.codegen();
        project.build_dependencies.extend(project.dependencies.pop());
        project
    }

    fn depend(mut self, alias: &str, package: &str, more: &str) -> Self {
        let path = workspace().join(package);
        self.dependencies
            .push(format!("{alias} = {{ package = {package:?}, path = {path:?}{more} }}"));
        self
    }

    /// The package's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The folder of its manifest.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Writes a file, unless it holds `text` already. Files that were not written through this value
    /// are leftovers, and are deleted before cargo runs.
    pub fn write(&mut self, path: impl AsRef<Path>, text: &str) {
        let path = self.folder.join(path);
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            fs::create_dir_all(path.with_file_name("")).expect("a folder in the project");
            fs::write(&path, text).expect("a file in the project");
        }
        self.written.insert(path);
    }

    /// Runs `cargo build`, `check`, `clippy` or `doc` with further arguments.
    pub fn cargo(&mut self, subcommand: &str, arguments: &[&str]) -> Outcome {
        self.write("Cargo.toml", &self.manifest());
        let versions = fs::read_to_string(workspace().join("Cargo.lock")).expect("a lock file");
        self.write("Cargo.lock", &versions);
        self.delete_leftovers(&self.folder);

        let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
            .args([subcommand, "--offline", "--message-format=json", "--color=never"])
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_BUILD_RUSTFLAGS", "-Clto=off")
            .env("CARGO_TARGET_DIR", scratch_folder().join("target"))
            .output()
            .expect("cargo starts");
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        Outcome {
            success: output.status.success(),
            messages: stdout.lines().filter_map(Message::parse).collect(),
            stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Runs a program that has been built. Programs of all projects share a folder, so their names
    /// should start with the project's.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Outcome {
        // Files, since a full pipe would block the program while it is being waited for.
        let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().expect("a temporary file"));
        let mut child = Command::new(scratch_folder().join("target/debug").join(program))
            .args(arguments)
            .current_dir(&self.folder)
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::null())
            .stdout(stdout.try_clone().expect("a second handle"))
            .stderr(stderr.try_clone().expect("a second handle"))
            .spawn()
            .expect("the program has been built");
        let start = Instant::now();
        let (success, ending) = loop {
            match child.try_wait().expect("the program can be waited for") {
                Some(status) if status.success() => break (true, String::new()),
                Some(status) => break (false, status.to_string()),
                None if start.elapsed() < RUN_LIMIT => thread::sleep(Duration::from_millis(2)),
                None => {
                    child.kill().and_then(|()| child.wait()).expect("the program can be stopped");
                    break (false, format!("still running after {RUN_LIMIT:?}"));
                }
            }
        };
        let (stdout, stderr) = (read_back(stdout), read_back(stderr) + &ending);
        Outcome { success, stdout, stderr, messages: Vec::new() }
    }

    /// Builds and runs `src/main.rs`, and returns what it prints. Panics if either fails.
    #[track_caller]
    pub fn build_and_run(&mut self) -> String {
        self.cargo("build", &[]).expect_success();
        self.run(&self.name, &[]).expect_success().to_owned()
    }

    /// The first resolver gives the compiler the same features in a macro, a build script and a
    /// program, so that it is built once.
    fn manifest(&self) -> String {
        let Self { name, edition, .. } = self;
        let dependencies = self.dependencies.join("\n");
        let build_dependencies = self.build_dependencies.join("\n");
        format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\n\
             [workspace]\nresolver = \"1\"\n\n[dependencies]\n{dependencies}\n\n\
             [build-dependencies]\n{build_dependencies}\n\n{PROFILE}"
        )
    }

    pub(crate) fn delete_leftovers(&self, folder: &Path) {
        for entry in fs::read_dir(folder).expect("the project's folder") {
            let path = entry.expect("the project's folder").path();
            if path.is_dir() {
                self.delete_leftovers(&path);
            } else if !self.written.contains(&path) {
                fs::remove_file(&path).expect("a leftover can be deleted");
            }
        }
    }
}

impl Outcome {
    /// The compiler's messages, then standard error.
    pub fn report(&self) -> String {
        let messages = self.messages.iter().map(|message| message.rendered.as_str());
        messages.chain([self.stderr.as_str()]).collect()
    }

    /// Standard output. Panics with the [`report`](Self::report) if the command failed.
    #[track_caller]
    pub fn expect_success(&self) -> &str {
        assert!(self.success, "{}", self.report());
        &self.stdout
    }
}

impl Message {
    fn parse(line: &str) -> Option<Self> {
        let record: Value = serde_json::from_str(line).ok()?;
        let message = &record["message"];
        let mut span =
            message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
        while span["expansion"].is_object() {
            span = &span["expansion"]["span"];
        }
        let file = PathBuf::from(span["file_name"].as_str()?);
        // Only the files of dependencies have absolute paths, and their warnings are not the project's.
        if file.is_absolute() && message["level"] == "warning" {
            return None;
        }
        Some(Self {
            code: message["code"]["code"].as_str().unwrap_or_default().to_owned(),
            file,
            rendered: message["rendered"].as_str()?.to_owned(),
        })
    }
}

fn read_back(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).expect("a temporary file");
    String::from_utf8_lossy(&bytes).into_owned()
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}

/// Tests run from `TARGET/PROFILE/deps`, wherever the target folder has been moved to.
fn scratch_folder() -> PathBuf {
    let test = env::current_exe().expect("the test's own path");
    test.ancestors().nth(3).expect("the test is in a target folder").join("scratch")
}
