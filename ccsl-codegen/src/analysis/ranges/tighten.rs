//! Gives the rules of a counter the bounds that its neighbours have been found to keep.

use rustc_hash::FxHashMap;

use super::{
    Interval, assume,
    bounds::{Bounds, Facts},
    neighbours::small_counters,
};
use crate::ir::{Controller, Formula, Rule, RuleId, Type};

pub(super) fn tighten_counters(controller: &mut Controller) {
    let counters: FxHashMap<_, _> = small_counters(controller).into_iter().collect();
    if counters.is_empty() {
        return;
    }
    counters
        .iter()
        .for_each(|(counter, range)| controller.state[counter.0].variable.range = *range);
    // Rules that nothing applies any more are left behind.
    let (mut rules, mut made) = (Vec::new(), FxHashMap::default());
    for constraint in &mut controller.constraints {
        let ranges: Vec<Option<Interval>> =
            constraint.state.iter().map(|id| counters.get(id).copied()).collect();
        constraint.rule =
            *made.entry((constraint.rule, ranges)).or_insert_with_key(|(rule, ranges)| {
                rules.push(tightened(controller.rules[rule.0].clone(), ranges));
                RuleId(rules.len() - 1)
            });
    }
    controller.rules = rules;
}

/// Drops the tests that the new ranges decide, such as that for the counter's limit.
fn tightened(mut rule: Rule, ranges: &[Option<Interval>]) -> Rule {
    if ranges.iter().all(Option::is_none) {
        return rule;
    }
    for (variable, range) in rule.variables.iter_mut().zip(ranges) {
        variable.range = range.unwrap_or(variable.range);
    }
    let bounds = rule.variables.iter().map(|variable| match variable.ty {
        Type::Int => Bounds::Scalar(variable.range),
        _ => Bounds::any(&variable.ty),
    });
    let facts = Facts { state: bounds.collect(), locals: Vec::new() };
    let mut tests = Vec::new();
    let replacement = |test: usize| {
        let is_possible =
            |truth| assume(&Formula::Test(test), truth, Some(facts.clone()), &rule.tests).is_some();
        match [true, false].map(is_possible) {
            [true, false] => Formula::TRUE,
            [false, true] => Formula::FALSE,
            _ => {
                tests.push(rule.tests[test].clone());
                Formula::Test(tests.len() - 1)
            }
        }
    };
    let replacements: Vec<Formula> = (0..rule.tests.len()).map(replacement).collect();
    rule.tests = tests;
    rule.allows = rule.allows.with_tests(&replacements);
    rule.limits = rule.limits.with_tests(&replacements);
    for case in &mut rule.cases {
        case.when = case.when.with_tests(&replacements);
        case.settles.clear();
    }
    rule
}
