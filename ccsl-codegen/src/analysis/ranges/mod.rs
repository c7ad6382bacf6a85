//! Range analysis: bounds each state variable, and finds the operations that cannot fault.
//!
//! It runs each rule's code over intervals until the bounds of the state stop growing.

mod bounds;
mod expression;
mod items;
mod neighbours;
mod run;
mod tighten;

use crate::{
    graph::Partition,
    ir::{Controller, Expr, Formula, Interval, Order, Rule, StateId, Statement, Test, Value},
};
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
    bound_rule_by_rule(controller);
    tighten::tighten_counters(controller);
}

fn bound_rule_by_rule(controller: &mut Controller) {
    let classes = Classes::new(controller);
    let mut reached = vec![Bounds::Never; controller.state.len()];
    let mut include = |variable: StateId, value: &Value| {
        let class = &mut reached[classes.of_state[variable.0]];
        *class = class.join(&Bounds::of(value, &controller.state[variable.0].variable.ty));
    };
    controller
        .state
        .iter()
        .enumerate()
        .for_each(|(variable, state)| include(StateId(variable), &state.initial));
    controller.lifecycle.visit(|order| {
        if let Order::Set(variable, value) = order {
            include(*variable, value);
        }
    });

    // Rules that share a class feed each other, so each is analysed again if what it starts from grows.
    let mut results: Vec<Option<Bounded>> = controller.rules.iter().map(|_| None).collect();
    for round in 0.. {
        let mut grew = false;
        for ((rule, classes), result) in
            controller.rules.iter().zip(&classes.of_rule).zip(&mut results)
        {
            let start: Vec<Bounds> = classes.iter().map(|&class| reached[class].clone()).collect();
            if start.len() < rule.variables.len()
                || result.as_ref().is_some_and(|result| result.reached == start)
            {
                continue;
            }
            let bounded = bound_rule(rule.clone(), Facts { state: start, locals: Vec::new() })
                .unwrap_or_else(|| unbounded(rule));
            for (&class, bounds) in classes.iter().zip(&bounded.reached) {
                reached[class] = if round < EXACT_ROUNDS {
                    reached[class].join(bounds)
                } else {
                    reached[class].widen(bounds, &[0])
                };
            }
            (*result, grew) = (Some(bounded), true);
        }
        if !grew {
            break;
        }
    }

    let mut ranges: Vec<Interval> = reached.iter().map(Bounds::content).collect();
    let mut keep_wide = |class: usize| {
        if controller.state[class].variable.ty.lists_integers() {
            ranges[class] = Interval::INT;
        }
    };
    for (rule, classes) in controller.rules.iter().zip(&classes.of_rule) {
        classes
            .iter()
            .zip(items::used_whole(rule))
            .filter(|(_, whole)| *whole)
            .for_each(|(&class, _)| keep_wide(class));
    }
    controller.lifecycle.whole_values(|variable| keep_wide(classes.of_state[variable.0]));
    for (classes, result) in classes.of_rule.iter().zip(&results) {
        for (&class, &stored) in classes.iter().zip(result.iter().flat_map(|result| &result.stored))
        {
            ranges[class] = ranges[class].join(stored);
        }
    }
    for ((rule, classes), result) in controller.rules.iter_mut().zip(&classes.of_rule).zip(results)
    {
        if let Some(result) = result {
            *rule = result.rule;
        }
        rule.variables
            .iter_mut()
            .zip(classes)
            .for_each(|(variable, &class)| variable.range = ranges[class]);
        if !rule.can_fault {
            assume_no_faults(rule);
        }
    }
    controller
        .state
        .iter_mut()
        .zip(classes.of_state)
        .for_each(|(state, class)| state.variable.range = ranges[class]);
}

/// Variables that meet in a rule's functions must be stored alike. A class is named by one member.
struct Classes {
    of_state: Vec<usize>,
    /// Empty for a rule that nothing applies.
    of_rule: Vec<Vec<usize>>,
}

impl Classes {
    fn new(controller: &Controller) -> Self {
        let mut partition = Partition::new(controller.state.len());
        let mut examples: Vec<&[StateId]> = vec![&[]; controller.rules.len()];
        for constraint in &controller.constraints {
            let earlier = std::mem::replace(&mut examples[constraint.rule.0], &constraint.state);
            earlier
                .iter()
                .zip(&constraint.state)
                .for_each(|(one, other)| partition.join(one.0, other.0));
        }
        let of_state: Vec<usize> =
            (0..controller.state.len()).map(|variable| partition.leader(variable)).collect();
        let of_rule = examples
            .iter()
            .map(|state| state.iter().map(|variable| of_state[variable.0]).collect())
            .collect();
        Self { of_state, of_rule }
    }
}

struct Bounded {
    rule: Rule,
    /// Between steps.
    reached: Vec<Bounds>,
    stored: Vec<Interval>,
}

/// Where the analysis gives up, every check stays.
fn unbounded(rule: &Rule) -> Bounded {
    let reached: Vec<Bounds> =
        rule.variables.iter().map(|variable| Bounds::any(&variable.ty)).collect();
    Bounded { rule: rule.clone(), stored: reached.iter().map(Bounds::content).collect(), reached }
}

fn bound_rule(mut rule: Rule, mut reached: Facts) -> Option<Bounded> {
    let stops = stops(&rule);
    // What a test's being false tells depends on whether it can fault, so these keep their flags.
    let tests = rule.tests.clone();
    assume_no_faults(&mut rule);
    let mut runner = Runner::new(&mut rule.functions, &reached);
    for round in 0.. {
        let before = reached.clone();
        for case in &mut rule.cases {
            // The tests were asked before earlier actions changed what is shared.
            let as_the_action_finds = |mut entry: Facts| {
                for (position, _) in
                    rule.variables.iter().enumerate().filter(|(_, variable)| variable.is_shared)
                {
                    entry.state[position] = reached.state[position].clone();
                }
                entry
            };
            if let Some(entry) =
                assume(&case.when, true, Some(reached.clone()), &tests).map(as_the_action_finds)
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
    let stored = runner.stored;
    Some(Bounded { rule, reached: reached.state, stored })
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
        (Formula::Ticks(_) | Formula::Only(_) | Formula::AtMostOne(_), _) => reach,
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
