//! Lists every step that a spec could ever allow, where those are few.
//!
//! Generated code then looks at a step once, and goes to code in which all that depends on the clocks
//! has been folded away.

use std::cmp::Reverse;

use super::RuleLogic;
use crate::ir::Controller;

/// Each step gets its own copy of the constraints, which rustc has to fold.
const MOST_COPIES: usize = 1024;
/// While constraints are being joined, there may be this many times more steps than in the end.
const SLACK: usize = 8;

/// The steps as bit masks. It may list some that are never allowed.
pub(super) fn step_alphabet(controller: &Controller, rules: &[RuleLogic]) -> Option<Vec<u32>> {
    let clocks = controller.clocks.len();
    if !(1..=32).contains(&clocks) || clocks != controller.visible {
        return None;
    }
    let most = (2 * clocks).min(MOST_COPIES / controller.constraints.len().max(1));
    let mut constraints: Vec<_> = controller.constraints.iter().collect();
    constraints.sort_by_key(|constraint| Reverse(constraint.clocks.len()));

    let (mut steps, mut covered) = (vec![0_u32], 0_u32);
    for constraint in constraints {
        let Some(patterns) = &rules[constraint.rule.0].patterns else { continue };
        let mask = |ports: &mut dyn Iterator<Item = usize>| {
            ports.fold(0, |mask, port| mask | 1 << constraint.clocks[port].0)
        };
        let alphabet: u32 = mask(&mut (0..constraint.clocks.len()));
        let own: Vec<u32> =
            patterns.iter().map(|pattern| mask(&mut pattern.ports.iter().copied())).collect();
        let joined = steps.iter().flat_map(|step| {
            own.iter()
                .filter(move |&&own| (own ^ step) & alphabet & covered == 0)
                .map(move |own| own | step)
        });
        (steps, covered) = (joined.collect(), covered | alphabet);
        steps.sort_unstable();
        steps.dedup();
        if steps.len() > SLACK * most {
            return None;
        }
    }
    (covered.count_ones() as usize == clocks && steps.len() <= most).then_some(steps)
}
