//! Specs in each notation against recorded walks and state counts. Those in ClockRDL and Light-CCSL
//! are the examples of the original tools, unchanged.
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

/// The allowed steps and the dead clocks of a state.
type Observation = (Vec<Step>, Vec<String>);

struct Example {
    title: String,
    file: PathBuf,
    root: Option<String>,
    walks: Vec<Walk>,
    /// As the driver prints them. Only the ClockRDL examples have any.
    counts: Option<String>,
}

impl Example {
    fn new(file: PathBuf, walks: &Path) -> Self {
        let title = walks.file_name().unwrap().display().to_string();
        let walks = corpus::walks(walks);
        assert!(!walks.is_empty(), "{title} is empty");
        Self { title, file, root: None, walks, counts: None }
    }

    fn clockrdl() -> Option<Vec<Self>> {
        let folder = corpus::folder("clockrdl")?;
        let rows = corpus::manifest(&folder.join("manifest.tsv"));
        assert_eq!(rows.len(), 12, "rows in the manifest");
        let counts = ["states", "steps", "deadlocks", "shortest_deadlock"];
        let examples = rows.iter().map(|row| Self {
            root: Some(row["root"].clone()).filter(|root| root != "-"),
            counts: Some(counts.map(|column| row[column].as_str()).join(" ")),
            ..Self::new(folder.join(&row["file"]), &folder.join(&row["walks"]))
        });
        Some(examples.collect())
    }

    fn light_ccsl() -> Option<Vec<Self>> {
        Self::beside_their_walks("light-ccsl", "lc", 57)
    }

    fn ccsl() -> Option<Vec<Self>> {
        Self::beside_their_walks("ccsl", "ccsl", 11)
    }

    fn beside_their_walks(part: &str, extension: &str, count: usize) -> Option<Vec<Self>> {
        let files = corpus::files(&corpus::folder(part)?, extension);
        assert_eq!(files.len(), count, "files in {part}");
        let example = |file: &PathBuf| Self::new(file.clone(), &file.with_extension("walks.jsonl"));
        Some(files.iter().map(example).collect())
    }

    fn spec(&self) -> Spec {
        self.root.iter().fold(Spec::file(&self.file), Spec::root)
    }

    /// Compares a walk with the clocks of a machine, and what it showed along the way.
    fn assert_reproduced(&self, number: usize, clocks: &[String], observed: &[Observation]) {
        let (title, walk) = (&self.title, &self.walks[number]);
        assert_eq!(sorted(clocks), sorted(&walk.clocks), "{title}: the clocks");
        for (position, instant) in walk.instants.iter().enumerate() {
            let place = format!("{title}, line {}, instant {position}", number + 1);
            let (allowed, dead) = &observed[position];
            assert_eq!(sorted(dead.clone()), instant.dead, "{place}: the dead clocks");
            let steps = allowed.iter().filter(|step| !step.is_empty());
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

fn observe(reference: &Reference) -> Observation {
    let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
    (reference.steps().map(owned).collect(), owned(reference.dead()))
}

fn replay_on_the_reference(examples: &[Example]) {
    for example in examples {
        let initial = Reference::new(&example.spec()).unwrap();
        for (number, walk) in example.walks.iter().enumerate() {
            let mut reference = initial.clone();
            let mut observed = vec![observe(&reference)];
            for step in taken(walk) {
                let names: Vec<&str> = step.iter().map(String::as_str).collect();
                let outcome = reference.tick(&names);
                outcome.unwrap_or_else(|error| panic!("{}: {step:?}: {error}", example.title));
                observed.push(observe(&reference));
            }
            example.assert_reproduced(number, reference.clocks(), &observed);
        }
    }
}

fn replay_on_generated_code(project: &str, examples: &[Example]) {
    let outputs = run_generated(project, examples, |example| {
        let walks: Vec<Vec<&Step>> =
            example.walks.iter().map(|walk| taken(walk).collect()).collect();
        let slices = format!("{walks:?}").replace('[', "&[");
        format!("driver::replay::<generated::Subject>({slices});")
    });
    for (example, output) in examples.iter().zip(outputs) {
        let lines: Vec<&str> = output.lines().collect();
        let clocks: Vec<String> = serde_json::from_str(lines[0]).unwrap();
        for number in 0..example.walks.len() {
            let observed: Vec<Observation> = serde_json::from_str(lines[number + 1]).unwrap();
            example.assert_reproduced(number, &clocks, &observed);
        }
    }
}

#[test]
fn the_reference_reproduces_the_clockrdl_walks() {
    let Some(examples) = Example::clockrdl() else { return };
    replay_on_the_reference(&examples);
}

#[test]
fn generated_code_reproduces_the_clockrdl_walks() {
    let Some(examples) = Example::clockrdl() else { return };
    replay_on_generated_code("corpus-clockrdl-walks", &examples);
}

#[test]
fn the_reference_reproduces_the_light_ccsl_walks() {
    let Some(examples) = Example::light_ccsl() else { return };
    replay_on_the_reference(&examples);
}

#[test]
fn generated_code_reproduces_the_light_ccsl_walks() {
    let Some(examples) = Example::light_ccsl() else { return };
    replay_on_generated_code("corpus-light-ccsl-walks", &examples);
}

#[test]
fn the_reference_reproduces_the_ccsl_walks() {
    let Some(examples) = Example::ccsl() else { return };
    replay_on_the_reference(&examples);
}

#[test]
fn generated_code_reproduces_the_ccsl_walks() {
    let Some(examples) = Example::ccsl() else { return };
    replay_on_generated_code("corpus-ccsl-walks", &examples);
}

#[test]
fn generated_code_has_the_recorded_state_space() {
    let Some(examples) = Example::clockrdl() else { return };
    let outputs = run_generated("corpus-states", &examples, |_| {
        "driver::explore::<generated::Subject>();".to_owned()
    });
    for (example, output) in examples.iter().zip(outputs) {
        assert_eq!(
            Some(output.trim()),
            example.counts.as_deref(),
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
