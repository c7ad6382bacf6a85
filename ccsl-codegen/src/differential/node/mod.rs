//! The differential test of a Lustre node.

mod compare;
mod inputs;
mod shrink;
pub(super) mod subject;

use super::{Coverage, Mismatch, Test, other_kind, sequence::Shrinker};
use crate::{Checked, Machine, reference::lustre::text, stack};
use compare::Bench;
use inputs::Inputs;
use subject::Subject;

/// The node is made on the deep stack, so it need be neither `Send` nor small.
pub(super) fn run<'s>(
    test: &Test,
    subject: fn() -> Box<dyn Subject + 's>,
) -> Result<Coverage, Mismatch> {
    stack::on_deep_stack(|| {
        let Checked { loader, machine, .. } = crate::check(&test.spec, crate::Purpose::Meaning)?;
        let Machine::Node { program: Some(program), .. } = &machine else {
            return Err(other_kind("node").into());
        };
        let bench = Bench { program, sources: &loader.sources, subject };
        let (mut inputs, mut coverage) = (Inputs::new(program, test.seed), Coverage::default());
        for number in 0..test.walks {
            let rows = inputs.walk(number, test.steps);
            if let Err(difference) = bench.run(&rows, &mut coverage) {
                let compare = |rows: &[_]| bench.run(rows, &mut Coverage::default());
                let mut shrinker = Shrinker::new(&compare, rows, difference);
                shrink::shrink(&mut shrinker, program.main().input_variables());
                let line = |row| text::row(program.main().input_variables(), &bench.flows(row));
                let lines = Vec::from_iter(shrinker.instants.iter().map(line));
                return Err(Mismatch::of_instants("node", test.seed, &lines, &shrinker.difference));
            }
        }
        Ok(coverage)
    })
}
