//! The differential test of a monitor.

mod compare;
mod literals;
mod logs;
mod shrink;
pub(super) mod subject;

use super::{Coverage, Mismatch, Test, other_kind, sequence::Shrinker};
use crate::{Checked, Machine, reference::rules::text, stack};
use compare::Bench;
use logs::Logs;
use subject::Subject;

/// The monitor is made on the deep stack, so it need be neither `Send` nor small.
pub(super) fn run<'s>(
    test: &Test,
    subject: fn() -> Box<dyn Subject + 's>,
) -> Result<Coverage, Mismatch> {
    stack::on_deep_stack(|| {
        let Checked { loader, machine, .. } = crate::check(&test.spec, crate::Purpose::Meaning)?;
        let Machine::Monitor { program, .. } = &machine else {
            return Err(other_kind("monitor").into());
        };
        let bench = Bench { program, sources: &loader.sources, subject };
        bench
            .compare_outlines()
            .map_err(|text| Mismatch::of_instants("monitor", test.seed, &[], &text))?;
        let (mut logs, mut coverage) = (Logs::new(program, test.seed), Coverage::default());
        for number in 0..test.walks {
            let log = logs.walk(number, test.steps);
            if let Err(difference) = bench.run(&log, &mut coverage) {
                let compare = |log: &[_]| bench.run(log, &mut Coverage::default());
                let mut shrinker = Shrinker::new(&compare, log, difference);
                shrink::shrink(&mut shrinker, program);
                let entries =
                    Vec::from_iter(shrinker.instants.iter().map(|it| text::entry(program, it)));
                return Err(Mismatch::of_instants(
                    "monitor",
                    test.seed,
                    &entries,
                    &shrinker.difference,
                ));
            }
        }
        Ok(coverage)
    })
}
