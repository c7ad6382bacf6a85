//! Random rules go through rustc, and then run beside the reference interpreter.
//!
//! `CCSL_RANDOM_SPECS` sets how many, and `CCSL_RANDOM_SEED` the first seed.

use std::{collections::BTreeSet, ops::Range, path::Path};

use ccsl_tests::{
    cases::{self, Case},
    random,
    random_rules::{Construct, generate},
    scratch::Project,
};

const DRIVER: &str = include_str!("../../fixtures/rules/driver.rs");
const DEFAULT_SEEDS: Range<u64> = 0..300;
/// What the driver counts, each with the least that the default seeds must reach.
const FLOORS: [(&str, u64); 6] = [
    ("steps", 90_000),
    ("breaches", 20_000),
    ("faults", 2_000),
    ("prints", 10_000),
    ("skips", 2_000),
    ("wraps", 200),
];

#[test]
fn monitors_agree_with_the_reference() {
    let wanted = random::seeds(DEFAULT_SEEDS);
    let count = wanted.len() as u64;
    let mut project = Project::new("random-rules").runtime().codegen();
    let (mut seeds, mut cases, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for &seed in &wanted {
        match case(&mut project, seed) {
            Ok(case) => {
                seeds.push(seed);
                cases.push(case);
            }
            Err(symptom) => failures.push((seed, symptom)),
        }
    }
    let mut totals = [0; FLOORS.len()];
    for (seed, verdict) in seeds.into_iter().zip(cases::run(&mut project, DRIVER, &cases)) {
        match verdict {
            Ok(report) => {
                for (total, line) in totals.iter_mut().zip(report.lines()) {
                    *total += line.parse::<u64>().unwrap();
                }
            }
            Err(symptom) => failures.push((seed, symptom)),
        }
    }
    println!("{count} sets of rules: {totals:?} of {:?}", FLOORS.map(|floor| floor.0));
    assert!(failures.is_empty(), "{}", random::describe(&failures, |seed| generate(seed).sample));
    if wanted.into_iter().eq(DEFAULT_SEEDS) {
        for ((name, floor), total) in FLOORS.into_iter().zip(totals) {
            assert!(total >= floor, "only {total} {name}");
        }
    }
}

#[test]
fn the_default_seeds_use_every_construct() {
    let used: BTreeSet<_> = DEFAULT_SEEDS.flat_map(|seed| generate(seed).constructs).collect();
    let missing: Vec<_> = Construct::ALL.iter().filter(|wanted| !used.contains(wanted)).collect();
    assert!(missing.is_empty(), "never generated: {missing:?}");
}

#[test]
fn a_seed_fixes_the_rules() {
    for seed in 0..20 {
        assert_eq!(generate(seed).sample, generate(seed).sample);
        assert_ne!(generate(seed).sample, generate(seed + 20).sample);
    }
}

fn case(project: &mut Project, seed: u64) -> Result<Case, String> {
    let name = format!("seed_{seed}");
    let folder = Path::new("specs").join(&name);
    let spec = generate(seed).sample.write(project, &folder).name("Subject");
    let generated = random::compile(&spec)?;
    let path = project.folder().join(folder).join("main.tlr");
    let run = "|test| test.run_monitor::<generated::Subject>()";
    let main = format!("driver::compare({run}, {seed}, {path:?});");
    Ok(Case { name, generated: generated.code().to_owned(), main })
}
