//! Reads the corpus: other people's specs with known answers, which are kept outside the repository.

use std::{
    collections::BTreeMap,
    env, fs,
    io::{self, Write},
    path::{Path, PathBuf},
    thread,
};

use serde_json::Value;

/// The names of the clocks that tick, sorted.
pub type Step = Vec<String>;

/// One recorded run from the initial state.
#[derive(Clone, Debug)]
pub struct Walk {
    /// The visible clocks.
    pub clocks: Vec<String>,
    /// What was possible and what happened, instant by instant.
    pub instants: Vec<Instant>,
}

/// One state of a [`Walk`].
#[derive(Clone, Debug)]
pub struct Instant {
    /// The non-empty allowed steps, sorted. A long list is not recorded.
    pub allowed: Option<Vec<Step>>,
    /// How many non-empty steps are allowed.
    pub allowed_count: usize,
    /// The clocks that are dead before the step, sorted.
    pub dead: Vec<String>,
    /// The step taken, unless nothing more could happen.
    pub take: Option<Step>,
}

/// A part of the folder that `CCSL_CORPUS` names. Without it, says that the running test is skipped.
pub fn folder(part: &str) -> Option<PathBuf> {
    let Some(corpus) = env::var_os("CCSL_CORPUS").filter(|corpus| !corpus.is_empty()) else {
        let test = thread::current();
        let name = test.name().unwrap_or("a corpus test");
        // `eprintln!` would be captured, and the test would seem to have checked something.
        let _ = writeln!(io::stderr(), "SKIPPED {name}: CCSL_CORPUS is not set");
        return None;
    };
    let folder = Path::new(&corpus).join(part);
    Some(fs::canonicalize(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display())))
}

/// The files of a folder that have this extension, sorted.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("a folder of the corpus");
    let paths = entries.map(|entry| entry.expect("a file of the corpus").path());
    sorted(paths.filter(|path| path.extension().is_some_and(|found| found == extension)))
}

/// The rows of a table of tab-separated values, each by the names in its first line.
pub fn manifest(path: &Path) -> Vec<BTreeMap<String, String>> {
    let text = read(path);
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().expect("a header");
    lines.map(|cells| header.clone().zip(cells).collect()).collect()
}

/// The walks in a file that holds one JSON object a line.
pub fn walks(path: &Path) -> Vec<Walk> {
    let walk = |line| {
        let walk: Value = serde_json::from_str(line).expect("a walk is JSON");
        Walk {
            clocks: names(&walk["clocks"]),
            instants: list(&walk["steps"]).map(instant).collect(),
        }
    };
    read(path).lines().map(walk).collect()
}

fn instant(record: &Value) -> Instant {
    let allowed = record.get("allowed").map(|steps| sorted(list(steps).map(step)));
    let count = record["allowed_count"].as_u64().map(|count| count as usize);
    Instant {
        allowed_count: count.or(allowed.as_ref().map(Vec::len)).expect("steps, or their count"),
        allowed,
        dead: record.get("dead").map(step).unwrap_or_default(),
        take: record.get("take").map(step),
    }
}

fn step(clocks: &Value) -> Step {
    sorted(names(clocks))
}

fn names(array: &Value) -> Vec<String> {
    list(array).map(|name| name.as_str().expect("a clock's name").to_owned()).collect()
}

fn list(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().expect("an array").iter()
}

/// The items in the order that walks use.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
