//! Prints a stage of the compiler, for `--dump`. This is for the command alone, and not a public interface.

use crate::{Diagnostic, Error, Machine, Spec, remarks::Remarks, stack};

/// What a spec has been turned into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// State, rules and constraints
    Ir,
    /// The layout of the state, and code over words
    Lir,
}

/// The stage followed by the remarks of the optimisations, and the compiler's warnings.
///
/// # Errors
/// The spec does not compile.
pub fn dump(spec: &Spec, stage: Stage) -> Result<(String, Vec<Diagnostic>), Error> {
    let checked = crate::check(spec, crate::Purpose::Code)?;
    let machine = &checked.machine;
    let text = stack::on_deep_stack(|| {
        let mut remarks = Remarks::default();
        let lowered = machine.lower(&mut remarks);
        let text = match (stage, machine) {
            (Stage::Lir, _) => lowered.to_string(),
            (Stage::Ir, Machine::Controller { controller, specialised: Some(after), .. }) => {
                format!("{controller}\nAfter the passes:\n{after}")
            }
            (Stage::Ir, Machine::Controller { controller, .. }) => controller.to_string(),
            (Stage::Ir, Machine::Node { node, .. }) => node.to_string(),
            (Stage::Ir, Machine::Monitor { monitor, .. }) => monitor.to_string(),
        };
        format!("{text}\n{remarks}")
    });
    Ok((text, checked.warnings))
}
