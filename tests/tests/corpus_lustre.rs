//! Public Lustre programs against the traces of other compilers, and programs that must be refused.
//!
//! They are read from the folder that `CCSL_CORPUS` names. Without it, these tests are skipped.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use ccsl_codegen::{
    __driver::{Driver, Port, Runnable, Signature},
    Spec,
};
use ccsl_tests::{
    cases::{self, Case},
    corpus, ports,
    scratch::Project,
};
use serde_json::Value;
use tempfile::{NamedTempFile, TempPath};

const DRIVER: &str = include_str!("../fixtures/corpus/node_driver.rs");

/// Their traces come from a compiler without the case form of `merge`, which took the `->` in
/// `merge c (true -> a) (false -> b)` for an initialisation. They hold for a copy that says so.
const RECORDED_WITH_ARROWS: [&str; 2] = ["velus/ok_ckmultiargs.lus", "velus/ok_clockedbinop.lus"];

fn with_arrows(file: &Path) -> TempPath {
    let text = fs::read_to_string(file).unwrap();
    let copy = NamedTempFile::with_suffix(".lus").unwrap().into_temp_path();
    fs::write(&copy, text.replace("(true ->", "((true) ->").replace("(false ->", "((false) ->"))
        .unwrap();
    copy
}

struct Example {
    original: PathBuf,
    respelled: Option<TempPath>,
    root: String,
    dialect: String,
    inputs: PathBuf,
    outputs: PathBuf,
}

impl Example {
    fn all() -> Option<Vec<Self>> {
        let folder = corpus::folder("lustre")?;
        let rows = corpus::manifest(&folder.join("manifest.tsv"));
        assert_eq!(rows.len(), 283, "rows in the manifest");
        let examples = rows.iter().map(|row| Self {
            original: folder.join(&row["file"]),
            respelled: RECORDED_WITH_ARROWS
                .contains(&row["file"].as_str())
                .then(|| with_arrows(&folder.join(&row["file"]))),
            root: row["root"].clone(),
            dialect: match row["flags"].as_str() {
                "-" => "common".to_owned(),
                flags => flags.strip_prefix("--dialect ").expect("a dialect").to_owned(),
            },
            inputs: folder.join(format!("{}.in", row["trace"])),
            outputs: folder.join(format!("{}.out", row["trace"])),
        });
        Some(examples.collect())
    }

    fn file(&self) -> &Path {
        self.respelled.as_deref().unwrap_or(&self.original)
    }

    fn spec(&self) -> Spec {
        Spec::file(self.file()).root(&self.root).dialect(self.dialect.parse().unwrap())
    }

    fn signature(&self) -> Signature {
        let driver = Driver::open(&self.spec()).unwrap();
        let Runnable::Node(node) = driver.machine() else { panic!("{:?} is no node", self.file()) };
        node.signature()
    }

    /// The first way in which `printed` is not the recorded trace.
    fn compare(&self, printed: &str) -> Result<(), String> {
        let (recorded, outputs) =
            (fs::read_to_string(&self.outputs).unwrap(), self.signature().outputs);
        let types = Vec::from_iter(outputs.iter().flat_map(ports::cells));
        if printed.lines().count() != recorded.lines().count() {
            return Err(format!("{} instants", printed.lines().count()));
        }
        for (instant, (wanted, found)) in (1..).zip(recorded.lines().zip(printed.lines())) {
            let rows = [wanted, found].map(|row| Vec::from_iter(row.split_whitespace()));
            if rows.iter().any(|row| row.len() != types.len())
                || (0..types.len()).any(|at| !agrees(rows[0][at], rows[1][at], types[at]))
            {
                return Err(format!("instant {instant} is `{found}`, not `{wanted}`"));
            }
        }
        Ok(())
    }
}

/// The recorded reals were printed with few digits.
fn agrees(wanted: &str, found: &str, ty: &str) -> bool {
    let is_near = |tolerance: f64| match (wanted.parse::<f64>(), found.parse::<f64>()) {
        (Ok(wanted), Ok(found)) => (wanted - found).abs() <= tolerance * wanted.abs(),
        _ => false,
    };
    wanted == "nil"
        || wanted == found
        || ty == "real" && is_near(1e-10)
        || ty == "float" && is_near(1e-6)
}

fn assert_all_reproduced(examples: &[Example], runs: impl IntoIterator<Item = cases::Verdict>) {
    let faults = examples.iter().zip(runs).filter_map(|(example, run)| {
        let fault = run.and_then(|printed| example.compare(&printed)).err()?;
        Some(format!("{}: {fault}", example.outputs.display()))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{} traces differ:\n{}", faults.len(), faults.join("\n"));
}

fn command(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_command-under-test"));
    command.arg(subcommand);
    command
}

#[test]
fn simulate_reproduces_the_traces() {
    let Some(examples) = Example::all() else { return };
    let runs = examples.iter().map(|example @ Example { root, dialect, inputs, .. }| {
        let options = ["--root", root, "--dialect", dialect];
        let Output { status, stdout, stderr } =
            command("simulate").arg(example.file()).arg(inputs).args(options).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        if status.success() { Ok(stdout) } else { Err(stderr) }
    });
    assert_all_reproduced(&examples, runs);
}

/// As Rust, for the driver.
fn layout(ports: &[Port]) -> String {
    let port = |port: &Port| {
        let cells = Vec::from_iter(ports::cells(port).into_iter().map(|ty| match ty {
            "short" | "ushort" | "int" | "uint" | "float" | "real" => "number",
            other => other,
        }));
        format!("driver::Port {{ is_sampled: {}, cells: &{cells:?} }},", port.clock.is_some())
    };
    format!("&[{}]", String::from_iter(ports.iter().map(port)))
}

#[test]
fn generated_code_reproduces_the_traces() {
    let Some(examples) = Example::all() else { return };
    let case = |(index, example): (usize, &Example)| {
        let Signature { inputs, outputs, .. } = example.signature();
        let (file, inputs, outputs) = (&example.inputs, layout(&inputs), layout(&outputs));
        Case {
            name: format!("example_{index}"),
            generated: example.spec().name("Subject").compile().unwrap().code().to_owned(),
            main: format!("driver::run::<generated::Subject>({file:?}, {inputs}, {outputs});"),
        }
    };
    let cases: Vec<Case> = examples.iter().enumerate().map(case).collect();
    let runs = cases::run(&mut Project::new("corpus-lustre").runtime(), DRIVER, &cases);
    assert_all_reproduced(&examples, runs);
}

#[test]
fn each_faulty_program_gets_an_error_of_its_class() {
    let Some(folder) = corpus::folder("lustre") else { return };
    let rows = corpus::manifest(&folder.join("rejects.tsv"));
    assert_eq!(rows.len(), 45, "rows in the list");
    let faults = rows.iter().filter_map(|row| {
        let (file, wanted) = (folder.join(&row["file"]), row["class"].as_str());
        let run = command("check").arg(&file).args(["--strict", "--json"]).output().unwrap();
        let records = serde_json::Deserializer::from_slice(&run.stdout).into_iter::<Value>();
        let errors = records.map(Result::unwrap).filter(|record| record["severity"] == "error");
        let classes = Vec::from_iter(errors.map(|error| error["class"].clone()));
        let has = |class: &str| classes.iter().any(|found| found == class);
        let is_right = run.status.code() == Some(1) && has(wanted) && !has("syntax");
        (!is_right).then(|| format!("{}: {classes:?}, not {wanted}", file.display()))
    });
    assert_eq!(Vec::from_iter(faults), [""; 0]);
}
