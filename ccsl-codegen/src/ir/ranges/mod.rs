//! Range analysis: bounds each state variable, and finds the operations that cannot fault.
//!
//! It runs each rule's code over intervals until the bounds of the state stop growing.

mod bounds;
mod expression;
mod interval;
mod run;

pub(crate) use interval::Interval;

use super::{Controller, Expr, Formula, Rule, Statement, Test};
use bounds::{Bounds, Facts, Reach, either};
use expression::branch;
use run::Runner;

/// Rounds of exact growth before bounds start to jump ahead.
const EXACT_ROUNDS: usize = 3;
/// The rule's own numbers that serve as stops for those jumps.
const OWN_STOPS: usize = 24;
/// The tests that are looked at after each case, which keeps the work linear.
const SETTLED_TESTS: usize = 8;

pub(crate) fn bound_ranges(controller: &mut Controller) {
    let mut starts: Vec<Reach> = vec![None; controller.rules.len()];
    for constraint in &controller.constraints {
        let variables = &controller.rule_of(constraint).variables;
        let values = controller.initial_state(constraint).into_iter().zip(variables);
        let state = values.map(|(value, variable)| Bounds::of(value, &variable.ty)).collect();
        let start = &mut starts[constraint.rule.0];
        *start = either(start.take(), Some(Facts { state, locals: Vec::new() }));
    }
    for (rule, start) in controller.rules.iter_mut().zip(starts) {
        // Where the analysis gives up, every check stays.
        if let Some(bounded) = start.and_then(|start| bound_rule(rule.clone(), start)) {
            *rule = bounded;
        }
    }
}

fn bound_rule(mut rule: Rule, mut reached: Facts) -> Option<Rule> {
    let stops = stops(&rule);
    // What a test's being false tells depends on whether it can fault, so these keep their flags.
    let tests = rule.tests.clone();
    assume_no_faults(&mut rule);
    let mut runner = Runner::new(&mut rule.functions, &reached);
    for round in 0.. {
        let before = reached.clone();
        for case in &mut rule.cases {
            if let Some(entry) = assume(&case.when, true, Some(reached.clone()), &tests)
                && let Some((state, _)) = runner.run(&mut case.action, entry.state, Vec::new())
            {
                let exit = Facts { state, locals: Vec::new() };
                reached = reached.join(&exit);
                // The last round sees every state, and has the last word.
                case.settles = settled_tests(&tests, &exit);
            }
        }
        if reached == before || runner.gave_up() {
            break;
        }
        if round >= EXACT_ROUNDS {
            reached = before.widen(&reached, &stops);
        }
    }
    for test in &mut rule.tests {
        runner.run(&mut test.body, reached.state.clone(), Vec::new());
    }
    if runner.gave_up() {
        return None;
    }
    for (variable, range) in rule.variables.iter_mut().zip(runner.stored) {
        variable.range = range;
    }
    Some(rule)
}

/// The tests whose results follow from `facts`.
fn settled_tests(tests: &[Test], facts: &Facts) -> Vec<(usize, bool)> {
    let settled = (0..tests.len().min(SETTLED_TESTS)).filter_map(|test| {
        let possible =
            |truth| assume(&Formula::Test(test), truth, Some(facts.clone()), tests).is_some();
        [true, false].into_iter().find(|&truth| !possible(!truth)).map(|truth| (test, truth))
    });
    settled.collect()
}

/// The limits of the narrow integer types, and the numbers that the rule compares with.
fn stops(rule: &Rule) -> Vec<i64> {
    let mut own: Vec<i64> = Vec::new();
    for body in rule.bodies() {
        body.visit_exprs(&mut |expr| {
            if let Expr::Int(value) = expr
                && own.len() < OWN_STOPS
                && !own.contains(&i64::from(*value))
            {
                own.push(i64::from(*value));
            }
        });
    }
    let near_own = own.iter().flat_map(|value| [value - 1, *value, value + 1]);
    let mut stops: Vec<i64> = near_own.filter(|&stop| Interval::INT.contains(stop)).collect();
    stops.extend([-32_768, -128, 0, 127, 255, 32_767, 65_535]);
    stops.sort_unstable();
    stops
}

/// The analysis sets the flags again wherever it meets a possible fault.
fn assume_no_faults(rule: &mut Rule) {
    for body in rule.bodies_mut() {
        body.visit_exprs_mut(&mut |expr| {
            if let Expr::Arithmetic { may_fault, .. }
            | Expr::Index { may_fault, .. }
            | Expr::Peek { may_fault, .. } = expr
            {
                *may_fault = false;
            }
        });
        for statement in &mut body.block {
            statement.visit_mut(&mut |inner| {
                if let Statement::Push { may_fault, .. }
                | Statement::Pop { may_fault, .. }
                | Statement::Ensure { may_fault, .. } = inner
                {
                    *may_fault = false;
                }
            });
        }
    }
}

/// The facts, given that `formula` has the value `truth`.
fn assume(formula: &Formula, truth: bool, reach: Reach, tests: &[Test]) -> Reach {
    match (formula, truth) {
        (Formula::Ticks(_) | Formula::Only(_), _) => reach,
        (Formula::Not(inner), _) => assume(inner, !truth, reach, tests),
        (Formula::All(parts), true) | (Formula::Any(parts), false) => {
            parts.iter().fold(reach, |reach, part| assume(part, truth, reach, tests))
        }
        (Formula::All(parts) | Formula::Any(parts), _) => {
            parts.iter().map(|part| assume(part, truth, reach.clone(), tests)).fold(None, either)
        }
        (Formula::Test(test), _) => match tests[*test].body.as_expr() {
            Some(condition) if truth || !condition.may_fault() => {
                let [if_true, if_false] = branch(&mut condition.clone(), reach);
                if truth { if_true } else { if_false }
            }
            _ => reach,
        },
    }
}
