//! Random specs go through rustc, and then run beside the reference interpreter.
//!
//! `CCSL_RANDOM_SPECS` sets how many of each family, and `CCSL_RANDOM_SEED` the first seed.

use std::{collections::BTreeSet, fmt::Debug, ops::Range, path::Path};

use ccsl_codegen::Spec;
use ccsl_rt::Fault;
use ccsl_tests::{
    cases::{self, Case, Verdict},
    choices::RandomSpec,
    driver, random, random_banks, random_ccsl, random_clockrdl, random_everyday,
    scratch::Project,
};

const DRIVER: &str = include_str!("../fixtures/random_specs/driver.rs");
/// Bounds the disk space of a long run.
const SEEDS_PER_BUILD: usize = 400;
const LONG_WALK: usize = 120;
/// Enough for a delay of 300 ticks to end.
const PATIENT_WALK: usize = 600;

const FAULTS: [Fault; 7] = [
    Fault::Overflow,
    Fault::DivisionByZero,
    Fault::IndexOutOfRange,
    Fault::EmptyQueue,
    Fault::FullQueue,
    Fault::AssertionFailed,
    Fault::LoopLimit,
];

/// The specs of one generator.
struct Family<C: 'static> {
    name: &'static str,
    default_seeds: Range<u64>,
    generate: fn(u64) -> RandomSpec<C>,
    /// What shows only in a long walk.
    slow_constructs: &'static [C],
}

const CLOCKRDL: Family<random_clockrdl::Construct> = Family {
    name: "clockrdl",
    default_seeds: 0..300,
    generate: random_clockrdl::generate,
    slow_constructs: &[],
};
const EXTENSIONS: Family<random_clockrdl::Construct> = Family {
    name: "extensions",
    default_seeds: 0..120,
    generate: random_clockrdl::generate_extended,
    slow_constructs: &[],
};
const CCSL: Family<random_ccsl::Construct> = Family {
    name: "ccsl",
    default_seeds: 0..300,
    generate: random_ccsl::generate,
    slow_constructs: &[
        random_ccsl::Construct::DelayNear256,
        random_ccsl::Construct::DelayBeyond256,
    ],
};

const BANKS: Family<random_banks::Construct> = Family {
    name: "banks",
    default_seeds: 0..90,
    generate: random_banks::generate,
    slow_constructs: &[],
};

const EVERYDAY: Family<random_everyday::Construct> = Family {
    name: "everyday",
    default_seeds: 0..100,
    generate: random_everyday::generate,
    slow_constructs: &[],
};

#[test]
fn everyday_specs_agree_with_the_reference() {
    EVERYDAY.assert_agreement(&[("lively", 75), ("refused", 90), ("has reactions", 90)]);
}

#[test]
fn rows_of_like_constraints_agree_with_the_reference() {
    BANKS.assert_agreement(&[("lively", 60), ("refused", 75)]);
}

#[test]
fn clockrdl_agrees_with_the_reference() {
    let faults = FAULTS.map(|fault| format!("{fault:?}"));
    let mut events = vec![
        ("lively", 240),
        ("refused", 240),
        ("counted", 30),
        ("fault found", 30),
        ("has reactions", 150),
    ];
    events.extend(faults.iter().map(|fault| (fault.as_str(), 3)));
    CLOCKRDL.assert_agreement(&events);
}

#[test]
fn extensions_agree_with_the_reference() {
    EXTENSIONS.assert_agreement(&[
        ("lively", 80),
        ("refused", 90),
        ("death", 12),
        ("FullQueue", 3),
        ("EmptyQueue", 2),
        ("AssertionFailed", 3),
    ]);
}

#[test]
fn ccsl_agrees_with_the_reference() {
    CCSL.assert_agreement(&[
        ("lively", 240),
        ("refused", 240),
        ("has reactions", 150),
        ("death", 60),
        ("dead at first", 3),
        ("Limit", 10),
        ("counted", 30),
        ("deadlock found", 5),
        ("AssertionFailed", 3),
    ]);
}

