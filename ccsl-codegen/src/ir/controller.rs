//! A controller: clocks, state, and constraints over both.

use super::{Body, Decision, Formula, Function, Interval, Lifecycle, Reactions, Type, Value};
use crate::source::{Problem, Problems, Quote, Span};

/// In a finished controller the visible clocks come first, in order of priority. Then come the free
/// hidden ones in order of creation, and the defined ones, each after those that it depends on.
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
    pub(crate) docs: Vec<String>,
    pub(crate) clocks: Vec<Clock>,
    /// How many of the clocks are visible.
    pub(crate) visible: usize,
    pub(crate) state: Vec<State>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) rules: Vec<Rule>,
    /// In the order in which they act. One that reads what another writes comes first, or else the
    /// variable is marked as shared.
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) lifecycle: Lifecycle,
    pub(crate) mode_sets: Vec<ModeSet>,
    /// How many rounds the loops of one test or action may take.
    pub(crate) loop_limit: u32,
    /// Takes an allowed step, in place of the constraints' cases and the lifecycle.
    pub(crate) update: Option<Vec<Decision>>,
    pub(crate) reactions: Option<Reactions>,
}

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub(crate) name: String,
    pub(crate) kind: ClockKind,
    pub(crate) docs: Vec<String>,
    pub(crate) dead_flag: Option<StateId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClockKind {
    Input,
    Visible,
    /// Hidden, and as quiet as the constraints let it be.
    Free,
    /// Hidden, and a function of other clocks and the state.
    Defined,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The label or the name of what it belongs to.
    pub(crate) owner: String,
    pub(crate) variable: StateVariable,
    pub(crate) initial: Value,
    /// What it holds, where a pass has made that other than its name says.
    pub(crate) note: String,
}

/// Named modes, of which one is present.
#[derive(Clone, Debug)]
pub(crate) struct ModeSet {
    pub(crate) name: String,
    pub(crate) docs: Vec<String>,
    /// Each name with its docs.
    pub(crate) modes: Vec<(String, Vec<String>)>,
    /// Holds the position of the present mode.
    pub(crate) present: StateId,
}

/// A constraint as the spec has it and a violation names it. Any number of [`Constraint`]s enforce it.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) label: String,
    pub(crate) quote: Quote,
    pub(crate) span: Span,
    pub(crate) docs: Vec<String>,
}

/// A rule applied to clocks and state.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// The position of its [`Origin`].
    pub(crate) origin: usize,
    pub(crate) rule: RuleId,
    /// One for each port of the rule. Two may be the same.
    pub(crate) clocks: Vec<ClockId>,
    /// One for each variable of the rule, all different.
    pub(crate) state: Vec<StateId>,
}

/// What like constraints share, and so what is analysed and emitted only once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub(crate) name: String,
    /// The names of its clocks.
    pub(crate) ports: Vec<String>,
    pub(crate) variables: Vec<StateVariable>,
    pub(crate) functions: Vec<Function>,
    pub(crate) tests: Vec<Test>,
    /// The steps that it allows.
    pub(crate) allows: Formula,
    /// `allows` only gives the clock at port 0 its value. That always holds, and is never to blame.
    pub(crate) defines: bool,
    /// The steps that do not overflow its counters and buffers.
    pub(crate) limits: Formula,
    /// After an allowed step, the first case that held before it acts.
    pub(crate) cases: Vec<Case>,
    /// Its code is the user's. Otherwise it cannot fault, whatever range analysis is able to prove.
    pub(crate) can_fault: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StateVariable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    /// The values that an integer can hold, also in the middle of an action. For an array or a queue
    /// of integers, those of its items.
    pub(crate) range: Interval,
    /// Other constraints may change it in the same step.
    pub(crate) is_shared: bool,
}

/// A question about the state. It changes nothing, and is false if it faults.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    /// The source that it is all or part of.
    pub(crate) text: String,
    pub(crate) body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Case {
    pub(crate) text: String,
    pub(crate) when: Formula,
    pub(crate) action: Body,
    /// Tests whose results are known once the action has run.
    pub(crate) settles: Vec<(usize, bool)>,
}

impl ClockKind {
    pub(crate) fn is_visible(self) -> bool {
        matches!(self, Self::Input | Self::Visible)
    }
}

impl StateVariable {
    pub(crate) fn new(name: &str, ty: Type) -> Self {
        Self { name: name.to_owned(), ty, range: Interval::INT, is_shared: false }
    }
}

impl Controller {
    pub(crate) fn rule_of(&self, constraint: &Constraint) -> &Rule {
        &self.rules[constraint.rule.0]
    }

    /// By `StateId`.
    pub(crate) fn initial_values(&self) -> Vec<Value> {
        self.state.iter().map(|variable| variable.initial.clone()).collect()
    }

    pub(crate) fn initial_state(&self, constraint: &Constraint) -> Vec<&Value> {
        constraint.state.iter().map(|state| &self.state[state.0].initial).collect()
    }

    /// Each origin can be blamed for what it allows and, if any has limits, after that for its limits.
    pub(crate) fn checks_per_origin(&self) -> usize {
        if self.rules.iter().all(|rule| rule.limits == Formula::TRUE) { 1 } else { 2 }
    }

    pub(crate) fn mark_inputs(&mut self, names: &[String], problems: &mut Problems) {
        for name in names {
            let (visible, hidden) = self.clocks.split_at_mut(self.visible);
            if let Some(clock) = visible.iter_mut().find(|clock| clock.name == *name) {
                clock.kind = ClockKind::Input;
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
        self.lifecycle = Lifecycle::default();
    }
}

impl Rule {
    pub(crate) fn shares_state(&self) -> bool {
        self.variables.iter().any(|variable| variable.is_shared)
    }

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
