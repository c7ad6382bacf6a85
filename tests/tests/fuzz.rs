//! A short and seeded run of what `fuzz/run` does for long.

use std::{collections::BTreeSet, fs, panic, path::Path};

use ccsl_tests::{
    cases::{self, Case},
    extremes::LANGUAGES,
    fuzzing::{
        exercise::{PARSERS, exercise},
        mutate::mutated,
        options::spec_of,
    },
    random,
    rng::Rng,
    scratch::Project,
};

const MUTANTS: usize = 400;
/// Longer code takes rustc too long.
const LONGEST_CODE: usize = 50_000;

fn files(folder: &str, is_wanted: impl Fn(&Path) -> bool) -> Vec<Vec<u8>> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().filter(|path| is_wanted(path)).map(|path| fs::read(path).unwrap()).collect()
}

#[test]
fn damaged_files_get_an_answer() {
    for parser in PARSERS {
        let folder = if ["ccsl", "lc", "crd"].contains(&parser) {
            "compatibility/0.1"
        } else {
            "fuzz/seeds"
        };
        let seeds = files(folder, |path| path.extension().is_some_and(|it| it == parser));
        let rng = Rng::new(0);
        let is_accepted = |_: &usize| {
            let mutant = mutated(&rng.pick(&seeds), &rng.pick(&seeds), &rng);
            let outcome = panic::catch_unwind(|| exercise(parser, &mutant));
            outcome.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&mutant)))
        };
        let accepted = (0..MUTANTS).filter(is_accepted).count();
        assert!((MUTANTS / 50..MUTANTS).contains(&accepted), "{parser}: {accepted}");
    }
}

/// The fuzzer sees only panics. This gives what it has kept to rustc and to the differential test.
#[test]
#[ignore = "it needs the inputs that `fuzz/run` leaves"]
fn what_the_fuzzer_has_kept_agrees_with_the_interpreters() {
    let (seeds, mut failures) = (random::seeds(0..300), String::new());
    for language in LANGUAGES {
        let folders = ["", "-valid"].map(|suffix| format!("fuzz/target/corpus/{language}{suffix}"));
        let folders = folders.iter().filter(|folder| Path::new(folder).exists());
        let mut inputs = Vec::from_iter(folders.flat_map(|folder| files(folder, |_| true)));
        Rng::new(seeds[0]).shuffle(&mut inputs);
        let mut project = Project::new(&format!("fuzzed-{language}")).runtime().codegen();
        let mut shapes = BTreeSet::new();
        let cases = inputs.iter().enumerate().filter_map(|(number, bytes)| {
            let generated = spec_of(language, bytes).ok()?.name("Subject").compile().ok()?.code().to_owned();
            let run = match language {
                _ if generated.len() > LONGEST_CODE || !shapes.insert(generated.len()) => return None,
                "lus" => "run_node",
                "tlr" => "run_monitor",
                _ => "run",
            };
            let main = format!(
                "let spec = driver::spec_of({language:?}, &{bytes:?}).unwrap();
                ccsl_codegen::differential::Test::new(&spec).walks(4).steps(20).{run}::<generated::Subject>().unwrap();"
            );
            Some((bytes, Case { name: format!("input_{number}"), generated, main }))
        });
        let (inputs, cases): (Vec<_>, Vec<_>) = cases.take(seeds.len()).unzip();
        println!("{language}: {} specs", cases.len());
        let verdicts = cases::run(&mut project, include_str!("../src/fuzzing/options.rs"), &cases);
        for (bytes, verdict) in inputs.into_iter().zip(verdicts) {
            let text = String::from_utf8_lossy(bytes);
            failures.extend(
                verdict.err().map(|symptom| format!("=== {language}\n{text}\n---\n{symptom}\n")),
            );
        }
    }
    assert!(failures.is_empty(), "{failures}");
}
