//! The optimisations, each in a file of its own, and the one list of them.

mod bit_slicing;
mod dead_code;
mod event_copies;
mod exclusions;
pub(super) mod fault_precheck;
mod group_arrays;
mod inlining;
pub(super) mod lookups;
mod narrow_arithmetic;
pub(super) mod packed_flags;
mod port_patterns;
pub(super) mod shared_actions;
mod shared_narrowing;
mod simplify;
mod split_variable;
pub(super) mod splitting;
mod step_alphabet;
pub(super) mod tables;
pub(super) mod unary_constraints;
mod vector_groups;
pub(super) mod vector_operations;

use super::{Machine, lower::controller::Lowering};
use crate::remarks::Remarks;

enum Stage {
    /// It picks the code for a part of a controller while that is lowered, from what the solver has
    /// found. This function then reports on it.
    Selection(fn(&Lowering, &mut Log)),
    /// It changes the LIR of any machine.
    Rewrite(fn(&mut Machine, &mut Log)),
}

/// The rewrites run in this order.
const OPTIMISATIONS: [(&str, Stage); 22] = [
    ("packed flags", Stage::Selection(packed_flags::report)),
    ("step alphabet", Stage::Selection(step_alphabet::report)),
    ("bit-sliced vector groups", Stage::Selection(bit_slicing::report)),
    ("vector groups as arrays", Stage::Selection(group_arrays::report)),
    ("split variable", Stage::Selection(split_variable::report)),
    ("tables", Stage::Selection(tables::report)),
    ("unary constraints", Stage::Selection(unary_constraints::report)),
    ("port patterns", Stage::Selection(port_patterns::report)),
    ("lookups", Stage::Selection(lookups::report)),
    ("exclusions", Stage::Selection(exclusions::report)),
    ("vector operations", Stage::Selection(vector_operations::report)),
    ("shared narrowing", Stage::Selection(shared_narrowing::report)),
    ("shared actions", Stage::Selection(shared_actions::report)),
    ("fault precheck", Stage::Selection(fault_precheck::report)),
    ("inlining hints", Stage::Selection(inlining::report_hints)),
    ("event copies", Stage::Rewrite(event_copies::run)),
    ("dead functions", Stage::Rewrite(dead_code::remove_functions)),
    ("inlining", Stage::Rewrite(inlining::run)),
    ("simplification", Stage::Rewrite(simplify::run)),
    ("narrow arithmetic", Stage::Rewrite(narrow_arithmetic::run)),
    ("splitting", Stage::Rewrite(splitting::run)),
    ("dead variables", Stage::Rewrite(dead_code::remove_variables)),
];

pub(super) fn report(lowering: &Lowering, remarks: &mut Remarks) {
    for (name, stage) in &OPTIMISATIONS {
        if let Stage::Selection(report) = stage {
            report(lowering, &mut Log { name, remarks, has_applied: false });
        }
    }
}

pub(super) fn rewrite(machine: &mut Machine, remarks: &mut Remarks) {
    for (name, stage) in &OPTIMISATIONS {
        if let Stage::Rewrite(run) = stage {
            run(machine, &mut Log { name, remarks, has_applied: false });
        }
    }
}

/// The remarks of one optimisation.
struct Log<'a> {
    name: &'static str,
    remarks: &'a mut Remarks,
    has_applied: bool,
}

impl Log<'_> {
    fn applied(&mut self, what: impl Into<String>) {
        self.has_applied = true;
        self.remarks.applied(self.name, what);
    }

    /// Says how often it applied, unless that is never.
    fn counted(&mut self, count: usize, what: &str) {
        if count > 0 {
            self.applied(format!("{what}: {count}"));
        }
    }

    fn skipped(&mut self, reason: impl Into<String>) {
        self.remarks.skipped(self.name, reason);
    }

    /// Gives the reason if it has applied to nothing.
    fn otherwise(&mut self, reason: impl Into<String>) {
        if !self.has_applied {
            self.skipped(reason);
        }
    }
}