#[test]
fn the_default_seeds_use_every_construct() {
    fn assert_complete<C: Debug + Ord>(used: &BTreeSet<C>, all: &[C]) {
        let missing: Vec<_> = all.iter().filter(|wanted| !used.contains(wanted)).collect();
        assert!(missing.is_empty(), "never generated: {missing:?}");
    }
    let clockrdl = &CLOCKRDL.constructs() | &EXTENSIONS.constructs();
    assert_complete(&clockrdl, random_clockrdl::Construct::ALL);
    assert_complete(&CCSL.constructs(), random_ccsl::Construct::ALL);
    assert_complete(&BANKS.constructs(), random_banks::Construct::ALL);
    assert_complete(&EVERYDAY.constructs(), random_everyday::Construct::ALL);
}

#[test]
fn a_seed_fixes_the_spec() {
    CLOCKRDL.assert_reproducible();
    EXTENSIONS.assert_reproducible();
    CCSL.assert_reproducible();
    BANKS.assert_reproducible();
    EVERYDAY.assert_reproducible();
}

impl<C: Ord> Family<C> {
    /// Agreement would mean little if the specs were stuck, or never refused, faulted or died. So
    /// `events` are lines of the harness, each with the least number of default specs that print it.
    fn assert_agreement(&self, events: &[(&str, usize)]) {
        let seeds = random::seeds(self.default_seeds.clone());
        let count = seeds.len();

        let (mut reports, mut failures) = (Vec::new(), Vec::new());
        for (seed, verdict) in seeds.chunks(SEEDS_PER_BUILD).flat_map(|seeds| self.run(seeds)) {
            match verdict {
                Ok(report) => reports.push(report),
                Err(symptom) => failures.push((seed, symptom)),
            }
        }
        let mut rare = Vec::new();
        for &(event, least) in events {
            let specs = reports.iter().filter(|it| it.lines().any(|line| line == event)).count();
            println!("{event}: {specs} of {count} {} specs", self.name);
            rare.extend((specs < least).then_some(event));
        }
        assert!(
            failures.is_empty(),
            "{}",
            random::describe(&failures, |seed| (self.generate)(seed).sample)
        );
        if seeds.into_iter().eq(self.default_seeds.clone()) {
            assert!(rare.is_empty(), "too seldom: {rare:?}");
        }
    }

    fn assert_reproducible(&self) {
        let sample = |seed| (self.generate)(seed).sample;
        for seed in 0..20 {
            assert_eq!(sample(seed), sample(seed));
            assert_ne!(sample(seed), sample(seed + 10));
        }
    }

    fn constructs(&self) -> BTreeSet<C> {
        self.default_seeds.clone().flat_map(|seed| (self.generate)(seed).constructs).collect()
    }

    fn run(&self, seeds: &[u64]) -> Vec<(u64, Verdict)> {
        let mut project = Project::new(&format!("random-{}", self.name)).runtime().codegen();
        let (mut verdicts, mut compiled, mut cases) = (Vec::new(), Vec::new(), Vec::new());
        for &seed in seeds {
            match self.case(&mut project, seed) {
                Ok((case, spec)) => {
                    compiled.push((seed, spec));
                    cases.push(case);
                }
                Err(error) => verdicts.push((seed, Err(error))),
            }
        }
        for ((seed, spec), verdict) in
            compiled.into_iter().zip(cases::run(&mut project, DRIVER, &cases))
        {
            verdicts.push((
                seed,
                verdict
                    .and_then(|report| driver::compare(&spec, &report).map(|seen| report + &seen)),
            ));
        }
        verdicts
    }

    fn case(&self, project: &mut Project, seed: u64) -> Result<(Case, Spec), String> {
        let RandomSpec { sample, constructs } = (self.generate)(seed);
        let name = format!("seed_{seed}");
        let folder = Path::new("specs").join(&name);
        let spec = sample.write(project, &folder).name("Subject");
        let generated = random::compile(&spec)?;
        let expression = sample.expression(project, &folder);
        let is_slow = self.slow_constructs.iter().any(|slow| constructs.contains(slow));
        let walk = if is_slow { PATIENT_WALK } else { LONG_WALK };
        let main = format!("driver::compare::<generated::Subject>(&{expression}, {seed}, {walk});");
        Ok((Case { name, generated: generated.code().to_owned(), main }, spec))
    }
}
