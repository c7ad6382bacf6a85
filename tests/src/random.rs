//! What the tests of random specs have in common.

use std::{env, ops::Range, panic};

use ccsl_codegen::{Generated, Spec};

use crate::sample::Sample;

/// `default`, unless `CCSL_RANDOM_SEED` moves its start or `CCSL_RANDOM_SPECS` sets its length.
pub fn seeds(default: Range<u64>) -> Vec<u64> {
    let first = setting("CCSL_RANDOM_SEED").unwrap_or(default.start);
    let count = setting("CCSL_RANDOM_SPECS").unwrap_or(default.end - default.start);
    (0..count).map(|offset| first.wrapping_add(offset)).collect()
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

/// A panic is an error too, so that the test can name its seed and go on.
pub fn compile(spec: &Spec) -> Result<Generated, String> {
    panic::catch_unwind(|| spec.compile().map_err(|error| error.to_string()))
        .map_err(|_| "the compiler panicked")?
}

/// Each seed with its symptom, the shortest spec first. Only the first few are shown whole.
pub fn describe(failures: &[(u64, String)], sample: impl Fn(u64) -> Sample) -> String {
    const SHOWN_WHOLE: usize = 4;
    let mut failures = Vec::from_iter(
        failures.iter().map(|(seed, symptom)| (sample(*seed).to_string(), seed, symptom)),
    );
    failures.sort_by_key(|(spec, ..)| spec.len());
    let mut text = format!("{} specs failed, the shortest first.\n", failures.len());
    for (position, (spec, seed, symptom)) in failures.iter().enumerate() {
        let (spec, lines) =
            if position < SHOWN_WHOLE { (spec.as_str(), usize::MAX) } else { ("", 4) };
        text += &format!("\n=== CCSL_RANDOM_SEED={seed} CCSL_RANDOM_SPECS=1\n{spec}");
        text.extend(symptom.trim().lines().take(lines).map(|line| format!("{line}\n")));
    }
    text
}
