//! Random ClockRDL specs go through rustc, and then run beside the reference interpreter.
//!
//! `CCSL_RANDOM_SPECS` sets how many, and `CCSL_RANDOM_SEED` the first seed.

use std::{collections::BTreeSet, env, ops::Range, panic, path::Path};

use ccsl_rt::Fault;
use ccsl_tests::{
    cases::{self, Case, Verdict},
    random_clockrdl::{Construct, generate},
    scratch::Project,
};

const DRIVER: &str = include_str!("../fixtures/random_specs/driver.rs");
const DEFAULT_SEEDS: Range<u64> = 0..300;
/// Bounds the disk space of a long run.
const SEEDS_PER_BUILD: usize = 400;
const FAILURES_SHOWN: usize = 5;

const FAULTS: [Fault; 7] = [
    Fault::Overflow,
    Fault::DivisionByZero,
    Fault::IndexOutOfRange,
    Fault::EmptyQueue,
    Fault::FullQueue,
    Fault::AssertionFailed,
    Fault::LoopLimit,
];

#[test]
fn generated_code_agrees_with_the_reference() {
    let first = setting("CCSL_RANDOM_SEED").unwrap_or(DEFAULT_SEEDS.start);
    let count = setting("CCSL_RANDOM_SPECS").unwrap_or(DEFAULT_SEEDS.end - DEFAULT_SEEDS.start);
    let seeds: Vec<u64> = (0..count).map(|offset| first.wrapping_add(offset)).collect();

    let (mut reports, mut failures) = (Vec::new(), Vec::new());
    for (seed, verdict) in seeds.chunks(SEEDS_PER_BUILD).flat_map(run) {
        match verdict {
            Ok(report) => reports.push(report),
            Err(symptom) => failures.push((seed, symptom)),
        }
    }
    assert!(failures.is_empty(), "{}", describe(&failures));
    if seeds.iter().copied().eq(DEFAULT_SEEDS) {
        assert_much_happened(&reports);
    }
}

#[test]
fn the_default_seeds_use_every_construct() {
    let used: BTreeSet<_> = DEFAULT_SEEDS.flat_map(|seed| generate(seed).constructs).collect();
    let missing: Vec<_> = Construct::ALL.iter().filter(|wanted| !used.contains(wanted)).collect();
    assert!(missing.is_empty(), "never generated: {missing:?}");
}

#[test]
fn a_seed_fixes_the_spec() {
    for seed in 0..20 {
        assert_eq!(generate(seed).sample, generate(seed).sample);
        assert_ne!(generate(seed).sample, generate(seed + 10).sample);
    }
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

fn run(seeds: &[u64]) -> Vec<(u64, Verdict)> {
    let mut project = Project::new("random-specs").runtime().codegen();
    let (mut verdicts, mut compiled, mut cases) = (Vec::new(), Vec::new(), Vec::new());
    for &seed in seeds {
        match case(&mut project, seed) {
            Ok(case) => {
                compiled.push(seed);
                cases.push(case);
            }
            Err(error) => verdicts.push((seed, Err(error))),
        }
    }
    verdicts.extend(compiled.into_iter().zip(cases::run(&mut project, DRIVER, &cases)));
    verdicts
}

fn case(project: &mut Project, seed: u64) -> Result<Case, String> {
    let (sample, name) = (generate(seed).sample, format!("seed_{seed}"));
    let folder = Path::new("specs").join(&name);
    let spec = sample.write(project, &folder).name("Subject");
    let generated = panic::catch_unwind(|| spec.compile().map_err(|error| error.to_string()))
        .map_err(|_| "the compiler panicked")??;
    let spec = sample.expression(project, &folder);
    let main = format!("driver::compare::<generated::Subject>(&{spec}, {seed});");
    Ok(Case { name, generated: generated.code().to_owned(), main })
}

fn describe(failures: &[(u64, String)]) -> String {
    let mut failures: Vec<_> = failures
        .iter()
        .map(|(seed, symptom)| (generate(*seed).sample.to_string(), seed, symptom))
        .collect();
    failures.sort_by_key(|(spec, ..)| spec.len());
    let mut text = format!("{} specs failed, the shortest first.\n", failures.len());
    for (position, (spec, seed, symptom)) in failures.iter().enumerate() {
        text += &format!("\n=== CCSL_RANDOM_SEED={seed} CCSL_RANDOM_SPECS=1\n");
        if position < FAILURES_SHOWN {
            text += spec;
        }
        let lines = if position < FAILURES_SHOWN { usize::MAX } else { 4 };
        text.extend(symptom.trim().lines().take(lines).map(|line| format!("{line}\n")));
    }
    text
}

/// Agreement would mean little if the specs were stuck, or never refused or faulted.
fn assert_much_happened(reports: &[String]) {
    let specs_with = |word: &str| {
        reports.iter().filter(|report| report.lines().any(|line| line == word)).count()
    };
    for fault in FAULTS {
        let specs = specs_with(&format!("{fault:?}"));
        println!("{fault:?}: {specs} specs");
        assert!(specs >= 3, "only {specs} specs run into {fault:?}");
    }
    for word in ["lively", "refused"] {
        let specs = specs_with(word);
        println!("{word}: {specs} specs");
        assert!(specs * 10 >= reports.len() * 8, "only {specs} specs are {word}");
    }
}
