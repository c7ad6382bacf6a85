//! What the tests of random specs have in common.

use std::{env, ops::Range, panic};

use ccsl_codegen::{Generated, Spec};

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
