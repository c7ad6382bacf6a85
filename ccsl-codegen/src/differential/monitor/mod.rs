//! The differential test of a monitor.

mod compare;
mod literals;
mod logs;
mod shrink;
pub(super) mod subject;

use super::{Coverage, Mismatch, Test};
use crate::{Checked, Error, Machine, limits, reference::rules::text, source::Problem};
use compare::Bench;
use logs::Logs;
use subject::Subject;

/// The monitor is made on the deep stack, so it need be neither `Send` nor small.
pub(super) fn run<'s>(
    test: &Test,
    subject: fn() -> Box<dyn Subject + 's>,
) -> Result<Coverage, Mismatch> {
    limits::on_deep_stack(|| {
        let Checked { loader, machine, .. } = crate::check(&test.spec)?;
        let Machine::Monitor { program, .. } = &machine else {
            let problem = Problem::io("the spec is not that of a monitor");
            return Err(Error::from_problem(problem).into());
        };
        let bench = Bench { program, sources: &loader.sources, subject };
        bench.compare_outlines().map_err(|text| Mismatch::of_monitor(test.seed, &[], &text))?;
        let (mut logs, mut coverage) = (Logs::new(program, test.seed), Coverage::default());
        for number in 0..test.walks {
            let log = logs.walk(number, test.steps);
            if let Err(difference) = bench.run(&log, &mut coverage) {
                let (log, difference) = shrink::shrink(&bench, log, difference);
                let entries = Vec::from_iter(log.iter().map(|it| text::entry(program, it)));
                return Err(Mismatch::of_monitor(test.seed, &entries, &difference));
            }
        }
        Ok(coverage)
    })
}
