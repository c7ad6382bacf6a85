//! Tabulates the unary constraints of a constraint with few states.

use super::factor::{Factor, Setting};
use crate::ir::{Rule, Type, Value};

/// A larger table would take more flash than the tests that it replaces.
const MOST_STATES: i64 = 16;

/// For a constraint whose state is one scalar: the clocks that may rest and may tick, by its value.
pub(crate) struct Lookup {
    pub(crate) constraint: usize,
    /// It counts only while this check does.
    pub(crate) check: Option<usize>,
    /// The word of the step that holds the clocks.
    pub(crate) word: usize,
    /// From the value 0 up. Bits of other clocks are set.
    pub(crate) may_rest: Vec<u32>,
    pub(crate) may_tick: Vec<u32>,
}

/// The results of a rule's tests for each value from 0, if its state is one small scalar.
pub(super) fn tests_by_value(rule: &Rule) -> Option<Vec<Vec<bool>>> {
    let [variable] = rule.variables.as_slice() else { return None };
    (variable.range.low >= 0 && variable.range.high < MOST_STATES).then_some(())?;
    let results = |state: i32| {
        let value = match variable.ty {
            Type::Bool => Value::Bool(state == 1),
            Type::Int => Value::Int(state),
            _ => return None,
        };
        rule.tests.iter().map(|test| test.result(&[&value])).collect()
    };
    (0..=variable.range.high as i32).map(results).collect()
}

/// `factors` are all of one check, and each has one clock.
pub(super) fn lookup(factors: &[Factor], setting: &Setting) -> Option<Lookup> {
    let index = factors.first()?.constraint;
    let constraint = &setting.controller.constraints[index];
    let rule = setting.controller.rule_of(constraint);
    let clocks = factors
        .iter()
        .map(|factor| factor.scope.keys().next().copied())
        .collect::<Option<Vec<usize>>>()?;
    let word = clocks[0] / 32;
    if factors.len() < 2
        || setting.lane_of[index].is_some()
        || constraint.clocks.iter().any(|clock| Some(clock.0) == setting.split_variable)
        || clocks.iter().any(|clock| clock / 32 != word)
    {
        return None;
    }
    let check = setting.switch_of(&factors[0]);
    let mut lookup =
        Lookup { constraint: index, check, word, may_rest: Vec::new(), may_tick: Vec::new() };
    for tests in tests_by_value(rule)? {
        for (table, ticks) in [(&mut lookup.may_rest, false), (&mut lookup.may_tick, true)] {
            let value_at = |level: usize| {
                level.checked_sub(rule.ports.len()).map_or(ticks, |test| tests[test])
            };
            let refused =
                factors.iter().zip(&clocks).filter(|(factor, _)| !factor.template.holds(value_at));
            table.push(refused.fold(u32::MAX, |row, (_, clock)| row & !(1 << (clock % 32))));
        }
    }
    Some(lookup)
}
