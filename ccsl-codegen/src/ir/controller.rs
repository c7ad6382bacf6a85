//! A controller: clocks, state, and constraints over both.

use super::{Body, Formula, Function, Interval, Type, Value};
use crate::source::{Problem, Problems, Quote, Span};

/// Visible clocks come first, in order of priority; then the hidden ones, in order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClockId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(pub(crate) usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Controller {
    /// As the spec spells it.
    pub(crate) name: String,
    pub(crate) clocks: Vec<Clock>,
    /// How many of the clocks are visible.
    pub(crate) visible: usize,
    /// The value that each [`StateId`] starts with.
    pub(crate) initial: Vec<Value>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) constraints: Vec<Constraint>,
    /// How many rounds the loops of one test or action may take.
    pub(crate) loop_limit: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub(crate) name: String,
    pub(crate) is_input: bool,
}

/// A rule applied to clocks and state.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) label: String,
    pub(crate) quote: Quote,
    pub(crate) span: Span,
    pub(crate) rule: RuleId,
    /// One for each port of the rule. Two may be the same.
    pub(crate) clocks: Vec<ClockId>,
    /// One for each variable of the rule.
    pub(crate) state: Vec<StateId>,
}

/// What like constraints share, and so what is analysed and emitted only once.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The names of its clocks.
    pub(crate) ports: Vec<String>,
    pub(crate) variables: Vec<StateVariable>,
    pub(crate) functions: Vec<Function>,
    pub(crate) tests: Vec<Test>,
    /// The steps that it allows.
    pub(crate) allows: Formula,
    /// After an allowed step, the first case that held before it acts.
    pub(crate) cases: Vec<Case>,
}

#[derive(Clone, Debug)]
pub(crate) struct StateVariable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    /// The values that an integer can hold, also in the middle of an action.
    pub(crate) range: Interval,
}

/// A question about the state. It changes nothing, and is false if it faults.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    /// The source that it is all or part of.
    pub(crate) text: String,
    pub(crate) body: Body,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) text: String,
    pub(crate) when: Formula,
    pub(crate) action: Body,
    /// Tests whose results are known once the action has run.
    pub(crate) settles: Vec<(usize, bool)>,
}

impl Controller {
    pub(crate) fn rule_of(&self, constraint: &Constraint) -> &Rule {
        &self.rules[constraint.rule.0]
    }

    pub(crate) fn initial_state(&self, constraint: &Constraint) -> Vec<&Value> {
        constraint.state.iter().map(|state| &self.initial[state.0]).collect()
    }

    pub(crate) fn mark_inputs(&mut self, names: &[String], problems: &mut Problems) {
        for name in names {
            let (visible, hidden) = self.clocks.split_at_mut(self.visible);
            if let Some(clock) = visible.iter_mut().find(|clock| clock.name == *name) {
                clock.is_input = true;
            } else if hidden.iter().any(|clock| clock.name == *name) {
                problems.add(Problem::unplaced(format!(
                    "the hidden clock `{name}` cannot be an input"
                )));
            } else {
                let known: Vec<&str> = visible.iter().map(|clock| clock.name.as_str()).collect();
                let problem =
                    Problem::unplaced(format!("the input `{name}` is not a clock of the spec"));
                problems.add(problem.suggest_or_list(name, "the clocks are", &known));
            }
        }
    }

    /// What is left stands in for a faulty spec, so that code which uses its types still compiles.
    pub(crate) fn drop_constraints(&mut self) {
        self.clocks.truncate(self.visible);
        self.rules.clear();
        self.constraints.clear();
    }
}

impl Rule {
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Body> {
        let functions = self.functions.iter().map(|function| &function.body);
        let tests = self.tests.iter().map(|test| &test.body);
        functions.chain(tests).chain(self.cases.iter().map(|case| &case.action))
    }

    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        let functions = self.functions.iter_mut().map(|function| &mut function.body);
        let tests = self.tests.iter_mut().map(|test| &mut test.body);
        functions.chain(tests).chain(self.cases.iter_mut().map(|case| &mut case.action))
    }
}
