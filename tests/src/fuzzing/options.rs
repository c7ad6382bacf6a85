//! The options with which an input is compiled.

use ccsl_codegen::{Dialect, Error, Silent, Spec};

/// The options follow from the length, so that a file is all it takes to repeat a finding.
///
/// # Errors
/// There are too many bytes.
pub fn spec_of(extension: &str, bytes: &[u8]) -> Result<Spec, Error> {
    // Damaged loops seldom end.
    let spec = Spec::read(format!("fuzzed.{extension}"), bytes)?.loop_limit(200);
    Ok(match bytes.len() % 8 {
        1 => spec.silent(Silent::Interleaved).dialect(Dialect::L2c),
        2 => spec.silent(Silent::Any).strict(true),
        _ => spec,
    })
}
