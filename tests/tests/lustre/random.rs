//! Random Lustre programs go through rustc, and then run beside the reference interpreter.
//!
//! `CCSL_RANDOM_SPECS` sets how many, and `CCSL_RANDOM_SEED` the first seed.

use std::{collections::BTreeSet, ops::Range, path::Path};

use ccsl_codegen::Generated;
use ccsl_tests::{
    cases::{self, Case},
    random,
    random_lustre::{Construct, generate, generate_shuffled},
    scratch::Project,
};

const DRIVER: &str = include_str!("../../fixtures/lustre/driver.rs");
const DEFAULT_SEEDS: Range<u64> = 0..300;

#[test]
fn programs_agree_with_the_reference_in_any_order_of_equations() {
    let wanted = random::seeds(DEFAULT_SEEDS);
    let count = wanted.len() as u64;
    let mut project = Project::new("random-lustre").runtime().codegen();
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
    let (mut values, mut nils) = (0, 0);
    for (seed, verdict) in seeds.into_iter().zip(cases::run(&mut project, DRIVER, &cases)) {
        match verdict {
            Ok(report) => {
                let (compared, skipped) = report.trim().split_once(' ').unwrap();
                values += compared.parse::<u64>().unwrap();
                nils += skipped.parse::<u64>().unwrap();
            }
            Err(symptom) => failures.push((seed, symptom)),
        }
    }
    println!("{count} programs: {values} cells compared, {nils} nil");
    assert!(failures.is_empty(), "{}", random::describe(&failures, |seed| generate(seed).sample));
    if wanted.into_iter().eq(DEFAULT_SEEDS) {
        assert!(values > 9 * nils && values > 500 * count, "too little was compared");
    }
}

#[test]
fn the_default_seeds_use_every_construct() {
    let used: BTreeSet<_> = DEFAULT_SEEDS.flat_map(|seed| generate(seed).constructs).collect();
    let missing: Vec<_> = Construct::ALL.iter().filter(|wanted| !used.contains(wanted)).collect();
    assert!(missing.is_empty(), "never generated: {missing:?}");
}

#[test]
fn a_seed_fixes_the_program_and_shuffling_only_moves_lines() {
    let mut moved = 0;
    for seed in 0..20 {
        assert_eq!(generate(seed).sample, generate(seed).sample);
        assert_ne!(generate(seed).sample, generate(seed + 20).sample);
        let texts = [generate(seed), generate_shuffled(seed)].map(|it| it.sample.to_string());
        let [written, shuffled] = texts.each_ref().map(|text| BTreeSet::from_iter(text.lines()));
        assert_eq!(written, shuffled);
        moved += usize::from(texts[0] != texts[1]);
    }
    assert!(moved >= 15, "only {moved} programs changed");
}

/// The code comes from one order, each for half of the seeds, and meets the interpreter on both.
fn case(project: &mut Project, seed: u64) -> Result<Case, String> {
    let name = format!("seed_{seed}");
    let orders = [("written", generate(seed)), ("shuffled", generate_shuffled(seed))];
    let [written, shuffled] = orders.map(|(order, program)| {
        let folder = Path::new("specs").join(&name).join(order);
        let spec = program.sample.write(project, &folder).name("Subject");
        random::compile(&spec).map(|code| (code, project.folder().join(folder).join("main.lus")))
    });
    let ((written, one), (shuffled, other)) = (written?, shuffled?);
    if warnings(&written) != warnings(&shuffled) {
        return Err(format!("{:?}\nbecame\n{:?}", written.warnings(), shuffled.warnings()));
    }
    let generated = if seed.is_multiple_of(2) { written } else { shuffled }.code().to_owned();
    let run = "|test| test.run_node::<generated::Subject>()";
    Ok(Case {
        name,
        generated,
        main: format!("driver::compare({run}, {seed}, {:?});", [one, other]),
    })
}

fn warnings(generated: &Generated) -> Vec<&str> {
    let mut messages: Vec<_> = generated.warnings().iter().map(|it| it.message()).collect();
    messages.sort_unstable();
    messages
}
