//! The examples of the original ClockRDL tool, unchanged, against recorded walks and state counts.
//!
//! They are read from the folder that `CCSL_CORPUS` names. Without it, these tests are skipped.

use std::path::{Path, PathBuf};

use ccsl_codegen::{Severity, Spec, differential::Reference};
use ccsl_tests::{
    cases::{self, Case},
    corpus::{self, Step, Walk, sorted},
    scratch::Project,
};

const DRIVER: &str = include_str!("../fixtures/corpus/driver.rs");

/// A row of the manifest.
struct Example {
    title: String,
    file: PathBuf,
    root: Option<String>,
    walks: Vec<Walk>,
    /// As the driver prints them.
    counts: String,
}

impl Example {
    fn all(folder: &Path) -> Vec<Self> {
        let rows = corpus::manifest(&folder.join("manifest.tsv"));
        assert_eq!(rows.len(), 12, "rows in the manifest");
        let example = |row: std::collections::BTreeMap<String, String>| {
            let counts = ["states", "steps", "deadlocks", "shortest_deadlock"];
            let walks = corpus::walks(&folder.join(&row["walks"]));
            assert!(!walks.is_empty(), "{} is empty", row["walks"]);
            Self {
                title: row["walks"].clone(),
                file: folder.join(&row["file"]),
                root: Some(row["root"].clone()).filter(|root| root != "-"),
                walks,
                counts: counts.map(|column| row[column].as_str()).join(" "),
            }
        };
        rows.into_iter().map(example).collect()
    }

    fn spec(&self) -> Spec {
        self.root.iter().fold(Spec::file(&self.file), Spec::root)
    }

    /// Compares a walk with the clocks of a machine, and the steps that it allowed along the way.
    fn assert_reproduced(&self, number: usize, clocks: &[String], allowed: &[Vec<Step>]) {
        let (title, walk) = (&self.title, &self.walks[number]);
        assert_eq!(sorted(clocks), sorted(&walk.clocks), "{title}: the clocks");
        for (position, instant) in walk.instants.iter().enumerate() {
            let place = format!("{title}, line {}, instant {position}", number + 1);
            let steps = allowed[position].iter().filter(|step| !step.is_empty());
            let steps = sorted(steps.map(|step| sorted(step.clone())));
            if let Some(recorded) = &instant.allowed {
                assert_eq!(&steps, recorded, "{place}");
            }
            assert_eq!(steps.len(), instant.allowed_count, "{place}");
        }
    }
}

fn taken(walk: &Walk) -> impl Iterator<Item = &Step> {
    walk.instants.iter().filter_map(|instant| instant.take.as_ref())
}

/// What each example's controller prints when `main` is run on it.
fn run_generated(name: &str, examples: &[Example], main: fn(&Example) -> String) -> Vec<String> {
    let case = |(index, example): (usize, &Example)| Case {
        name: format!("example_{index}"),
        generated: example.spec().name("Subject").compile().unwrap().code().to_owned(),
        main: main(example),
    };
    let cases: Vec<Case> = examples.iter().enumerate().map(case).collect();
    let verdicts = cases::run(&mut Project::new(name).runtime(), DRIVER, &cases);
    let printed = verdicts.into_iter().zip(examples).map(|(verdict, example)| {
        verdict.unwrap_or_else(|symptom| panic!("{}: {symptom}", example.title))
    });
    printed.collect()
}

#[test]
fn the_reference_reproduces_the_walks() {
    let Some(folder) = corpus::folder("clockrdl") else { return };
    let allowed_steps = |reference: &Reference| -> Vec<Step> {
        reference.steps().map(|step| step.into_iter().map(str::to_owned).collect()).collect()
    };
    for example in Example::all(&folder) {
        for (number, walk) in example.walks.iter().enumerate() {
            let mut reference = Reference::new(&example.spec()).unwrap();
            let mut allowed = vec![allowed_steps(&reference)];
            for step in taken(walk) {
                let names: Vec<&str> = step.iter().map(String::as_str).collect();
                let outcome = reference.tick(&names);
                outcome.unwrap_or_else(|error| panic!("{}: {step:?}: {error}", example.title));
                allowed.push(allowed_steps(&reference));
            }
            example.assert_reproduced(number, reference.clocks(), &allowed);
        }
    }
}

#[test]
fn generated_code_reproduces_the_walks() {
    let Some(folder) = corpus::folder("clockrdl") else { return };
    let examples = Example::all(&folder);
    let outputs = run_generated("corpus-walks", &examples, |example| {
        let walks: Vec<Vec<&Step>> =
            example.walks.iter().map(|walk| taken(walk).collect()).collect();
        let slices = format!("{walks:?}").replace('[', "&[");
        format!("driver::replay::<generated::Subject>({slices});")
    });
    for (example, output) in examples.iter().zip(outputs) {
        let lines: Vec<&str> = output.lines().collect();
        let clocks: Vec<String> = serde_json::from_str(lines[0]).unwrap();
        for number in 0..example.walks.len() {
            let allowed: Vec<Vec<Step>> = serde_json::from_str(lines[number + 1]).unwrap();
            example.assert_reproduced(number, &clocks, &allowed);
        }
    }
}

#[test]
fn generated_code_has_the_recorded_state_space() {
    let Some(folder) = corpus::folder("clockrdl") else { return };
    let examples = Example::all(&folder);
    let outputs = run_generated("corpus-states", &examples, |_| {
        "driver::explore::<generated::Subject>();".to_owned()
    });
    for (example, output) in examples.iter().zip(outputs) {
        assert_eq!(
            output.trim(),
            example.counts,
            "{}: states, steps, deadlocks, nearest",
            example.title
        );
    }
}

#[test]
fn the_faulty_example_gets_its_three_errors() {
    let Some(folder) = corpus::folder("clockrdl") else { return };
    let error = Spec::file(folder.join("examples/iwst2014.crd")).compile().unwrap_err();
    let errors = error.diagnostics().iter().filter(|found| found.severity() == Severity::Error);
    let errors: Vec<_> = errors.collect();
    let wanted = [(15, "loop"), (24, "`base`"), (59, "`initialTokens`")];
    assert_eq!(errors.len(), wanted.len(), "{error}");
    for (line, word) in wanted {
        let found = errors.iter().any(|it| it.line() == Some(line) && it.message().contains(word));
        assert!(found, "no error about {word} on line {line} in:\n{error}");
    }
}
